//! Assembles and links SCHOONSCHIP, so that the library can embed it.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use compass_asm::{Assembler, Folder, Object, Source, link};

const FOLDER: &str = "compass";
const MAIN: &str = "schoonschip.cmp";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={FOLDER}");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let source = Source::new(MAIN, fs::read_to_string(format!("{FOLDER}/{MAIN}"))?);
    let assembly = Assembler::new()
        .includes(Folder::new(FOLDER).shown_as(""))
        .assemble(&source);
    if assembly.diagnostics.has_errors() {
        // DRAFT: until the program is whole, a fault in it must not stop the other crates from building.
        println!(
            "cargo::warning=SCHOONSCHIP does not assemble; run `deadstart asm schoonschip-asm/{FOLDER}/{MAIN}`"
        );
        fs::write(out.join("schoonschip.o"), [])?;
        fs::write(out.join("schoonschip.elf"), [])?;
        return Ok(());
    }
    for line in assembly.diagnostics.to_string().lines() {
        println!("cargo::warning={line}");
    }
    fs::write(
        out.join("schoonschip.o"),
        Object::combine(&assembly.objects)?.to_elf(),
    )?;
    fs::write(
        out.join("schoonschip.elf"),
        link(&assembly.objects)?.to_elf(),
    )?;
    Ok(())
}
