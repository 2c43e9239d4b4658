//! Channels and the equipment on them.

pub(crate) mod device;
