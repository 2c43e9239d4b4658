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
    let has_errors = assembly.diagnostics.has_errors();
    let level = if has_errors { "error" } else { "warning" };
    for line in assembly.diagnostics.to_string().lines() {
        println!("cargo::{level}={line}");
    }
    if has_errors {
        return Ok(());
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
