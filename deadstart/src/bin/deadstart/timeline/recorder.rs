//! The observer that gathers the rows of a timeline.

use std::mem::take;

use cdc6600::observe::{Cause, Event, Observer, Wait};
use cdc6600::{Address, Cycle, Machine, Place, StepLog, Stop};

use super::row::{Row, Stall};
use super::window::Window;
use crate::study::subject::Watcher;

/// Watching begins this long before a window, to see what its first instruction waited for.
const LEAD: Cycle = Cycle(1000);

pub struct Recorder {
    window: Window,
    origin: Address,
    is_idle: bool,
    /// The events of the instructions in the window, from when they issue until they finish.
    log: StepLog,
    rows: Vec<Row>,
    finished: usize,
    /// What has held up the instruction that issues next.
    held: Vec<Stall>,
    /// The number and place of the instruction that issued last.
    last: Option<(u64, Place)>,
}

impl Recorder {
    /// For a program whose RA is `origin`.
    pub fn new(window: Window, origin: Address) -> Recorder {
        Recorder {
            window,
            origin,
            is_idle: false,
            log: StepLog::default(),
            rows: Vec::new(),
            finished: 0,
            held: Vec::new(),
            last: None,
        }
    }

    /// A fault or a time limit leaves some rows unfinished.
    pub fn finish(mut self) -> (Vec<Row>, Window) {
        for (row, step) in self.rows[self.finished..].iter_mut().zip(self.log.steps()) {
            row.step = *step;
        }
        (self.rows, self.window)
    }

    fn stall(&mut self, id: u64, now: Cycle, wait: Wait) {
        if let Ok(index) = self
            .rows
            .binary_search_by_key(&id, |row| row.step.issued.id)
        {
            Stall::extend(&mut self.rows[index].stalls, now, wait);
        }
    }

    fn charge(&mut self, now: Cycle, place: Place, wait: Wait) {
        match self.last {
            _ if matches!(wait.cause, Cause::Issuing | Cause::Finishing) => {}
            Some((id, last)) if last == place => self.stall(id, now, wait),
            _ => Stall::extend(&mut self.held, now, wait),
        }
    }
}

impl Observer for Recorder {
    fn event(&mut self, now: Cycle, event: Event) {
        match event {
            Event::ExchangeEnds { ra, .. } => (self.is_idle, self.last) = (ra != self.origin, None),
            _ if self.is_idle => {}
            Event::Issue { issued, .. } => {
                self.last = Some((issued.id, issued.place));
                if self.window.admits(now, issued) {
                    self.log.event(now, event);
                    let stalls = take(&mut self.held);
                    self.rows
                        .extend(self.log.steps().last().map(|&step| Row { step, stalls }));
                }
                self.held.clear();
            }
            Event::Wait { id, wait } => self.stall(id, now, wait),
            Event::Cycle {
                place,
                cause,
                culprit,
            } => {
                self.charge(now, place, Wait { cause, culprit });
                for step in self.log.drain_finished() {
                    self.rows[self.finished].step = step;
                    self.finished += 1;
                }
            }
            _ => self.log.event(now, event),
        }
    }

    fn wants_pause(&self) -> bool {
        self.has_seen_enough()
    }
}

impl Watcher for Recorder {
    fn advance(&mut self, machine: &mut Machine, limit: Cycle) -> Stop {
        let unwatched = self.window.earliest() - LEAD;
        if machine.now() < unwatched {
            return machine.run_until(unwatched.min(limit));
        }
        self.is_idle = machine.registers().ra != self.origin;
        machine.observe_until(limit, self)
    }

    fn has_seen_enough(&self) -> bool {
        self.window.is_closed() && self.finished == self.rows.len()
    }
}
