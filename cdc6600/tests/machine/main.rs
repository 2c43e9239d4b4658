//! The machine through its public interface.

// Octal literals are grouped by the machine's fields.
#![allow(clippy::unusual_byte_groupings)]

mod differential;
mod programs;
mod random;
mod support;
mod vectors;
