//! What `profile` and `timeline` share: the run that they watch, and their words and colours.

pub mod atlas;
pub mod causes;
pub mod figures;
pub mod opcodes;
pub mod outputs;
pub mod subject;
pub mod table;
