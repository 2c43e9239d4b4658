//! The arithmetic of the functional units, on bare bits.

pub(crate) mod floating;
pub(crate) mod integer;
pub(crate) mod ordinary;
