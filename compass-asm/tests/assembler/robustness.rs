//! No source panics the assembler, the listing, the linker or the disassembler.

use compass_asm::{Assembler, Object, Source, disassemble, link};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::seeded;

const OPERATIONS: &str = "IDENT END ABS PERIPH STEXT SEGMENT SEG SST XTEXT ENTRY EXT USE ORG LOC POS BSS BSSZ EQU SET MAX \
    MICCNT QUAL BASE CODE CHAR COL B1=1 DATA CON DIS LIT VFD R= REP TITLE SPACE LIST CTEXT NOREF ERR ERRNZ IF IFC IFEQ \
    IFPL SKIP ELSE ENDIF MACRO MACROE OPDEF LOCAL ENDM ENDM IRP DUP ECHO STOPDUP ENDD RMT HERE OPSYN PURGMAC PURGDEF CPOP \
    CPSYN PPOP MICRO DECMIC OCTMIC SA1 SB.A BX1 LX2 EQ RJ PS NO ZR,X1 LDC UJN LJM A B";
const PIECES: &str = "A B A B , , , , + - * / & = ( ) \" _ ; . $ 0 1 2 7 60 1S17 1S59 1.5 3H 0L C =X =S X1 B2 A.B // /A/ *P DEF EQ SAQ S/";

fn statement() -> impl Strategy<Value = String> {
    let words = |text: &'static str| select(text.split_whitespace().collect::<Vec<_>>());
    let location = select(vec!["", "", "", "A", "B", "+", "-", "SAQ"]);
    let parts = (location, words(OPERATIONS), vec(words(PIECES), 0..6));
    parts.prop_map(|(location, operation, pieces)| {
        format!("{location:9} {operation} {}\n", pieces.concat())
    })
}

/// An assembly gives objects or errors, and whatever it gives can be shown, stored and linked.
fn exercise(text: &str) {
    let assembly = Assembler::new()
        .listing_with("$")
        .unwrap()
        .assemble(&Source::new("t.cmp", text));
    assert_eq!(
        assembly.diagnostics.to_string().is_empty(),
        assembly.diagnostics.is_empty()
    );
    assert!(
        assembly.diagnostics.has_errors()
            || !assembly.objects.is_empty()
            || !assembly.system_texts.is_empty()
    );
    for object in &assembly.objects {
        assert_eq!(
            Object::from_elf(&object.to_elf()).unwrap().to_elf(),
            object.to_elf()
        );
    }
    if let Some(program) = link(&assembly.objects)
        .ok()
        .filter(|program| program.words().len() < 1000)
    {
        let again = Assembler::new()
            .build(&Source::new("again.cmp", disassemble(&program)))
            .unwrap();
        assert_eq!(again.to_octal(), program.to_octal());
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn statements_in_any_order(statements in vec(statement(), 0..8)) {
        exercise(&format!("  IDENT T\n{}  END\n", statements.concat()));
    }

    #[test]
    fn a_sound_program_with_any_characters_changed(changes in vec((any::<Index>(), prop_oneof![any::<char>(), prop::char::range('\t', '`')]), 1..5)) {
        let mut text: Vec<char> = include_str!("../fixtures/sample.cmp").chars().collect();
        for (place, character) in changes {
            *place.get_mut(&mut text) = character;
        }
        exercise(&text.into_iter().collect::<String>());
    }
}
