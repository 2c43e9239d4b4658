//! The programs whose symbols and source are known, and places in them as the user writes them.

use std::sync::Arc;

use cdc6600::{Address, Byte, MEMORY_WORDS, Machine, Place, PpId, Word};
use compass_asm::Program;

use super::goal::Goal;
use crate::study::scope::Scope;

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
