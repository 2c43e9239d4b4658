//! DATA, CON, DIS, LIT, VFD and REP: the statements that generate data.

use super::blocks::{Content, Field, Rule};
use super::{Definition, Unit, absolute};
use crate::diagnostic::{Flag, Outcome};
use crate::syntax::characters::{CHARACTER_BITS, Characters};
use crate::syntax::expression::Expression;
use crate::syntax::scanner::{Scanner, ends_subfield};
use crate::syntax::statement::Statement;
use crate::value::WORD_BITS;

/// The subfields of REP, in the order of [`COPYING_LETTERS`].
pub type Copying = [Option<Expression>; 5];
/// Source, destination, copies, words in each, step.
const COPYING_LETTERS: &[u8; 5] = b"SDCBI";

impl Unit<'_> {
    fn items(&mut self, scan: &mut Scanner) -> Outcome<Vec<u64>> {
        let mut words = Vec::new();
        loop {
            if ends_subfield(scan.peek()) {
                self.report_missing(scan);
                words.push(0);
            } else {
                words.extend(self.with_notation(self.modes.radix(), |notation| {
                    notation.item(scan, ends_subfield)
                })?);
            }
            if !scan.eat(b',') {
                return Ok(words);
            }
        }
    }

    fn emit_words(&mut self, words: Vec<u64>) {
        words
            .into_iter()
            .for_each(|word| self.emit(self.word_bits(), word, Content::Data, Vec::new()));
    }

    fn emit_expression(&mut self, width: u32, expression: Expression) {
        self.emit(
            width,
            0,
            Content::Data,
            vec![Field {
                low_bit: 0,
                width,
                expression,
                rule: Rule::Plain,
            }],
        );
    }

    pub(super) fn data(&mut self, statement: &mut Statement) -> Outcome {
        self.start_word(statement);
        let words = self.items(&mut statement.scan)?;
        self.emit_words(words);
        Ok(())
    }

    pub(super) fn constants(&mut self, statement: &mut Statement) -> Outcome {
        self.start_word(statement);
        let mut expression = self.required_expression(&mut statement.scan, self.word_bits())?;
        loop {
            self.emit_expression(self.word_bits(), expression);
            if !statement.scan.eat(b',') {
                return Ok(());
            }
            expression = self.expression(&mut statement.scan, self.word_bits())?;
        }
    }

    pub(super) fn display(&mut self, statement: &mut Statement) -> Outcome {
        self.start_word(statement);
        let scan = &mut statement.scan;
        let words = self.count(scan)?.unwrap_or(0);
        scan.expect(b',')?;
        let per_word = (self.word_bits() / CHARACTER_BITS) as usize;
        let characters = match usize::try_from(words).unwrap_or(usize::MAX) {
            0 => Characters::delimited(b'C', scan, self.modes.code())?,
            words => Characters::exactly(
                words.saturating_mul(per_word),
                b'H',
                scan,
                self.modes.code(),
            )?,
        };
        self.emit_words(characters.words(self.word_bits()));
        Ok(())
    }

    pub(super) fn literals(&mut self, statement: &mut Statement) -> Outcome {
        let start = statement.scan.at;
        let words = self.items(&mut statement.scan)?;
        let address = self.pooled(&words, statement.scan.since(start))?;
        self.current_record().value = Some(address);
        self.define_location(statement, address, Definition::Label);
        Ok(())
    }

    pub(super) fn variable_fields(&mut self, statement: &mut Statement) -> Outcome {
        self.place(statement, false);
        let scan = &mut statement.scan;
        loop {
            let start = scan.at;
            let element = self.element(scan, 18, self.modes.count_radix())?;
            let written = Expression::of(element, scan.since(start));
            let width = absolute(self.evaluate(&written)?, &written)?;
            let Some(width) = u32::try_from(width)
                .ok()
                .filter(|&width| width <= WORD_BITS && scan.eat(b'/'))
            else {
                return Err(Flag::WIDTH.at(
                    written.span,
                    "a field is `width/value`, its width a number or symbol from 0 to 60",
                ));
            };
            let expression = self.expression(scan, width)?;
            if width > 0 {
                self.emit_expression(width, expression);
            }
            if !scan.eat(b',') || scan.peek() == b' ' {
                return Ok(());
            }
        }
    }

    pub(super) fn copy(&mut self, statement: &mut Statement) -> Outcome {
        let scan = &mut statement.scan;
        let mut copying = Copying::default();
        loop {
            let index = COPYING_LETTERS
                .iter()
                .position(|&letter| letter == scan.peek());
            let index = index.ok_or_else(|| scan.unexpected("S/, D/, C/, B/ or I/"))?;
            scan.take();
            scan.expect(b'/')?;
            let radix = if index < 2 {
                self.modes.radix()
            } else {
                self.modes.count_radix()
            };
            let mut expression = self.expression_in(scan, 18, radix)?;
            self.bind(&mut expression);
            copying[index] = Some(expression);
            if !scan.eat(b',') {
                self.copies.push(self.defer(copying));
                return Ok(());
            }
        }
    }
}
