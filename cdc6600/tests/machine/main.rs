//! The machine through its public interface.

// Octal literals are grouped by the machine's fields.
#![allow(clippy::unusual_byte_groupings)]

mod programs;
mod support;
mod vectors;
