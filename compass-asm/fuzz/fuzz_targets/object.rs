//! Any octets as an ELF or `.oct` file. What reads and links must be usable in every way.
#![no_main]

use compass_asm::{Object, Program, decode_text, disassemble, link};

libfuzzer_sys::fuzz_target!(|octets: &[u8]| {
    let object = Object::from_elf(octets)
        .or_else(|_| Object::from_octal(&decode_text(octets).unwrap_or_default()));
    let Some(program) = object.ok().and_then(|object| link(&[object]).ok()) else {
        return;
    };
    disassemble(&program);
    assert_eq!(
        Program::from_elf(&program.to_elf()).unwrap().to_octal(),
        program.to_octal()
    );
});
