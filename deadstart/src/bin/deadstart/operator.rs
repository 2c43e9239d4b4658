//! The operator: keeps the machine running, sees to its equipment, and stops it when told to.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use cdc6600::{Cycle, Machine, Stop};
use deadstart::Installation;

use crate::failure::Failure;

/// The emulated time between two of the operator's rounds.
const ROUND: Cycle = Cycle::from_millis(250);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Why the machine is no longer running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// Nothing more can happen.
    Quiescent,
    Deadline,
    Interrupted,
}

/// Makes every machine stop at its next round, as Ctrl-C does.
pub fn interrupt() {
    INTERRUPTED.store(true, Ordering::Relaxed);
}

/// Runs the machine by `advance`, which is [`Machine::run_until`] or an observed form of it, and
/// calls `round` after each stretch.
pub fn attend(
    installation: &mut Installation,
    deadline: Cycle,
    mut advance: impl FnMut(&mut Machine, Cycle) -> Stop,
    mut round: impl FnMut(&mut Installation) -> Result<(), Failure>,
) -> Result<Halt, Failure> {
    static HANDLER: Once = Once::new();
    // Should there be no handler, Ctrl-C just ends the process.
    HANDLER.call_once(|| drop(ctrlc::set_handler(interrupt)));
    loop {
        let machine = installation.machine_mut();
        let stop = advance(machine, deadline.min(machine.now() + ROUND));
        round(installation)?;
        if let Some(fault) = installation.disks().iter().find_map(|disk| disk.fault()) {
            let folder = std::env::temp_dir();
            return Err(Failure::usage(format!(
                "{}: cannot keep the disk's scratch file here: {fault}",
                folder.display()
            )));
        }
        match stop {
            Stop::Quiescent => return Ok(Halt::Quiescent),
            _ if installation.machine().now() >= deadline => return Ok(Halt::Deadline),
            _ if INTERRUPTED.load(Ordering::Relaxed) => return Ok(Halt::Interrupted),
            _ => {}
        }
    }
}
