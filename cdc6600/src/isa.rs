//! The instruction tables, shared by the processors, the assembler and the disassembler.

pub mod cp;
pub mod pp;
