//! What a program's addresses are called: routine, nearest label and line of source.

use std::collections::{BTreeMap, HashSet};

use cdc6600::isa::cp::Instruction;
use cdc6600::{Address, Place};
use compass_asm::{Program, Symbol};

use super::opcodes::{NO, RJ};

/// `SB0 46000B`, with which COMPASS fills half a word.
const LONG_PASS: u32 = 0o6100046000;

/// A routine's number in its [`Atlas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RoutineId(pub usize);

pub struct Atlas<'p> {
    pub program: &'p Program,
    /// The first word and the name of each routine, in address order. They cover all of memory.
    routines: Vec<(Address, String)>,
    labels: BTreeMap<Address, Vec<&'p Symbol>>,
}

impl<'p> Atlas<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut labels: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for symbol in program.symbols().iter().filter(|symbol| symbol.is_label) {
            let address = Address::from_signed(symbol.value);
            labels.entry(address).or_default().push(symbol);
        }
        let mut routines = BTreeMap::from([(Address::ZERO, "(main)".to_string())]);
        if program.symbols().is_empty() {
            routines.extend(called_words(program).map(|word| (word, format!("{word:o}B"))));
        }
        let mut previous = Address::ZERO;
        for routine in program.routines() {
            // The way out of a routine may stand before its entry, under its qualifier.
            let is_own = |label: &&Symbol| label.qualifier.as_ref() == Some(&routine.name);
            let before = labels.range(previous..routine.start).rev();
            let own =
                before.take_while(|(at, labels)| **at > previous && labels.iter().any(is_own));
            let first = own.last().map_or(routine.start, |(at, _)| *at);
            routines.insert(first, printable(&routine.name));
            previous = routine.start;
        }
        let mut routines: Vec<_> = routines.into_iter().collect();
        tell_namesakes_apart(&mut routines);
        Self {
            program,
            routines,
            labels,
        }
    }

    pub fn routine_count(&self) -> usize {
        self.routines.len()
    }

    pub fn routine_at(&self, word: Address) -> RoutineId {
        RoutineId(self.routines.partition_point(|(first, _)| *first <= word) - 1)
    }

    pub fn routine_name(&self, routine: RoutineId) -> &str {
        &self.routines[routine.0].1
    }

    pub fn routine_named(&self, name: &str) -> Option<RoutineId> {
        let is_it = |(_, known): &(_, String)| known.eq_ignore_ascii_case(name);
        self.routines.iter().position(is_it).map(RoutineId)
    }

    /// Every place of a routine that the program loads.
    pub fn places_in(&self, routine: RoutineId) -> impl Iterator<Item = Place> {
        let next = self.routines.get(routine.0 + 1).map(|(first, _)| *first);
        let first = self.routines[routine.0].0.max(self.program.origin());
        let words = first.bits()..next.unwrap_or(self.program.blank_common()).bits();
        words.flat_map(|word| {
            (0..4).map(move |parcel| Place {
                word: Address::new(word),
                parcel,
            })
        })
    }

    /// The line that a reader sees: for a macro, its call.
    pub fn line_at(&self, place: Place) -> Option<compass_asm::Place<'p>> {
        Some(self.program.line_at(place.word, place.parcel)?.outermost)
    }

    /// The label of `word`: the name of a routine that begins there, before any other.
    pub fn label(&self, word: Address) -> Option<String> {
        let routine = self.routine_name(self.routine_at(word));
        self.best_label(word, |label| label.name == routine)
    }

    fn best_label(&self, word: Address, is_best: impl Fn(&Symbol) -> bool) -> Option<String> {
        let rank = |label: &&&Symbol| (!is_best(label), label.qualifier.is_some());
        Some(printable(
            &self.labels.get(&word)?.iter().min_by_key(rank)?.name,
        ))
    }

    /// The nearest label in the routine, with the words past it: `LOOP+2`. Failing that, the address.
    pub fn name_of(&self, word: Address) -> String {
        let routine = self.routine_at(word);
        let nearest = self
            .labels
            .range(self.routines[routine.0].0..=word)
            .next_back();
        let named = nearest.and_then(|(&at, _)| Some((self.label(at)?, word.bits() - at.bits())));
        match named {
            Some((label, 0)) => label,
            Some((label, past @ ..8)) => format!("{label}+{past}"),
            Some((label, past)) => format!("{label}+{past:o}B"),
            None => format!("{word:o}B"),
        }
    }

    /// An instruction in COMPASS, with a label for the address of a jump, load or store.
    pub fn instruction_text(&self, place: Place, instruction: Instruction) -> String {
        let text = instruction.to_string();
        let Instruction {
            opcode,
            i,
            constant,
            ..
        } = instruction;
        let has_address = matches!((opcode, i), (0o01..=0o07, _) | (0o50..=0o52, 1..));
        let routine = self.routine_name(self.routine_at(place.word));
        let is_local = |label: &Symbol| label.qualifier.as_deref() == Some(routine);
        let label = match opcode {
            RJ => self.label(constant),
            0o03..=0o07 => self
                .best_label(constant, is_local)
                .or_else(|| Some(self.name_of(constant))),
            _ => self.best_label(constant, is_local),
        };
        match (text.strip_suffix(&format!("{constant:o}B")), label) {
            (Some(head), Some(label)) if has_address => format!("{head}{label}"),
            _ => text,
        }
    }
}

/// In a program without symbols, the loaded words that look as if an RJ called them.
fn called_words(program: &Program) -> impl Iterator<Item = Address> {
    let loaded = program.origin()..program.blank_common();
    program.loaded().filter_map(move |(_, word)| {
        let mut rest = Instruction::in_word(word).map(|(_, instruction)| instruction);
        let call = rest.find(|it| (it.opcode, it.i, it.j) == (RJ, 0, 0))?;
        let is_padded = rest.all(|it| it.opcode == NO || [0, LONG_PASS].contains(&it.encode()));
        (is_padded && loaded.contains(&call.constant)).then_some(call.constant)
    })
}

/// Two subprograms may each have a routine of one name.
fn tell_namesakes_apart(routines: &mut [(Address, String)]) {
    let mut seen = HashSet::new();
    for (first, name) in routines {
        if !seen.insert(name.clone()) {
            *name = format!("{name}@{first:o}B");
        }
    }
}

/// Text that is safe on a terminal, in XML and in a tab-separated file. Tabs stop every eight columns.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.trim_end().chars() {
        match character {
            '\t' => shown += &" ".repeat(8 - shown.chars().count() % 8),
            '\u{fffe}' | '\u{ffff}' => shown.push(char::REPLACEMENT_CHARACTER),
            _ if character.is_control() => shown.push(char::REPLACEMENT_CHARACTER),
            _ => shown.push(character),
        }
    }
    shown
}
