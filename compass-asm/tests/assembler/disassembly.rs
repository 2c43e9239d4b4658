//! The disassembler's output assembles back to the same words.

use compass_asm::{Assembler, Object, Program, Source, disassemble, link};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{linked, program, seeded};

fn assert_round_trip(program: &Program) {
    let text = disassemble(program);
    let again = linked(Assembler::new().assemble(&Source::new("again.cmp", &text)));
    assert_eq!(
        (again.to_octal(), again.entry()),
        (program.to_octal(), program.entry()),
        "{text}"
    );
}

fn image(words: impl Iterator<Item = (usize, u64)>, digits: usize) -> Program {
    let text: String = words
        .map(|(address, word)| format!("{address:o} {word:0digits$o}\n"))
        .collect();
    link(&[Object::from_octal(&text).unwrap()]).unwrap()
}

/// Parcels that make jumps into the image, stops and fillers common.
fn parcel() -> impl Strategy<Value = u64> {
    let likely = vec![
        0, 0o01000, 0o02000, 0o04000, 0o46000, 0o61000, 0o51100, 0o77777,
    ];
    prop_oneof![2 => 0..0o100000u64, 2 => prop::sample::select(likely), 1 => 0o100..0o120u64]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn central_words_come_back(words in vec((1..3usize, [parcel(), parcel(), parcel(), parcel()]), 1..30)) {
        let placed = words.iter().scan(0o77, |address, (step, parcels)| {
            *address += step;
            Some((*address, parcels.iter().fold(0, |word, parcel| word << 15 | parcel)))
        });
        assert_round_trip(&image(placed, 20));
    }

    #[test]
    fn peripheral_words_come_back(origin in prop_oneof![0..0o100usize, Just(0o7700)], words in vec(prop::option::weighted(0.9, 0..0o10000u64), 20..=64)) {
        let placed = (origin..).zip(words).filter_map(|(address, word)| Some((address, word?)));
        assert_round_trip(&image(placed, 4));
    }
}

#[test]
fn every_first_parcel_and_pp_word_comes_back() {
    assert_round_trip(&image(
        (0..0o100000).map(|parcel| (parcel, (parcel as u64) << 45 | 0o46000_46000_10122)),
        20,
    ));
    for first in [0, 0o4000] {
        assert_round_trip(&image(
            (0..0o10000).map(|address| {
                (
                    address,
                    (first + address as u64 / 2) * (1 - address as u64 % 2),
                )
            }),
            4,
        ));
    }
}

#[test]
fn symbols_and_data_are_kept_where_the_program_has_them() {
    let program = Assembler::new()
        .build(&Source::new(
            "sample.cmp",
            include_str!("../fixtures/sample.cmp"),
        ))
        .unwrap();
    assert_round_trip(&program);
    insta::assert_snapshot!(disassemble(&program));
}

#[test]
fn clashing_and_unwritable_names_come_back() {
    assert_round_trip(&program(
        "L RJ /Q/L|- VFD 30/L| QUAL Q|L EQ //L|[1] EQ [1]|L000101 EQ *| END| IDENT B|L EQ L| EQ L000101|L000101 EQ *+1| NO",
    ));
    assert_round_trip(&program(
        " PERIPH| ORG 100B|BACK LJM *|SUB EQU *-1| RJM SUB| UJN BACK| CON 2000B",
    ));
}
