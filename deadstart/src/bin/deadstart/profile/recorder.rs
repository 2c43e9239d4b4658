//! The observer that charges every cycle to an instruction. Its memory grows with the program, not
//! with the length of the run.

use std::mem::take;

use cdc6600::isa::cp::Instruction;
use cdc6600::observe::{Cause, Event, Issued, Observer, Route};
use cdc6600::{Address, Cycle, Machine, Place};

use super::calls::{Activation, CallGraph, Calls};
use super::cost::Cost;
use super::loops::Laps;
use super::usage::Usage;
use crate::study::atlas::{Atlas, RoutineId};

/// A run is cut into at least half this many stretches of equal length, and at most this many.
const MOST_STRETCHES: usize = 200;
/// How many earlier instructions are remembered for keeping one instruction waiting.
const MOST_CULPRITS: usize = 16;

/// One instruction of the program.
pub struct Site {
    pub place: Place,
    pub routine: RoutineId,
    /// What issued here last.
    pub instruction: Instruction,
    pub cost: Cost,
    pub jumps_out_of_stack: u64,
    pub blame: Vec<Blame>,
    last_issue: (Cycle, Activation),
}

/// The cycles that an instruction has waited for an earlier one.
pub struct Blame {
    pub cause: Cause,
    pub culprit: Place,
    pub cycles: Cycle,
}

/// All that was counted.
pub struct Record {
    /// In address order.
    pub sites: Vec<Site>,
    /// Spent in the monitor's idle program.
    pub idle: Cost,
    pub graph: CallGraph,
    pub laps: Laps,
    pub usage: Usage,
    /// The program's cycles, in order of time.
    pub stretches: Vec<Cost>,
}

pub struct Recorder<'a> {
    atlas: &'a Atlas<'a>,
    origin: Address,
    is_idle: bool,
    sites: Vec<Site>,
    /// For each parcel of memory, one more than the number of its site, or zero.
    site_numbers: Vec<u32>,
    /// The program's cycles so far.
    clock: Cycle,
    spent: Cost,
    /// The wait for the first instruction of another routine, which belongs to that routine.
    waited: Cost,
    waiting_at: Place,
    idle: Cost,
    last: Option<Issued>,
    /// How the last instruction left, if it was a jump that was taken.
    jumped: Option<Route>,
    calls: Calls,
    laps: Laps,
    usage: Usage,
    /// What had been spent at each multiple of `stretch`.
    marks: Vec<Cost>,
    stretch: Cycle,
    next_mark: Cycle,
}

impl<'a> Recorder<'a> {
    /// For a program whose RA is `origin`.
    pub fn new(atlas: &'a Atlas<'a>, origin: Address) -> Self {
        Recorder {
            atlas,
            origin,
            is_idle: origin != Address::ZERO,
            sites: Vec::new(),
            site_numbers: vec![0; 4 * (Address::MASK as usize + 1)],
            clock: Cycle::ZERO,
            spent: Cost::default(),
            waited: Cost::default(),
            waiting_at: Place::default(),
            idle: Cost::default(),
            last: None,
            jumped: None,
            calls: Calls::new(atlas.routine_count()),
            laps: Laps::new(atlas.routine_count()),
            usage: Usage::default(),
            marks: Vec::new(),
            stretch: Cycle(1),
            next_mark: Cycle(1),
        }
    }

    /// Goes on after cycles that were not watched, and so without knowing which calls are open.
    pub fn resume(&mut self, machine: &Machine) {
        self.settle();
        self.calls.lose_track(&self.spent);
        self.usage.lose_track();
        (self.last, self.jumped) = (None, None);
        self.is_idle = machine.registers().ra != self.origin;
    }

    /// Charges a wait for an instruction that will not be seen to issue.
    fn settle(&mut self) {
        if self.waited != Cost::default() {
            self.move_to(self.waiting_at, self.atlas.routine_at(self.waiting_at.word));
        }
    }

    pub fn finish(mut self) -> Record {
        self.settle();
        if self.marks.last().map(Cost::cycles) != Some(self.clock) {
            self.marks.push(self.spent);
        }
        let starts = [Cost::default()]
            .into_iter()
            .chain(self.marks.iter().copied());
        self.sites.sort_by_key(|site| site.place);
        Record {
            stretches: self
                .marks
                .iter()
                .zip(starts)
                .map(|(&end, start)| end - start)
                .collect(),
            sites: self.sites,
            idle: self.idle,
            graph: self.calls.finish(&self.spent),
            laps: self.laps,
            usage: self.usage,
        }
    }

    #[inline]
    fn site(&mut self, place: Place) -> &mut Site {
        let number = &mut self.site_numbers[4 * place.word.index() + usize::from(place.parcel)];
        if *number == 0 {
            self.sites.push(Site::new(place, self.atlas));
            *number = self.sites.len() as u32;
        }
        &mut self.sites[*number as usize - 1]
    }

    fn is_in(&self, routine: RoutineId) -> bool {
        self.calls
            .current()
            .is_some_and(|(current, _)| current == routine)
    }

    fn move_to(&mut self, place: Place, routine: RoutineId) {
        self.calls
            .follow(self.last, place.word, routine, &self.spent);
        self.spent += take(&mut self.waited);
    }

    fn issue(&mut self, issued: Issued) {
        let (place, jumped) = (issued.place, self.jumped.take());
        let Site {
            routine,
            last_issue,
            ..
        } = *self.site(place);
        if jumped.is_some() || !self.is_in(routine) {
            self.move_to(place, routine);
        }
        let (_, activation) = self
            .calls
            .current()
            .unwrap_or((routine, Activation::default()));
        if let (Some(route), Some(jump)) = (jumped, self.last)
            && place <= jump.place
            && self.site(jump.place).last_issue.1 == activation
        {
            let began = (last_issue.1 == activation).then_some(last_issue.0);
            self.laps.jump_back(
                routine,
                place.word..=jump.place.word,
                route,
                began,
                self.clock,
            );
        }
        let clock = self.clock;
        let site = self.site(place);
        site.cost.instructions += 1;
        (site.instruction, site.last_issue) = (issued.instruction, (clock, activation));
        self.spent.instructions += 1;
        self.last = Some(issued);
    }

    #[inline]
    fn cycle(&mut self, place: Place, cause: Cause, culprit: Option<Issued>) {
        let site = self.site(place);
        site.cost[cause].0 += 1;
        if let Some(culprit) = culprit {
            site.blame(cause, culprit.place);
        }
        let routine = site.routine;
        if self.is_in(routine) {
            self.spent[cause].0 += 1;
        } else {
            self.waited[cause].0 += 1;
            self.waiting_at = place;
        }
        self.clock.0 += 1;
        if self.clock == self.next_mark {
            self.mark();
        }
    }

    #[cold]
    fn mark(&mut self) {
        self.marks.push([self.spent, self.waited].into_iter().sum());
        if self.marks.len() == MOST_STRETCHES {
            self.marks = self.marks.iter().copied().skip(1).step_by(2).collect();
            self.stretch = self.stretch * 2;
        }
        self.next_mark += self.stretch;
    }
}

impl Site {
    #[cold]
    fn new(place: Place, atlas: &Atlas) -> Site {
        Site {
            place,
            routine: atlas.routine_at(place.word),
            instruction: Instruction::default(),
            cost: Cost::default(),
            jumps_out_of_stack: 0,
            blame: Vec::new(),
            last_issue: Default::default(),
        }
    }

    fn blame(&mut self, cause: Cause, culprit: Place) {
        let has_room = self.blame.len() < MOST_CULPRITS;
        match self
            .blame
            .iter_mut()
            .find(|it| (it.cause, it.culprit) == (cause, culprit))
        {
            Some(known) => known.cycles.0 += 1,
            None if has_room => self.blame.push(Blame {
                cause,
                culprit,
                cycles: Cycle(1),
            }),
            None => {}
        }
    }

    /// The instruction that this one has waited for longest with `cause`.
    pub fn culprit(&self, cause: Cause) -> Option<Place> {
        let blamed = self.blame.iter().filter(|blame| blame.cause == cause);
        Some(blamed.max_by_key(|blame| blame.cycles)?.culprit)
    }
}

impl Observer for Recorder<'_> {
    fn follows_waits(&self) -> bool {
        false
    }

    fn event(&mut self, now: Cycle, event: Event) {
        self.usage.note(now, &event);
        match event {
            Event::Cycle { cause, .. } if self.is_idle => self.idle[cause].0 += 1,
            Event::Cycle {
                place,
                cause,
                culprit,
            } => self.cycle(place, cause, culprit),
            Event::Issue { .. } if self.is_idle => self.idle.instructions += 1,
            Event::Issue { issued, .. } => self.issue(issued),
            Event::Jump { route, .. } if route != Route::NotTaken && !self.is_idle => {
                self.jumped = Some(route);
                if let (Route::OutOfStack, Some(jump)) = (route, self.last) {
                    self.site(jump.place).jumps_out_of_stack += 1;
                }
            }
            Event::ExchangeEnds { ra, .. } => self.is_idle = ra != self.origin,
            _ => {}
        }
    }
}
