//! Pass 2: the values of the fields that pass 1 left open.

use super::blocks::{Content, Emission, Field, Rule};
use super::output::Image;
use super::{Deferred, Definition, Progress, Unit, absolute};
use crate::diagnostic::{Fault, Flag, Outcome};
use crate::object::Object;
use crate::syntax::expression::{Element, Expression};
use crate::syntax::name::Qualified;
use crate::value::{Base, Integer, Value, mask};

/// An ERRZR or one of its kin.
pub struct Assertion {
    pub expression: Expression,
    pub is_wrong: fn(Integer) -> bool,
    pub fault: Fault,
}

/// A field whose value only the linker knows. Its bit is counted within its word.
#[derive(Clone, Copy)]
pub struct OpenField {
    pub low_bit: u32,
    pub width: u32,
    pub value: Value,
}

const SHORT_JUMP: std::ops::RangeInclusive<i64> = -31..=31;

impl Unit<'_> {
    pub(super) fn second_pass(&mut self) -> Vec<Object> {
        let mut emissions = std::mem::take(&mut self.emissions);
        let mut images = Vec::new();
        for overlay in 0..self.overlays.len() {
            let end = self
                .overlays
                .get(overlay + 1)
                .map_or(emissions.len(), |next| next.first_emission);
            let mut image = Image::default();
            for emission in &mut emissions[self.overlays[overlay].first_emission..end] {
                if self.progress == Progress::Abandoned {
                    break;
                }
                self.statement = emission.statement;
                let open = self.fill(emission);
                self.deposit(&mut image, emission, open);
            }
            images.push(image);
        }
        self.emissions = emissions;
        for Deferred { statement, what } in std::mem::take(&mut self.copies) {
            self.statement = statement;
            let last = images.len() - 1;
            let copied = self.perform_copy(&mut images[last], &what);
            self.reported(copied);
        }
        for Deferred { statement, what } in std::mem::take(&mut self.assertions) {
            self.statement = statement;
            let checked = self.check(what);
            self.reported(checked);
        }
        self.check_entries();
        (images.into_iter().enumerate())
            .map(|(overlay, image)| self.object(overlay, image))
            .collect()
    }

    fn check(&mut self, assertion: Assertion) -> Outcome {
        let value = self.evaluate(&assertion.expression)?;
        self.current_record().value = Some(value);
        if (assertion.is_wrong)(value.number) {
            Err(assertion.fault)
        } else {
            Ok(())
        }
    }

    fn check_entries(&mut self) {
        for index in 0..self.symbols.entries.len() {
            let Deferred {
                statement,
                what: (name, ref span),
            } = self.symbols.entries[index];
            let (flag, problem) = match self
                .symbols
                .table
                .get(&Qualified::global(name))
                .map(|symbol| symbol.value.base)
            {
                None => (Flag::UNDEFINED, "is not defined outside every QUAL"),
                Some(Base::MinusBlock(_)) => (Flag::NEGATIVE_ENTRY, "is negatively relocated"),
                Some(Base::External(_)) => (Flag::ADDRESS, "is external"),
                _ => continue,
            };
            self.statement = statement;
            self.report(flag.at(span.clone(), format!("the entry {name} {problem}")));
        }
    }

    /// The symbol that is the whole of an expression.
    fn lone_symbol(&self, expression: &Expression) -> Option<(Qualified, Definition)> {
        let [(b'+', Element::Symbol(reference))] = &expression.elements[..] else {
            return None;
        };
        self.symbols
            .find(reference)
            .map(|(name, symbol)| (name, symbol.definition))
    }

    /// Puts the fields' values in the emission, and returns those that the linker must finish.
    fn fill(&mut self, emission: &mut Emission) -> Vec<OpenField> {
        let mut open = Vec::new();
        let fields = std::mem::take(&mut emission.fields);
        if let ([field], Content::Call) = (&fields[..], emission.content) {
            self.symbols
                .called
                .extend(self.lone_symbol(&field.expression).map(|(name, _)| name));
        }
        for field in fields {
            let value = self.field_value(&field);
            let Some(value) = self.reported(value) else {
                continue;
            };
            emission.bits |= (value.number.0 & mask(field.width)) << field.low_bit;
            if value.is_absolute() {
                continue;
            }
            emission.mark = self.relocation_mark(value);
            match (self.word_bits() + field.low_bit)
                .checked_sub(emission.used_bits + emission.width)
            {
                Some(low_bit) => open.push(OpenField {
                    low_bit,
                    width: field.width,
                    value,
                }),
                None => self.report(Flag::ADDRESS.at(
                    field.expression.span,
                    "a relocatable or external field cannot cross words",
                )),
            }
        }
        open
    }

    fn field_value(&mut self, field: &Field) -> Outcome<Value> {
        let value = self.evaluate(&field.expression)?;
        let span = || field.expression.span.clone();
        let number = match field.rule {
            Rule::Plain => value.number.get(),
            _ => absolute(value, &field.expression)?,
        };
        let (value, fits) = match field.rule {
            Rule::Plain => (value, value.number.fits(field.width)),
            Rule::Absolute => (value, value.number.0 <= mask(field.width)),
            Rule::ShiftCount if value.number.is_negative() && number >= -60 => {
                (Value::absolute(number + 60), true)
            }
            Rule::ShiftCount => (value, (0..64).contains(&number)),
            Rule::Signed if SHORT_JUMP.contains(&number) => (value, true),
            Rule::Signed => {
                return Err(
                    Flag::ADDRESS.at(span(), format!("a shift is from -31 to 31, not {number}"))
                );
            }
            Rule::Jump(_) if SHORT_JUMP.contains(&number) && !self.jumps_are_addresses => {
                if self
                    .lone_symbol(&field.expression)
                    .is_some_and(|(_, definition)| definition == Definition::Label)
                {
                    let message =
                        "a label below 40B is taken as a distance, not an address; use PERIPH J";
                    self.report(Flag::CUT.at(span(), message));
                }
                (value, true)
            }
            Rule::Jump(location) => match number - self.placed(location).number.get() {
                distance if SHORT_JUMP.contains(&distance) => (Value::absolute(distance), true),
                distance => {
                    return Err(Flag::ADDRESS.at(
                        span(),
                        format!(
                            "a short jump reaches 31 words, and this is {} away",
                            distance.abs()
                        ),
                    ));
                }
            },
        };
        if !fits {
            self.report(Flag::CUT.at(
                span(),
                format!("{number} does not fit {} bits and is cut", field.width),
            ));
        }
        Ok(value)
    }
}
