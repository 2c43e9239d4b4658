//! A finished profile, which every format shows.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use cdc6600::{Cycle, Design, Machine, Place, Stats};

use super::calls::{CallGraph, Entries};
use super::cost::Cost;
use super::lines::{LineId, Lines};
use super::loops::{Fit, Loop};
use super::recorder::{Record, Site};
use super::usage::{ChannelUse, PpUse, Usage};
use crate::study::atlas::{Atlas, RoutineId};
use crate::study::figures::{counted, grouped, ratio};
use crate::study::subject::Subject;

/// Stands among the routines for the monitor's idle program, which is a single stop.
pub const IDLE: &str = "(idle)";

pub struct Report<'a> {
    pub title: String,
    pub atlas: &'a Atlas<'a>,
    pub design: Design,
    pub stats: Stats,
    pub total: Cost,
    pub idle: Cost,
    /// Those that ran, by falling own cycles.
    pub routines: Vec<Routine>,
    /// By falling own cycles.
    pub loops: Vec<Loop>,
    pub lines: Lines,
    pub sites: Vec<Site>,
    pub graph: CallGraph,
    pub usage: Usage,
    pub stretches: Vec<Cost>,
    /// Empty for a bare CPU, as are the channels.
    pub pps: Vec<PpUse>,
    pub channels: Vec<ChannelUse>,
}

pub struct Routine {
    /// The idle program has none.
    pub id: Option<RoutineId>,
    pub name: String,
    pub first_line: Option<LineId>,
    pub own: Cost,
    pub entries: Entries,
}

impl<'a> Report<'a> {
    pub fn new(subject: &Subject, atlas: &'a Atlas<'a>, record: Record, machine: &Machine) -> Self {
        let (lines, design) = (Lines::new(&record.sites, atlas), machine.config().design);
        let routines = routines(&record, &lines, atlas);
        let (pps, channels) = match subject.is_job() {
            true => (PpUse::all(machine), ChannelUse::all(machine)),
            false => Default::default(),
        };
        let total: Cost = routines.iter().map(|routine| routine.own).sum();
        let title = match machine.stats().cpu_cycles {
            all if all == total.cycles() => subject.title(),
            all => format!(
                "{}: a sample of its {} cycles",
                subject.title(),
                grouped(all.0)
            ),
        };
        Report {
            title,
            atlas,
            design,
            stats: machine.stats(),
            total,
            idle: record.idle,
            routines,
            loops: record.laps.loops(&record.sites, design),
            lines,
            sites: record.sites,
            graph: record.graph,
            usage: record.usage,
            stretches: record.stretches,
            pps,
            channels,
        }
    }

    pub fn cycles(&self) -> u64 {
        self.total.cycles().0
    }

    pub fn mips(&self) -> f64 {
        self.millions_a_second(self.total.instructions)
    }

    pub fn mflops(&self) -> f64 {
        self.millions_a_second(self.usage.floating_operations())
    }

    fn millions_a_second(&self, count: u64) -> f64 {
        ratio(count, self.cycles()) * Cycle::from_micros(1).0 as f64
    }

    /// The label where a loop begins, and its routine if that is another name.
    pub fn loop_name(&self, it: &Loop) -> String {
        match (
            self.atlas.name_of(*it.words.start()),
            self.atlas.routine_name(it.routine),
        ) {
            (label, routine) if label == routine => label,
            (label, routine) => format!("{label} in {routine}"),
        }
    }

    pub fn loop_line(&self, it: &Loop) -> Option<LineId> {
        self.lines.at(Place {
            word: *it.words.start(),
            parcel: 0,
        })
    }

    pub fn fit_in_words(&self, it: &Loop) -> String {
        let words = counted(it.length().into(), "word");
        match it.fit {
            Fit::Fits if it.in_stack >= 0.95 => format!("{words}, in the stack"),
            Fit::Fits => format!(
                "{words}, in the stack on {:.0}% of passes",
                100.0 * it.in_stack
            ),
            Fit::TooLong { .. } if it.in_stack >= 0.05 => format!(
                "{words}, too long for the stack, but {:.0}% of passes turn back within it",
                100.0 * it.in_stack
            ),
            Fit::TooLong { room } => {
                format!("{words}, too long for the stack, which has room for {room}")
            }
            Fit::Voided(jump) => {
                format!("{words}, but {} voids the stack", self.instruction_at(jump))
            }
        }
    }

    /// Where a loop waits longest, and for what.
    pub fn worst_wait_in_words(&self, it: &Loop) -> Option<String> {
        let wait = it.worst_wait.as_ref()?;
        let (waiter, cycles) = (self.instruction_at(wait.place), it.a_pass(wait.cycles));
        let text = format!("{cycles:.1} at {waiter}: {}", wait.cause);
        Some(
            match wait.culprit.filter(|&culprit| culprit != wait.place) {
                Some(culprit) => format!("{text}, because of {}", self.instruction_at(culprit)),
                None => text,
            },
        )
    }

    /// An instruction that ran, with its line or place.
    fn instruction_at(&self, place: Place) -> String {
        let site = self.sites.binary_search_by_key(&place, |site| site.place);
        let text = site.map(|index| {
            self.atlas
                .instruction_text(place, self.sites[index].instruction)
        });
        let text = text.unwrap_or_default();
        match self.atlas.line_at(place) {
            Some(line) => format!("{text} (line {})", line.line),
            None => format!("{text} ({place})"),
        }
    }
}

fn routines(record: &Record, lines: &Lines, atlas: &Atlas) -> Vec<Routine> {
    let mut by_id = BTreeMap::new();
    for site in &record.sites {
        let routine = by_id.entry(site.routine).or_insert_with(|| Routine {
            id: Some(site.routine),
            name: atlas.routine_name(site.routine).into(),
            first_line: lines.at(site.place),
            own: Cost::default(),
            entries: Entries::default(),
        });
        routine.own += site.cost;
    }
    for ((_, callee), entries) in &record.graph.edges {
        by_id.entry(*callee).and_modify(|routine| {
            routine.entries.count += entries.count;
            routine.entries.inclusive += entries.inclusive;
        });
    }
    let idle = (record.idle != Cost::default()).then(|| Routine {
        id: None,
        name: IDLE.into(),
        first_line: None,
        own: record.idle,
        entries: Entries {
            count: record.idle.instructions,
            inclusive: record.idle,
        },
    });
    let mut routines: Vec<_> = by_id.into_values().chain(idle).collect();
    routines.sort_by_key(|routine| Reverse(routine.own.cycles()));
    routines
}
