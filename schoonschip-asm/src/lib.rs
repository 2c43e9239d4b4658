//! A reconstruction of Veltman's SCHOONSCHIP in COMPASS.
