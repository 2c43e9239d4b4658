//! Moves the machine through time, a short stretch at once so that the keys stay alive.

use std::time::{Duration, Instant};

use cdc6600::{Cycle, Stop};

use super::goal::{Direction, Goal, Hit, Lookout, Mark};
use super::history::History;
use super::speed::Speed;

/// Even tick by tick, this takes the host only part of a frame.
const STRETCH: Cycle = Cycle::from_millis(10);
/// A search backwards looks at a window of time, then at a wider one before it.
const FIRST_WINDOW: Cycle = Cycle(64);
const WIDEST_WINDOW: Cycle = Cycle::from_millis(500);

/// Why the machine has come to a pause by itself.
#[derive(Clone, Copy, Debug)]
pub enum Arrival {
    /// It is at the cycle that was asked for.
    There,
    Hit(Hit),
    /// Nothing more can happen.
    AtRest,
    /// A search has come to the first cycle without a hit.
    Beginning,
    /// The step cannot come, since the system has no job.
    Idle,
    TimeLimit,
}

enum Motion {
    Paused,
    Running,
    /// Forwards, as fast as can be, to this goal or to a mark.
    Stepping(Goal),
    /// To this cycle, past any marks.
    Seeking(Cycle, Arrival),
    Searching(Search),
}

/// Looks for the last hit in the cycles from `from` up to `to`, and then before them.
struct Search {
    lookout: Lookout,
    from: Cycle,
    to: Cycle,
    is_in_window: bool,
}

pub struct Pilot {
    pub history: History,
    pub marks: Vec<Mark>,
    pub speed: Speed,
    /// Where running pauses once.
    time_limit: Cycle,
    /// Tells whether the system waits for a job, with only its display at work.
    is_idle: fn(&History) -> bool,
    motion: Motion,
    /// Where the latest run or step forwards began.
    departure: Cycle,
    /// The part of a cycle that was due but not run.
    owed: f64,
}

impl Pilot {
    pub fn new(history: History, time_limit: Cycle, is_idle: fn(&History) -> bool) -> Pilot {
        Pilot {
            history,
            marks: Vec::new(),
            speed: Speed::REAL,
            time_limit,
            is_idle,
            motion: Motion::Paused,
            departure: Cycle::ZERO,
            owed: 0.0,
        }
    }

    pub fn is_moving(&self) -> bool {
        !matches!(self.motion, Motion::Paused)
    }

    pub fn is_running(&self) -> bool {
        matches!(self.motion, Motion::Running)
    }

    pub fn is_searching(&self) -> bool {
        matches!(self.motion, Motion::Searching(_))
    }

    pub fn pause(&mut self) {
        self.motion = Motion::Paused;
    }

    pub fn run(&mut self) {
        (self.motion, self.departure) = (Motion::Running, self.history.now());
    }

    pub fn step(&mut self, goal: Goal) {
        (self.motion, self.departure) = (Motion::Stepping(goal), self.history.now());
    }

    pub fn go_to(&mut self, cycle: Cycle) {
        self.motion = Motion::Seeking(cycle, Arrival::There);
    }

    /// Goes back to where `goal` or a mark was last met.
    pub fn step_back(&mut self, goal: Option<Goal>) {
        let now = self.history.now();
        let lookout = self.lookout(goal, Direction::Before(now));
        self.motion = match lookout.has_goals() {
            true => Motion::Searching(Search::before(now, FIRST_WINDOW, lookout)),
            false => Motion::Seeking(Cycle::ZERO, Arrival::Beginning),
        };
    }

    /// Lets `elapsed` pass at the chosen speed, or works at a step, but not beyond `deadline`.
    pub fn advance(&mut self, elapsed: Duration, deadline: Instant) -> Option<Arrival> {
        let due = self.due_after(elapsed);
        let arrival = loop {
            let arrival = match std::mem::replace(&mut self.motion, Motion::Paused) {
                Motion::Paused => return None,
                Motion::Running => self.run_towards(due),
                Motion::Stepping(goal) => self.step_towards(goal),
                Motion::Seeking(target, arrival) => self.seek(target, arrival),
                Motion::Searching(search) => self.search(search),
            };
            let is_on_time = self.is_running() && self.history.now() >= due;
            if arrival.is_some() || is_on_time || Instant::now() >= deadline {
                break arrival;
            }
        };
        self.history.remember();
        arrival
    }

    fn due_after(&mut self, elapsed: Duration) -> Cycle {
        let rate = match self.speed {
            Speed::Rate(rate) => rate,
            // Nothing is gained by hurrying through a wait for the operator.
            Speed::FlatOut if (self.is_idle)(&self.history) => Cycle::SECOND,
            Speed::FlatOut => return Cycle::NEVER,
        };
        let cycles = self.owed + elapsed.min(Duration::from_secs(1)).as_secs_f64() * rate.0 as f64;
        self.owed = cycles.fract();
        self.history.now() + cycles as u64
    }

    fn lookout(&self, step: Option<Goal>, direction: Direction) -> Lookout {
        let marked = self.marks.iter().flat_map(|mark| &mark.goals);
        Lookout::new(marked.copied().chain(step).collect(), direction)
    }

    fn run_towards(&mut self, due: Cycle) -> Option<Arrival> {
        let limit = Some(self.time_limit).filter(|&limit| limit > self.history.now());
        let arrival = self.look_ahead(None, due.min(limit.unwrap_or(due)));
        if arrival.is_none() && Some(self.history.now()) == limit {
            return Some(Arrival::TimeLimit);
        }
        arrival.or_else(|| self.go_on(Motion::Running))
    }

    fn step_towards(&mut self, goal: Goal) -> Option<Arrival> {
        let (was_idle, from) = ((self.is_idle)(&self.history), self.history.now());
        match self.look_ahead(Some(goal), Cycle::NEVER) {
            None if was_idle && (self.is_idle)(&self.history) => {
                self.go_on(Motion::Seeking(from, Arrival::Idle))
            }
            None => self.go_on(Motion::Stepping(goal)),
            arrival => arrival,
        }
    }

    /// Runs one stretch, or up to the first hit.
    fn look_ahead(&mut self, step: Option<Goal>, limit: Cycle) -> Option<Arrival> {
        let from = self.history.now();
        let mut lookout = self.lookout(step, Direction::After(self.departure));
        let observer = lookout.has_goals().then_some(&mut lookout as _);
        let stop = self.history.run(limit.min(from + STRETCH), observer);
        let Some(hit) = lookout.hit else {
            return (stop == Stop::Quiescent).then_some(Arrival::AtRest);
        };
        // A pause can leave PPs ahead of the clock; a run to a limit cannot.
        self.history.restore(from);
        self.history.run(hit.stop, None);
        Some(Arrival::Hit(hit))
    }

    fn seek(&mut self, target: Cycle, arrival: Arrival) -> Option<Arrival> {
        let stop = self.stride_to(target);
        match self.history.now() >= target {
            true => Some(arrival),
            false if stop == Stop::Quiescent => Some(Arrival::AtRest),
            false => self.go_on(Motion::Seeking(target, arrival)),
        }
    }

    fn stride_to(&mut self, target: Cycle) -> Stop {
        self.history.approach(target);
        let limit = target.min(self.history.now() + STRETCH);
        self.history.run(limit, None)
    }

    fn search(&mut self, mut search: Search) -> Option<Arrival> {
        if !search.is_in_window {
            let stop = self.stride_to(search.from);
            search.is_in_window = self.history.now() >= search.from || stop == Stop::Quiescent;
            if search.is_in_window {
                self.history.remember();
            }
            return self.go_on(Motion::Searching(search));
        }
        let limit = search.to.min(self.history.now() + STRETCH);
        let stop = self.history.run(limit, Some(&mut search.lookout));
        self.go_on(match search.lookout.hit {
            _ if limit < search.to && stop == Stop::Limit => Motion::Searching(search),
            Some(hit) => Motion::Seeking(hit.stop, Arrival::Hit(hit)),
            None if search.from == Cycle::ZERO => Motion::Seeking(Cycle::ZERO, Arrival::Beginning),
            None => {
                let width = ((search.to - search.from) * 4).min(WIDEST_WINDOW);
                Motion::Searching(Search::before(search.from, width, search.lookout))
            }
        })
    }

    fn go_on(&mut self, motion: Motion) -> Option<Arrival> {
        self.motion = motion;
        None
    }
}

impl Search {
    fn before(to: Cycle, width: Cycle, lookout: Lookout) -> Search {
        Search {
            lookout,
            from: to - width,
            to,
            is_in_window: false,
        }
    }
}
