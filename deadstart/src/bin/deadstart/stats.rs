//! The counts that `--stats` writes.

use std::collections::BTreeMap;

use deadstart::Installation;
use serde_json::{Map, Value};

use crate::failure::Failure;
use crate::files;
use crate::options::MachineOptions;

const FORMAT_VERSION: u64 = 1;

/// Counts by name, added up over the machines of a run.
#[derive(Default)]
pub struct Stats {
    counts: BTreeMap<&'static str, u64>,
    pub field_length: Option<u32>,
}

impl Stats {
    pub fn of(installation: &Installation) -> Stats {
        let (machine, disks) = (installation.machine().stats(), installation.disks());
        let counts = [
            ("cpu_instructions", machine.cpu_instructions),
            ("cpu_cycles", machine.cpu_cycles.0),
            ("machine_cycles", machine.machine_cycles.0),
            ("exchange_jumps", machine.exchange_jumps),
            ("cards_read", installation.reader().cards_read()),
            ("cards_punched", installation.punch().cards_punched()),
            ("lines_printed", installation.printer().lines_printed()),
            (
                "sectors_read",
                disks.iter().map(|disk| disk.sectors_read()).sum(),
            ),
            (
                "sectors_written",
                disks.iter().map(|disk| disk.sectors_written()).sum(),
            ),
        ];
        Stats {
            counts: counts.into(),
            field_length: None,
        }
    }

    pub fn add(&mut self, other: Stats) {
        for (name, count) in other.counts {
            *self.counts.entry(name).or_default() += count;
        }
        self.field_length = self.field_length.max(other.field_length);
    }

    /// Writes the file, if the options ask for one.
    pub fn write(self, options: &MachineOptions) -> Result<(), Failure> {
        let Some(path) = &options.stats else {
            return Ok(());
        };
        let field_length = self
            .field_length
            .map(|words| ("field_length", words.into()));
        let mut fields: Map<String, Value> = (self.counts.into_iter())
            .chain(field_length)
            .chain([("format", FORMAT_VERSION)])
            .map(|(name, count)| (name.into(), count.into()))
            .collect();
        let timing = if options.fast { "estimated" } else { "exact" };
        fields.insert("timing".into(), timing.into());
        files::write(path, format!("{:#}\n", Value::Object(fields)))
    }
}
