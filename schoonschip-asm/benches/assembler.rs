//! The assembler's speed, on the largest source at hand: SCHOONSCHIP.

use compass_asm::{Assembler, Assembly, Folder, Program, Source};
use divan::Bencher;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/compass");

fn main() {
    divan::main();
}

fn assembly(with_listing: bool) -> Assembly {
    let source =
        Source::read(format!("{FOLDER}/schoonschip.cmp")).expect("the crate has its source");
    let assembler = Assembler::new().includes(Folder::new(FOLDER));
    let assembler = if with_listing {
        assembler.listing_with("X").expect("X is an option")
    } else {
        assembler
    };
    let assembly = assembler.assemble(&source);
    assert!(!assembly.diagnostics.has_errors());
    assembly
}

#[divan::bench(sample_count = 30)]
fn assemble() -> Assembly {
    assembly(false)
}

#[divan::bench(sample_count = 30)]
fn assemble_with_listing() -> Assembly {
    assembly(true)
}

#[divan::bench(sample_count = 30)]
fn link(bencher: Bencher) {
    let objects = [schoonschip_asm::object()];
    bencher.bench(|| compass_asm::link(&objects).expect("it links"));
}

#[divan::bench(sample_count = 30)]
fn read_elf() -> Program {
    Program::from_elf(schoonschip_asm::LINKED).expect("the build wrote it")
}

#[divan::bench(sample_count = 30)]
fn disassemble(bencher: Bencher) {
    let program = schoonschip_asm::program();
    bencher.bench(|| compass_asm::disassemble(program));
}
