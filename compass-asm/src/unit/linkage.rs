//! Entries, externals, and the symbols that `=S`, `=X` and `=Y` define by default.

use super::blocks::{Content, DEFAULTS_BLOCK};
use super::{Deferred, Definition, Unit};
use crate::diagnostic::{Flag, Outcome, Span};
use crate::syntax::name::{Name, Qualified};
use crate::syntax::scanner::Scanner;
use crate::syntax::statement::Statement;
use crate::value::{Base, Value};

const LINKAGE_NAME_LENGTH: usize = 7;

impl Unit<'_> {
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
}
