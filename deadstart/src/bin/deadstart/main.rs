//! The `deadstart` command: one module for each subcommand.

mod asm;
mod disasm;
mod failure;
mod files;
mod programs;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;

/// An emulated CDC 6600 that runs a reconstruction of Veltman's SCHOONSCHIP.
#[derive(Parser)]
#[command(name = "deadstart", version, after_help = HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

const HELP: &str = "\
Example:
  deadstart run problem.deck

Exit status:
  0 done; 1 the deck or source has errors, or the job aborted;
  2 wrong call or unreadable file; 3 a limit was reached";

#[derive(Subcommand)]
enum Command {
    Asm(asm::Args),
    Disasm(disasm::Args),
}

impl Command {
    fn execute(self) -> Result<(), Failure> {
        match self {
            Self::Asm(args) => asm::run(args),
            Self::Disasm(args) => disasm::run(args),
        }
    }
}

fn main() -> ExitCode {
    match CommandLine::parse().command.execute() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
