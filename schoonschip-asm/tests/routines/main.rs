//! SCHOONSCHIP's routines, each called by name on a bare central processor.

mod bench;
mod numbers;
mod reading;
mod store;
mod term;
