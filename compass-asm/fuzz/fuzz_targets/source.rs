//! Any octets as COMPASS source. What assembles must also survive ELF and the disassembler.
#![no_main]

use compass_asm::{Assembler, Object, Source, disassemble, link};

libfuzzer_sys::fuzz_target!(|octets: &[u8]| {
    let (Ok(source), Some(assembler)) = (
        Source::decode("fuzz.cmp", octets),
        Assembler::new().listing_with("$"),
    ) else {
        return;
    };
    let assembly = assembler.assemble(&source);
    assert_eq!(
        assembly.diagnostics.to_string().is_empty(),
        assembly.diagnostics.is_empty()
    );
    for object in &assembly.objects {
        Object::from_elf(&object.to_elf()).unwrap();
    }
    if let Some(program) = link(&assembly.objects)
        .ok()
        .filter(|program| program.words().len() < 2000)
    {
        let again = Assembler::new()
            .build(&Source::new("again.cmp", disassemble(&program)))
            .unwrap();
        assert_eq!(again.to_octal(), program.to_octal());
    }
});
