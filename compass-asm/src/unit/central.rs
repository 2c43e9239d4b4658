//! Central processor instructions, chosen by the shape of their operands.

use super::Unit;
use super::blocks::{Content, Field, Rule};
use super::operands::{Register, Subfield};
use super::operations::Meaning;
use crate::diagnostic::{Fault, Flag, Outcome};
use crate::forms::{self, CentralForm, REGISTERS, Shape};
use crate::syntax::expression::{Element, Expression};
use crate::syntax::name::shown;
use crate::syntax::scanner::Scanner;
use crate::syntax::statement::Statement;
use crate::value::{PARCEL_BITS, Value};

const CONSTANT_BITS: u32 = 18;

struct Instruction {
    mnemonic: [u8; 2],
    /// The number of the register in the operation field.
    result: Option<Expression>,
    subfields: Vec<Subfield>,
}

impl Instruction {
    fn shape(&self) -> Shape {
        let mut shape = self.mnemonic.to_vec();
        for (index, subfield) in self.subfields.iter().enumerate() {
            shape.extend((index > 0).then_some(b','));
            for (index, register) in subfield.registers.iter().enumerate() {
                shape.extend((index > 0 || register.operator != b'+').then_some(register.operator));
                shape.push(register.kind);
            }
            shape.extend((!subfield.expression.elements.is_empty()).then_some(b'Q'));
        }
        shape
    }

    /// What an OPDEF receives: each register's number and each expression, as written.
    fn arguments(&self, text: &[u8]) -> Vec<Vec<u8>> {
        let written = |expression: &Expression| text[expression.span.clone()].to_vec();
        let mut arguments: Vec<_> = self.result.iter().map(written).collect();
        for subfield in &self.subfields {
            arguments.extend(
                subfield
                    .registers
                    .iter()
                    .map(|register| written(&register.number)),
            );
            let piece = |span: &std::ops::Range<usize>| {
                &text[span.start.min(text.len())..span.end.min(text.len())]
            };
            let terms: Vec<u8> = subfield.pieces.iter().flat_map(piece).copied().collect();
            if !terms.is_empty() {
                arguments.push(terms.strip_prefix(b"+").unwrap_or(&terms).to_vec());
            }
        }
        arguments
    }
}

impl Unit<'_> {
    fn shapes_of<'s>(&'s self, mnemonic: &'s [u8]) -> impl Iterator<Item = &'s Shape> {
        let shapes = forms::CENTRAL.keys().chain(self.vocabulary.shapes.keys());
        shapes.filter(move |shape| {
            shape.get(..2) == Some(mnemonic) && self.vocabulary.meaning(shape).is_some()
        })
    }

    /// Whether `text` has the look of a central operation that exists, such as `SA1` or `EQ`.
    pub(super) fn is_mnemonic(&self, text: &[u8]) -> bool {
        let is_well_formed = matches!(
            text,
            [_, _] | [_, _, b',', ..] | [_, b'A' | b'B' | b'X', b'0'..=b'7' | b'.', ..]
        );
        is_well_formed && self.shapes_of(&text[..2]).next().is_some()
    }

    pub(super) fn central_instruction(&mut self, statement: &mut Statement) -> Outcome {
        match self.read_instruction(statement) {
            Ok((instruction, Meaning::Machine(form))) => {
                self.emit_instruction(instruction, form, statement)
            }
            Ok((instruction, Meaning::Macro(definition))) => {
                self.label_call(statement);
                self.expand(&definition, instruction.arguments(statement.scan.text));
            }
            Err(fault) => {
                // Keep the label and a place, so that one mistake makes one message.
                self.place(statement, self.free_bits() < 2 * PARCEL_BITS);
                self.emit(2 * PARCEL_BITS, 0, Content::Instruction, Vec::new());
                return Err(fault);
            }
        }
        Ok(())
    }

    fn read_instruction(&mut self, statement: &mut Statement) -> Outcome<(Instruction, Meaning)> {
        let &[first, second, ..] = statement.operation() else {
            return Err(self.unknown_operation(statement));
        };
        let text = &statement.scan.text[..statement.operation_span.end];
        let mut operation = Scanner {
            text,
            at: statement.operation_span.start + 1,
        };
        let result = self.register(&mut operation)?.map(|(_, number)| number);
        operation.at += usize::from(result.is_none());
        let needs_register = matches!(second, b'A' | b'B' | b'X');
        if needs_register != result.is_some() || !matches!(operation.peek(), b' ' | b',') {
            return Err(self.unknown_operation(statement));
        }
        let mut instruction = Instruction {
            mnemonic: [first, second],
            result,
            subfields: Vec::new(),
        };
        let operands = self.read_subfields(&mut instruction, &mut operation, &mut statement.scan);
        let shape = instruction.shape();
        let meaning = self.vocabulary.meaning(&shape);
        if (operands.is_err() || meaning.is_none()) && !self.is_mnemonic(statement.operation()) {
            return Err(self.unknown_operation(statement));
        }
        operands?;
        if let Some(meaning) = meaning {
            return Ok((instruction, meaning));
        }
        let completed = [&shape[..], if shape.len() > 2 { &b",Q"[..] } else { b"Q" }].concat();
        let meaning = self
            .vocabulary
            .meaning(&completed)
            .ok_or_else(|| self.unknown_shape(&instruction, statement))?;
        self.report_missing(&statement.scan);
        Ok((instruction, meaning))
    }

    /// Subfields may follow the mnemonic after commas, and go on in the variable field.
    fn read_subfields(
        &mut self,
        instruction: &mut Instruction,
        operation: &mut Scanner,
        variable: &mut Scanner,
    ) -> Outcome {
        let radix = self.modes.radix();
        let mut subfields = Vec::new();
        while operation.eat(b',') {
            subfields.push(self.subfield(operation, CONSTANT_BITS, radix)?);
        }
        subfields.push(self.subfield(variable, CONSTANT_BITS, radix)?);
        while variable.eat(b',') {
            subfields.push(self.subfield(variable, CONSTANT_BITS, radix)?);
        }
        subfields.retain(|subfield| !subfield.expression.span.is_empty());
        instruction.subfields = subfields;
        Ok(())
    }

    fn unknown_shape(&self, instruction: &Instruction, statement: &Statement) -> Fault {
        let describe = |shape: &Shape| match &shape[2..] {
            [] => "nothing".into(),
            operand => ["A", "B", "X"]
                .iter()
                .fold(shown(operand), |text, kind| {
                    text.replace(&format!("{kind}Q"), &format!("{kind}+Q"))
                })
                .replace('Q', "K"),
        };
        let mut known: Vec<String> = self
            .shapes_of(&instruction.mnemonic)
            .map(describe)
            .collect();
        known.sort();
        known.dedup();
        let start = instruction
            .subfields
            .first()
            .map_or(statement.operation_span.start, |first| {
                first.expression.span.start
            });
        let end = instruction
            .subfields
            .last()
            .map_or(statement.operation_span.end, |last| {
                last.expression.span.end
            });
        let (operation, found) = (shown(statement.operation()), describe(&instruction.shape()));
        Flag::OPERATION.at(
            start..end,
            format!(
                "{operation} cannot take {found}; it takes one of: {}",
                known.join("  ")
            ),
        )
    }

    fn emit_instruction(
        &mut self,
        instruction: Instruction,
        form: CentralForm,
        statement: &Statement,
    ) {
        let width = if form.is_long {
            2 * PARCEL_BITS
        } else {
            PARCEL_BITS
        };
        self.place(statement, form.forces_before);
        self.complete_parcel();
        if self.free_bits() < width {
            self.force_upper();
        }

        let mut registers = vec![instruction.result];
        let mut fields = Vec::new();
        for Subfield {
            registers: named,
            expression,
            ..
        } in instruction.subfields
        {
            registers.extend(named.into_iter().map(|register| Some(register.number)));
            let (width, rule) = match form.code {
                _ if form.is_long => (CONSTANT_BITS, Rule::Plain),
                CentralForm::NO => (9, Rule::Absolute),
                _ => (6, Rule::ShiftCount),
            };
            if !expression.elements.is_empty() {
                fields.push(Field {
                    low_bit: 0,
                    width,
                    expression,
                    rule,
                });
            }
        }
        registers.resize(REGISTERS, None);
        let mut bits = u64::from(form.code) << (width - 9);
        for (place, register) in (3..).zip(form.registers) {
            let low_bit = width - 3 * place;
            let Some(number) = register.and_then(|register| registers[register].as_ref()) else {
                continue;
            };
            match number.elements[..] {
                [(_, Element::Value(value))] if value.is_absolute() && value.number.0 < 8 => {
                    bits |= value.number.0 << low_bit
                }
                _ => fields.push(Field {
                    low_bit,
                    width: 3,
                    expression: number.clone(),
                    rule: Rule::Absolute,
                }),
            }
        }
        if (0o506..=0o577).contains(&(bits >> (width - 9))) && bits >> (width - 9) & 7 >= 6 {
            self.current_record().usage = 'S';
        }
        let content = if form.code == CentralForm::RJ {
            Content::Call
        } else {
            Content::Instruction
        };
        self.emit(width, bits, content, fields);
        self.blocks[self.block].force_is_pending = form.forces_after;
    }

    /// R=: the shortest instruction that gives a register a value.
    pub(super) fn set_register(&mut self, statement: &mut Statement) -> Outcome {
        let scan = &mut statement.scan;
        let start = scan.at;
        let (kind, number) = self
            .register(scan)?
            .ok_or_else(|| scan.unexpected("a register"))?;
        let target = &scan.text[scan.since(start)];
        scan.expect(b',')?;
        let start = scan.at;
        let mut subfield = self.subfield(scan, CONSTANT_BITS, self.modes.radix())?;
        if scan.text.get(scan.since(start)) == Some(target) {
            self.label_call(statement);
            return Ok(());
        }
        if subfield.registers.is_empty()
            && let Some(registers) = self.as_b_registers(&subfield.expression)
        {
            subfield = Subfield {
                registers,
                ..Subfield::default()
            };
        }
        let instruction = Instruction {
            mnemonic: [b'S', kind],
            result: Some(number),
            subfields: vec![subfield],
        };
        let Some(Meaning::Machine(form)) = self.vocabulary.meaning(&instruction.shape()) else {
            return Err(self.unknown_shape(&instruction, statement));
        };
        self.emit_instruction(instruction, form, statement);
        Ok(())
    }

    /// B registers whose sum is known to be the value of `expression`.
    fn as_b_registers(&mut self, expression: &Expression) -> Option<Vec<Register>> {
        let is_settled = |(_, element): &(u8, Element)| match element {
            Element::Symbol(reference) => self.symbols.find(reference).is_some(),
            element => matches!(element, Element::Value(_)),
        };
        if !expression.elements.iter().all(is_settled) {
            return None;
        }
        let value = self
            .evaluate(expression)
            .ok()
            .filter(|value| value.is_absolute())?;
        let terms: &[(u8, u8)] = match (value.number.get(), self.modes.holds_one) {
            (0, _) if !value.number.is_negative() => &[(b'+', 0)],
            (1, Some(one)) => &[(b'+', one)],
            (2, Some(one)) => &[(b'+', one), (b'+', one)],
            (-1, Some(one)) => &[(b'-', one)],
            _ => return None,
        };
        let register = |&(operator, number): &(u8, u8)| {
            let number = Expression::of(
                Element::Value(Value::bits(number.into())),
                expression.span.clone(),
            );
            Register {
                operator,
                kind: b'B',
                number,
            }
        };
        Some(terms.iter().map(register).collect())
    }
}
