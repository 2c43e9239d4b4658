//! Assembles the peripheral programs, which the library embeds.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use compass_asm::{Assembler, Folder, Source};

const PROGRAMS: [&str; 8] = [
    "boot", "reader", "printer", "disk", "tape", "punch", "idle", "monitor",
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=compass");
    let (folder, output) = (Path::new("compass"), env::var("OUT_DIR")?);
    for name in PROGRAMS {
        let file = format!("{name}.cmp");
        let source = Source::new(&file, fs::read_to_string(folder.join(&file))?);
        match Assembler::new()
            .includes(Folder::new(folder))
            .build(&source)
        {
            Ok(program) => fs::write(format!("{output}/{name}.elf"), program.to_elf())?,
            Err(errors) => errors
                .to_string()
                .lines()
                .for_each(|line| println!("cargo::error={line}")),
        }
    }
    Ok(())
}
