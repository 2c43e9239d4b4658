//! What the devices read and write, and its form in host files.

pub mod card;
pub mod codes;
pub mod platters;
mod spill;
pub mod tape;
