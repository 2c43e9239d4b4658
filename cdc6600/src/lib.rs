//! A cycle-level CDC 6600: central processor, peripheral processors and channels.

#![warn(missing_docs)]
// Octal literals are grouped by the machine's fields.
#![allow(clippy::unusual_byte_groupings)]

pub mod display_code;
mod float;
mod io;
pub mod isa;
mod time;
mod word;

pub use float::Float;
pub use io::device::{Channel, CloneDevice, Device, Signal, Status};
pub use time::Cycle;
pub use word::{Address, Byte, Word};
