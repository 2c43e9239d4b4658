//! The symbol table, and the statements that define symbols.

use std::collections::{HashMap, HashSet};

use super::blocks::{Content, DEFAULTS_BLOCK};
use super::{Deferred, StatementId, Unit, absolute};
use crate::diagnostic::{Flag, Outcome, Span};
use crate::syntax::card::NO_PUNCH;
use crate::syntax::expression::Reference;
use crate::syntax::name::{Name, Qualified, shown};
use crate::syntax::scanner::{Scanner, ends_element};
use crate::syntax::statement::Statement;
use crate::value::{Base, Value};

/// The width of a symbol's value, and of a string that gives it one.
const VALUE_BITS: u32 = 21;
const STRING_BITS: u32 = 18;
const LINKAGE_NAME_LENGTH: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    Label,
    Equated,
    Redefinable,
    External,
    System,
}

#[derive(Clone, Copy)]
pub struct Symbol {
    pub value: Value,
    pub definition: Definition,
    pub statement: StatementId,
}

#[derive(Default)]
pub struct Symbols {
    pub table: HashMap<Qualified, Symbol>,
    /// Each name, and whether it is weak.
    pub externals: Vec<(Name, bool)>,
    pub(super) entries: Vec<Deferred<(Name, Span)>>,
    /// The uses of `=S`, `=X` and `=Y`, each with its letter.
    pub(super) defaults: Vec<Deferred<(u8, Reference)>>,
    pub(super) qualifiers: HashSet<Name>,
    /// The targets of RJ and RJM.
    pub(super) called: HashSet<Qualified>,
    /// Kept only for a listing: each use, with the letter that the cross reference shows.
    pub references: Option<Vec<(Qualified, StatementId, char)>>,
    pub unreferenced: HashSet<Qualified>,
}

impl Symbols {
    pub fn new(keeps_references: bool) -> Self {
        Self {
            references: keeps_references.then(Vec::new),
            ..Self::default()
        }
    }

    /// A bare name means the qualified symbol if there is one, and else the global one.
    pub fn find(&self, reference: &Reference) -> Option<(Qualified, Symbol)> {
        let entry = |name| Some((name, *self.table.get(&name)?));
        entry(reference.symbol).or_else(|| {
            entry(Qualified::global(reference.symbol.name)).filter(|_| reference.is_bare)
        })
    }

    pub fn note(&mut self, name: Qualified, statement: StatementId, letter: char) {
        if let Some(references) = &mut self.references {
            references.push((name, statement, letter));
        }
    }

    pub fn entry_names(&self) -> impl Iterator<Item = Name> {
        self.entries.iter().map(|entry| entry.what.0)
    }

    /// What a system text passes on.
    pub fn constants(&self) -> Vec<(Name, Value)> {
        let is_passed = |name: &Qualified, symbol: &Symbol| {
            name.qualifier.is_blank() && !name.name.is_invented() && symbol.value.is_absolute()
        };
        let passed = self
            .table
            .iter()
            .filter(|(name, symbol)| is_passed(name, symbol));
        passed
            .map(|(name, symbol)| (name.name, symbol.value))
            .collect()
    }
}

/// Why `text` cannot be a symbol.
pub fn symbol_problem(text: &[u8]) -> Option<&'static str> {
    Some(match text {
        [b'0'..=b'9' | b'$' | b'=' | b':', ..] => {
            "a symbol cannot start with a digit, `$`, `=` or `:`"
        }
        _ if text.contains(&NO_PUNCH) => "it holds a character that display code lacks",
        _ if text.iter().copied().any(ends_element) => "a symbol cannot hold `+ - * / & ,`",
        _ if text.len() > 8 => "a symbol has at most 8 characters",
        _ => return None,
    })
}

impl Unit<'_> {
    /// The symbol in the location field, if there is a good one.
    pub(super) fn location_symbol(&mut self, statement: &Statement) -> Option<Name> {
        let text = statement.location();
        if matches!(text, b"" | b"+" | b"-") {
            return None;
        }
        let Some(problem) = symbol_problem(text) else {
            return Name::new(text);
        };
        let message = format!("{} is not defined: {problem}", shown(text));
        self.report(Flag::BAD_SYMBOL.at(statement.location_span.clone(), message));
        None
    }

    pub(super) fn define_label(&mut self, statement: &Statement) {
        self.define_location(statement, self.location_counter(), Definition::Label);
    }

    pub(super) fn define_location(
        &mut self,
        statement: &Statement,
        value: Value,
        definition: Definition,
    ) {
        if let Some(name) = self.location_symbol(statement) {
            let name = Qualified {
                qualifier: self.modes.qualifier.current,
                name,
            };
            self.define(name, value, definition, statement.location_span.clone());
        }
    }

    pub(super) fn define(
        &mut self,
        name: Qualified,
        value: Value,
        definition: Definition,
        span: Span,
    ) {
        let letter = match definition {
            Definition::Label => 'L',
            Definition::External => 'X',
            _ => 'D',
        };
        self.symbols.note(name, self.statement, letter);
        let symbol = Symbol {
            value,
            definition,
            statement: self.statement,
        };
        let old = self.symbols.table.entry(name).or_insert(symbol);
        match (
            old.definition == Definition::Redefinable,
            definition == Definition::Redefinable,
        ) {
            (true, true) => *old = symbol,
            (false, false) if old.value == value => {}
            _ => {
                let place = self.records[old.statement].line.site.outermost().place();
                let message = format!("{name} is already defined, at {place}");
                self.report(Flag::DOUBLY_DEFINED.at(span, message));
            }
        }
    }

    fn give_value(
        &mut self,
        statement: &Statement,
        value: Value,
        definition: Definition,
    ) -> Outcome {
        if statement.location().is_empty() {
            return Err(statement.fault(Flag::LOCATION, "needs a symbol in the location field"));
        }
        let kept = Value {
            number: value.number.sign_extended(VALUE_BITS),
            ..value
        };
        if kept != value {
            let message = format!(
                "{} does not fit the {VALUE_BITS} bits of a symbol",
                value.number.get()
            );
            self.report(Flag::CUT.at(statement.location_span.clone(), message));
        }
        self.current_record().value = Some(kept);
        self.define_location(statement, kept, definition);
        Ok(())
    }

    pub(super) fn equate(&mut self, statement: &mut Statement, is_redefinable: bool) -> Outcome {
        let expression = self.required_expression(&mut statement.scan, STRING_BITS)?;
        let value = self.evaluate(&expression)?;
        self.give_value(
            statement,
            value,
            if is_redefinable {
                Definition::Redefinable
            } else {
                Definition::Equated
            },
        )
    }

    /// MAX if `sign` is 1, MIN if it is -1.
    pub(super) fn extreme(&mut self, statement: &mut Statement, sign: i64) -> Outcome {
        let mut best = self.value(&mut statement.scan, STRING_BITS)?;
        while statement.scan.eat(b',') {
            let value = self.value(&mut statement.scan, STRING_BITS)?;
            if sign * value.number.get() > sign * best.number.get() {
                best = value;
            }
        }
        self.give_value(statement, best, Definition::Redefinable)
    }

    pub(super) fn micro_length(&mut self, statement: &mut Statement) -> Outcome {
        let start = statement.scan.at;
        let name = statement.scan.name()?;
        let text = self.micro_text(name).ok_or_else(|| {
            statement
                .scan
                .fault(start, format!("{name} is not a micro"))
        })?;
        self.give_value(
            statement,
            Value::absolute(text.len() as i64),
            Definition::Redefinable,
        )
    }

    pub(super) fn promise_one(&mut self, statement: &Statement, register: u8) -> Outcome {
        self.modes.holds_one = Some(register);
        let name = Qualified::global(Name::of(&format!("B{register}=1")));
        self.define(
            name,
            Value::absolute(1),
            Definition::Equated,
            statement.operation_span.clone(),
        );
        Ok(())
    }

    pub(super) fn system_symbols(&mut self, statement: &mut Statement) -> Outcome {
        let excepted = statement.scan.names()?;
        for &(name, value) in self
            .system_texts
            .iter()
            .rev()
            .flat_map(|text| text.symbols())
        {
            self.input.statements += 1;
            if excepted.iter().all(|(other, _)| *other != name) {
                let symbol = Symbol {
                    value,
                    definition: Definition::System,
                    statement: self.statement,
                };
                self.symbols
                    .table
                    .entry(Qualified::global(name))
                    .or_insert(symbol);
            }
        }
        Ok(())
    }

    fn linkage_names(&mut self, scan: &mut Scanner) -> Outcome<Vec<(Name, Span)>> {
        let names = scan.names()?;
        for (name, span) in names
            .iter()
            .filter(|(name, _)| name.octets().len() > LINKAGE_NAME_LENGTH)
        {
            let message = format!(
                "{name} is too long: an entry or external has at most {LINKAGE_NAME_LENGTH} characters"
            );
            self.report(Flag::ADDRESS.at(span.clone(), message));
        }
        Ok(names)
    }

    pub(super) fn entry(&mut self, statement: &mut Statement) -> Outcome {
        for entry in self.linkage_names(&mut statement.scan)? {
            self.symbols
                .note(Qualified::global(entry.0), self.statement, 'E');
            self.symbols.entries.push(self.defer(entry));
        }
        Ok(())
    }

    pub(super) fn external(&mut self, statement: &mut Statement) -> Outcome {
        if self.is_absolute {
            return Err(statement.fault(Flag::OPERATION, "has no place in an absolute program"));
        }
        for (name, span) in self.linkage_names(&mut statement.scan)? {
            self.add_external(name, false, span);
        }
        Ok(())
    }

    pub(super) fn add_external(&mut self, name: Name, is_weak: bool, span: Span) {
        let name = Qualified::global(name);
        if self
            .symbols
            .table
            .get(&name)
            .is_none_or(|symbol| symbol.definition != Definition::External)
        {
            let value = Value::relative(Base::External(self.symbols.externals.len()), 0);
            self.symbols.externals.push((name.name, is_weak));
            self.define(name, value, Definition::External, span);
        }
    }

    /// Gives `=S` symbols that the program has left undefined their words.
    pub(super) fn define_default_words(&mut self) {
        self.block = self.standard_block(DEFAULTS_BLOCK);
        let (words, others) = std::mem::take(&mut self.symbols.defaults)
            .into_iter()
            .partition(|used| used.what.0 == b'S');
        self.symbols.defaults = others;
        for Deferred {
            what: (_, reference),
            ..
        } in words as Vec<_>
        {
            if self.symbols.find(&reference).is_none() {
                self.define(
                    reference.symbol,
                    self.origin_counter(),
                    Definition::Label,
                    0..0,
                );
                self.emit(0, 0, Content::Zeros(1), Vec::new());
            }
        }
    }

    /// Makes `=X` and `=Y` symbols that the program has left undefined external. `=X` outweighs `=Y`.
    pub(super) fn define_default_externals(&mut self) {
        let mut uses = std::mem::take(&mut self.symbols.defaults);
        uses.sort_by_key(|used| used.what.0);
        for Deferred {
            statement,
            what: (letter, reference),
        } in uses
        {
            self.statement = statement;
            let name = reference.symbol.name;
            match (self.symbols.find(&reference), self.is_absolute, letter) {
                (None, false, _) => self.add_external(name, letter == b'Y', reference.span),
                (None, true, b'Y') => self.define(
                    Qualified::global(name),
                    Value::default(),
                    Definition::Equated,
                    reference.span,
                ),
                _ => {}
            }
        }
    }

    /// An optional count, which BASE M leaves decimal.
    pub(super) fn count(&mut self, scan: &mut Scanner) -> Outcome<Option<i64>> {
        let expression = self.expression_in(scan, 18, self.modes.count_radix())?;
        if expression.elements.is_empty() {
            return Ok(None);
        }
        absolute(self.evaluate(&expression)?, &expression).map(Some)
    }
}
