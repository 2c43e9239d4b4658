//! A COMPASS assembler, linker and disassembler for the CDC 6600.
