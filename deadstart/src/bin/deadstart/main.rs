//! The `deadstart` command: one module for each subcommand.

mod asm;
mod boot;
mod bootable;
mod diagnostics;
mod disasm;
mod exec;
mod failure;
mod files;
mod keep;
mod media;
mod operator;
mod options;
mod postmortem;
mod programs;
mod progress;
mod run;
mod session;
mod stats;
mod tape;
mod workload;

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
    Run(run::Args),
    Asm(asm::Args),
    Disasm(disasm::Args),
    Exec(exec::Args),
    Boot(boot::Args),
    Tape(tape::Args),
}

impl Command {
    fn execute(self) -> Result<(), Failure> {
        match self {
            Self::Run(args) => run::run(args),
            Self::Asm(args) => asm::run(args),
            Self::Disasm(args) => disasm::run(args),
            Self::Exec(args) => exec::run(args),
            Self::Boot(args) => boot::run(args),
            Self::Tape(args) => tape::run(args),
        }
    }
}

fn main() -> ExitCode {
    let outcome = CommandLine::parse().command.execute();
    let status = outcome.err().and_then(Failure::report);
    ExitCode::from(status.map_or(0, |status| status as u8))
}
