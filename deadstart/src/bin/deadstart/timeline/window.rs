//! Which instructions a timeline shows.

use cdc6600::observe::Issued;
use cdc6600::{Address, Cycle, Place};

use crate::study::atlas::{Atlas, RoutineId};
use crate::study::figures::counted;
use crate::study::opcodes::RJ;

/// Where a window begins or ends.
#[derive(Clone, Copy)]
pub enum Mark {
    Cycle(Cycle),
    /// Once an RJ has called this place, only calls reach it: its own word is the way back.
    Place {
        place: Place,
        is_called: bool,
    },
}

impl Mark {
    pub fn parse(text: &str, atlas: &Atlas) -> Result<Mark, String> {
        if let Ok(cycle) = text.parse() {
            return Ok(Mark::Cycle(Cycle(cycle)));
        }
        let place = match text.rsplit_once(':') {
            Some((file, line)) => place_of_line(file, line, atlas)?,
            None => {
                let (name, past) = text.split_once('+').unwrap_or((text, "0"));
                let past: u16 = past
                    .parse()
                    .map_err(|_| "expected a number of words after +")?;
                Place {
                    word: address_of(name, atlas)?.offset(past.into()),
                    parcel: 0,
                }
            }
        };
        Ok(Mark::Place {
            place,
            is_called: false,
        })
    }

    fn is_reached(&mut self, now: Cycle, issued: Issued) -> bool {
        match self {
            Mark::Cycle(cycle) => now >= *cycle,
            Mark::Place { place, is_called } => {
                let instruction = issued.instruction;
                let calls = instruction.opcode == RJ
                    && (instruction.constant, 0) == (place.word, place.parcel);
                *is_called |= calls;
                calls || (issued.place == *place && !*is_called)
            }
        }
    }
}

fn address_of(name: &str, atlas: &Atlas) -> Result<Address, String> {
    let octal = name
        .strip_suffix(['B', 'b'])
        .and_then(|digits| u32::from_str_radix(digits, 8).ok());
    if let Some(address) = octal.filter(|&address| address <= Address::MASK) {
        return Ok(Address::new(address));
    } else if let Some(address) = atlas.program.address_of(name) {
        return Ok(address);
    }
    let symbols = atlas.program.symbols().iter();
    let namesakes: Vec<_> = symbols
        .filter(|it| it.is_label && it.name.eq_ignore_ascii_case(name))
        .collect();
    let qualified = |it: &compass_asm::Symbol| {
        format!(
            "/{}/{}",
            it.qualifier.as_deref().unwrap_or_default(),
            it.name
        )
    };
    match namesakes[..] {
        [] => Err(
            "the program has no such label; expected a cycle, a label, an address or FILE:LINE"
                .into(),
        ),
        [only] => Ok(Address::from_signed(only.value)),
        [first, second, ..] => Err(format!(
            "{} routines have this label; say which, as in {} or {}",
            namesakes.len(),
            qualified(first),
            qualified(second)
        )),
    }
}

fn place_of_line(file: &str, number: &str, atlas: &Atlas) -> Result<Place, String> {
    let number: u32 = number
        .parse()
        .map_err(|_| "expected the number of a line after the colon")?;
    let is_file = |name: &str| std::path::Path::new(name).ends_with(file);
    if !atlas
        .program
        .sources()
        .iter()
        .any(|source| is_file(source.name()))
    {
        return Err("the program has no source file of this name".into());
    }
    let is_it = |place: &Place| {
        let line = atlas
            .program
            .line_at(place.word, place.parcel)
            .filter(|line| line.is_instruction);
        line.is_some_and(|line| {
            line.outermost.line == number && is_file(line.outermost.source.name())
        })
    };
    let mut places =
        (0..atlas.routine_count()).flat_map(|routine| atlas.places_in(RoutineId(routine)));
    places
        .find(is_it)
        .ok_or_else(|| "this line has no instruction".into())
}

pub struct Window {
    from: Mark,
    wanted_visit: u64,
    visits: u64,
    to: Option<Mark>,
    most: u32,
    admitted: u32,
    /// Whether `to` has been reached.
    is_at_end: bool,
    is_closed: bool,
}

impl Window {
    pub fn new(
        from: Option<Mark>,
        visit: u64,
        to: Option<Mark>,
        most: u32,
    ) -> Result<Window, &'static str> {
        let from = from.unwrap_or(Mark::Cycle(Cycle::ZERO));
        match (from, to) {
            (Mark::Cycle(_), _) if visit > 1 => {
                Err("--visit needs a place in --from, since a cycle comes only once")
            }
            (Mark::Cycle(from), Some(Mark::Cycle(to))) if to <= from => {
                Err("--to must be later than --from")
            }
            _ => Ok(Window {
                from,
                wanted_visit: visit,
                visits: 0,
                to,
                most,
                admitted: 0,
                is_at_end: false,
                is_closed: false,
            }),
        }
    }

    /// No instruction that issues before this cycle is in the window.
    pub fn earliest(&self) -> Cycle {
        match self.from {
            Mark::Cycle(cycle) => cycle,
            Mark::Place { .. } => Cycle::ZERO,
        }
    }

    /// Whether the next instruction of the program is in the window.
    pub fn admits(&mut self, now: Cycle, issued: Issued) -> bool {
        if self.is_closed {
            return false;
        }
        let ends = self
            .to
            .as_mut()
            .is_some_and(|to| to.is_reached(now, issued));
        if self.admitted == 0 {
            self.visits += u64::from(self.from.is_reached(now, issued));
            self.is_at_end = ends && matches!(self.to, Some(Mark::Cycle(_)));
        } else {
            self.is_at_end = ends;
        }
        self.is_closed = self.is_at_end || self.admitted == self.most;
        let admits = !self.is_closed && self.visits >= self.wanted_visit;
        self.admitted += u32::from(admits);
        admits
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Whether the number of instructions closed the window.
    pub fn is_cut_short(&self) -> bool {
        self.is_closed && !self.is_at_end
    }

    /// The cause, when no instruction was admitted in a run that went on until `end`.
    pub fn why_empty(&self, from: &str, end: Cycle) -> String {
        match self.from {
            _ if self.is_closed => format!(
                "no instruction issued from {from} until --to; leave --to out to see the next that does"
            ),
            Mark::Cycle(cycle) => {
                format!("no instruction issued from cycle {cycle} on; the run ended in cycle {end}")
            }
            Mark::Place { .. } if self.visits == 0 => format!("the run never reached {from}"),
            Mark::Place { .. } => format!(
                "the run reached {from} only {}",
                counted(self.visits, "time")
            ),
        }
    }
}
