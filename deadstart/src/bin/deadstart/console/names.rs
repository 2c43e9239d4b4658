//! The programs whose symbols and source are known, and places in them as the user writes them.

use std::path::Path;
use std::sync::Arc;

use cdc6600::isa::{cp, pp};
use cdc6600::{Address, Byte, MEMORY_WORDS, Machine, Place, PpId, Word};
use compass_asm::{Processor, Program, SourceLine};

use super::goal::Goal;

const RJ: u8 = 0o01;
const RJM: u8 = 0o02;
const PP_WORDS: u32 = 0o10000;

#[derive(Clone, Default)]
pub struct Names {
    /// The CPU's program.
    pub central: Option<Arc<Program>>,
    /// Where the monitor puts that. Without a monitor, the CPU's RA tells.
    pub origin: Option<Address>,
    /// Peripheral programs, each with its processor if that is known beforehand.
    pub peripheral: Vec<(Option<PpId>, Arc<Program>)>,
}

/// A word of central memory, by its absolute address, or of a PP's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Central(Address),
    Peripheral(PpId, Byte),
}

impl Names {
    pub fn origin(&self, machine: &Machine) -> Address {
        self.origin.unwrap_or_else(|| machine.registers().ra)
    }

    /// The program that `pp` holds now, known by its words.
    pub fn in_pp(&self, machine: &Machine, pp: PpId) -> Option<&Program> {
        let memory = machine.pp(pp).memory();
        let is_loaded = |program: &&Program| {
            let words = program.loaded().filter(|&(_, word)| word != Word::ZERO);
            let is_there =
                |(at, word): (Address, Word)| memory.get(at.index()) == word.to_bytes().last();
            let found: Vec<bool> = words.take(200).map(is_there).collect();
            // Programs change their own words, but only a few.
            4 * found.iter().filter(|&&is_there| is_there).count() > 3 * found.len()
        };
        self.meant_for(pp).find(is_loaded)
    }

    fn meant_for(&self, pp: PpId) -> impl Iterator<Item = &Program> {
        let programs = self.peripheral.iter();
        programs
            .filter_map(move |(own, program)| own.is_none_or(|own| own == pp).then_some(&**program))
    }

    /// Splits off any `ppN`, and gives the program that the rest is about.
    fn scope<'a>(
        &self,
        machine: &Machine,
        text: &'a str,
    ) -> Result<(Option<PpId>, Scope<'_>, &'a str), String> {
        let (first, rest) = text.trim().split_once(' ').unwrap_or_default();
        let first = first.to_ascii_lowercase();
        let Some(number) = first.strip_prefix("pp") else {
            return Ok((None, Scope(self.central.as_deref()), text.trim()));
        };
        let pp = u8::from_str_radix(number, 8).ok().and_then(PpId::new);
        let pp = pp.ok_or("the PPs are pp0 to pp7, pp10 and pp11")?;
        let program = self.in_pp(machine, pp).or(self.meant_for(pp).next());
        Ok((Some(pp), Scope(program), rest.trim()))
    }

    /// The word at a symbol or an octal address. With `@` in front, a central address is absolute.
    pub fn location(&self, machine: &Machine, text: &str) -> Result<Location, String> {
        let (pp, scope, text) = self.scope(machine, text)?;
        let (origin, text) = match text.strip_prefix('@') {
            Some(text) => (Address::ZERO, text),
            None => (self.origin(machine), text),
        };
        let value = scope.value(text)?;
        match pp {
            Some(pp) => Ok(Location::Peripheral(pp, pp_address(value)?)),
            None => central_address(origin.bits() + value).map(Location::Central),
        }
    }

    /// The instructions at a symbol, an octal address or `FILE:LINE`.
    pub fn instructions(&self, machine: &Machine, text: &str) -> Result<Vec<Goal>, String> {
        let (pp, scope, text) = self.scope(machine, text)?;
        let places = match text.rsplit_once(':') {
            Some(("", _)) => return Err("expected FILE:LINE".into()),
            Some((file, line)) => scope.line(file, line)?,
            None => vec![scope.entered_at(central_address(scope.value(text)?)?)?],
        };
        let goal = |place: Place| match pp {
            Some(pp) => Ok(Goal::PpReach(pp, pp_address(place.word.bits())?)),
            None => Ok(Goal::Reach(place)),
        };
        places.into_iter().map(goal).collect()
    }
}

fn central_address(value: u32) -> Result<Address, String> {
    let address = ((value as usize) < MEMORY_WORDS).then(|| Address::new(value));
    address.ok_or("central memory ends at 377777".into())
}

fn pp_address(value: u32) -> Result<Byte, String> {
    let address = (value < PP_WORDS).then(|| Byte::new(value as u16));
    address.ok_or("a PP's memory ends at 7777".into())
}

/// `LABEL+12`, in octal, from the nearest label before `address` that has no qualifier.
pub fn whereabouts(program: &Program, address: Address) -> Option<String> {
    let labels = program
        .symbols()
        .iter()
        .filter(|it| it.is_label && it.qualifier.is_none());
    let offsets =
        labels.filter_map(|it| Some((address.bits().checked_sub(it.value as u32)?, &it.name)));
    match offsets.min().filter(|_| address < program.blank_common())? {
        (0, name) => Some(name.clone()),
        (offset, name) => Some(format!("{name}+{offset:o}")),
    }
}

/// The program in which names are looked up, if there is one.
struct Scope<'a>(Option<&'a Program>);

impl Scope<'_> {
    /// A sum of symbols and octal numbers.
    fn value(&self, text: &str) -> Result<u32, String> {
        let (mut sum, mut sign) = (0, 1);
        for part in text.split_inclusive(['+', '-']) {
            sum += sign * self.element(part.trim_end_matches(['+', '-']).trim())?;
            sign = if part.ends_with('-') { -1 } else { 1 };
        }
        if text.is_empty() || text.ends_with(['+', '-']) {
            self.element("")?;
        }
        let value = u32::try_from(sum).map_err(|_| "there is no such address")?;
        Ok(value.min(Address::MASK))
    }

    fn element(&self, text: &str) -> Result<i64, String> {
        match text.chars().next() {
            None => Err("expected a symbol or an octal number".into()),
            Some('0'..='9') => u32::from_str_radix(text.trim_end_matches(['B', 'b']), 8)
                .map(i64::from)
                .map_err(|_| format!("{text} is no octal address")),
            Some(_) => self.symbol(&text.to_ascii_uppercase()).map(i64::from),
        }
    }

    /// A qualifier may be left out where only one has the name.
    fn symbol(&self, name: &str) -> Result<i32, String> {
        let program = self
            .0
            .ok_or("no symbols are known here; give an octal address")?;
        let mut namesakes = program
            .symbols()
            .iter()
            .filter(|symbol| symbol.name == name);
        match (program.symbol(name).or(namesakes.next()), namesakes.next()) {
            (Some(symbol), Some(_)) if symbol.qualifier.is_some() => {
                let qualifier = symbol.qualifier.as_deref().unwrap_or_default();
                Err(format!(
                    "several routines have a {name}; say which, as in /{qualifier}/{name}"
                ))
            }
            (Some(symbol), _) => Ok(symbol.value),
            (None, _) => Err(format!("there is no symbol {name}")),
        }
    }

    /// A return jump leaves its way back in the word that it names, and goes on at the next.
    fn entered_at(&self, mut word: Address) -> Result<Place, String> {
        if let Some(program) = self.0 {
            let is_routine = program.routine_at(word).is_some_and(|it| it.start == word);
            if is_routine && is_called(program, word) {
                word = word.offset(1);
            } else if program
                .line_at(word, 0)
                .is_some_and(|line| !line.is_instruction)
            {
                return Err("that word is data; a watch stops when it is written".into());
            }
        }
        Ok(Place { word, parcel: 0 })
    }

    /// The first instruction of each stretch of code that a line generated.
    fn line(&self, file: &str, number: &str) -> Result<Vec<Place>, String> {
        let program = self
            .0
            .ok_or("no source is known here; give an octal address")?;
        let number: u32 = number
            .parse()
            .map_err(|_| "expected a line number after the colon")?;
        let names = program.sources().iter().map(|source| source.name());
        let mut names: Vec<_> = names
            .filter(|name| Path::new(name).ends_with(file))
            .collect();
        names.sort_by_key(|name| name.len());
        names.dedup();
        let name = match names[..] {
            [] => return Err(format!("the program has no file {file}")),
            [one, other, ..] if one != file => {
                return Err(format!("that could be {one} or {other}"));
            }
            [one, ..] => one,
        };
        let is_it = |line: SourceLine| {
            let places = [line.statement, line.outermost];
            line.is_instruction
                && places
                    .iter()
                    .any(|at| (at.source.name(), at.line) == (name, number))
        };
        let parcels = match program.processor() {
            Processor::Central => 0..4,
            _ => 0..1,
        };
        let (mut places, mut was_it) = (Vec::new(), false);
        for (word, _) in program.loaded() {
            for parcel in parcels.clone() {
                let is_it = program.line_at(word, parcel).is_some_and(is_it);
                places.extend((is_it && !was_it).then_some(Place { word, parcel }));
                was_it = is_it;
            }
        }
        match places.is_empty() {
            true => Err(format!("line {number} of {name} has no instruction")),
            false => Ok(places),
        }
    }
}

fn is_called(program: &Program, target: Address) -> bool {
    let words = program.words();
    if program.processor() == Processor::Central {
        let mut instructions = words
            .iter()
            .flat_map(|&word| cp::Instruction::in_word(word));
        return instructions.any(|(_, it)| (it.opcode, it.i, it.constant) == (RJ, 0, target));
    }
    words.windows(2).any(|pair| {
        let it = pp::Instruction::decode(pair[0].to_bytes()[4], pair[1].to_bytes()[4]);
        (it.opcode, it.d, it.m.index()) == (RJM, 0, target.index())
    })
}
