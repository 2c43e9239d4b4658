//! The CDC 6600's readers, printers, tapes and disks, and their media.
