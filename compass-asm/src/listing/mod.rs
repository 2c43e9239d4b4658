//! The printed listing of a subprogram.

mod body;
mod pages;
mod tables;

use std::sync::Arc;

use crate::assembler::Assembler;
use crate::syntax::card::Line;
use crate::syntax::name::Name;
use crate::unit::Unit;
use crate::value::Value;

/// A set of LIST options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options(u32);

impl Options {
    pub const NONE: Self = Self(0);
    pub const DEFAULT: Self = Self::of(b"LBNR");
    const ALL: Self = Self::of(b"ABCDEFGLMNRSTX");

    pub const fn of(letters: &[u8]) -> Self {
        match letters {
            [] => Self::NONE,
            [letter, rest @ ..] => Self(1 << (*letter - b'A') | Self::of(rest).0),
        }
    }

    /// The option that LIST calls `letter`; `$` is all of them.
    pub fn named(letter: u8) -> Option<Self> {
        match letter {
            b'$' => Some(Self::ALL),
            b'A'..=b'Z' if Self::ALL.has(letter) => Some(Self::of(&[letter])),
            _ => None,
        }
    }

    pub fn with(self, letter: u8, condition: bool) -> Self {
        if condition {
            self.union(Self::of(&[letter]))
        } else {
            self
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    fn has(self, letter: u8) -> bool {
        Self::of(&[letter]).without(self) == Self::NONE
    }
}

/// What a statement does to the pages.
pub enum Control {
    Title(Box<str>),
    MainTitle(Box<str>),
    Eject,
    Space { blank: u8, needed: u8 },
    Qualifier(Name),
}

/// A statement as it was read.
pub struct Record {
    pub line: Line,
    pub unedited: Option<Arc<[u8]>>,
    /// The options in effect, and those without which the statement is not listed.
    options: Options,
    needs: Options,
    /// The macro or other text that it came from, and how deep that was.
    expansion: Option<(Arc<str>, usize)>,
    /// The location counter, and whether LOC has parted it from the origin counter.
    pub location: Option<(Value, bool)>,
    pub value: Option<Value>,
    pub control: Option<Control>,
    pub page_label: Name,
    /// The cross reference's letter for the symbols that it uses.
    pub usage: char,
}

impl Record {
    pub fn new(
        line: Line,
        options: Options,
        needs: Options,
        expansion: Option<(Arc<str>, usize)>,
    ) -> Self {
        Self {
            line,
            unedited: None,
            options,
            needs,
            expansion,
            location: None,
            value: None,
            control: None,
            page_label: Name::BLANK,
            usage: ' ',
        }
    }

    fn is_listed(&self) -> bool {
        self.needs.with(b'L', true).without(self.options) == Options::NONE
    }
}

pub fn write(unit: &Unit, assembler: &Assembler) -> String {
    let options = unit
        .records
        .last()
        .map_or(Options::DEFAULT, |record| record.options);
    let title = unit
        .records
        .iter()
        .find_map(|record| match &record.control {
            Some(Control::Title(title) | Control::MainTitle(title)) => Some(&**title),
            _ => None,
        });
    let mut pages = pages::Pages::new(title.unwrap_or(&unit.overlays[0].name), &assembler.clock);
    if options.has(b'B') {
        tables::storage(unit, &mut pages);
    }
    let positions = body::write(unit, &mut pages);
    if options.has(b'D') {
        tables::literals(unit, &mut pages);
    }
    tables::statistics(unit, &mut pages);
    tables::error_directory(unit, &positions, &mut pages);
    if options.has(b'R') {
        tables::cross_reference(unit, options, &positions, &mut pages);
    }
    pages.finish()
}

/// A value as the 21 bits of a symbol, in octal.
fn octal(value: Value) -> String {
    format!("{:o}", value.number.0 & crate::value::mask(21))
}
