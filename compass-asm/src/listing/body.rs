//! The statements, each beside its flags and octal.

use super::pages::{Pages, Position};
use super::{Control, Record, octal};
use crate::object::Processor;
use crate::syntax::card::{STATEMENT_COLUMNS, laid_out};
use crate::syntax::name::shown;
use crate::unit::{Content, Emission, Unit};
use crate::value::{PARCEL_BITS, Value, mask};

/// The octal of one listed line, and its location if it starts a word.
#[derive(Clone, Default)]
struct Row {
    location: Option<(Value, bool)>,
    octal: String,
}

/// A statement's bits in one word: where they start and end, their value and their relocation mark.
type Piece = (u32, u32, u64, char);

/// Prints the statements, and gives the place on the pages of each, or of the last listed before it.
pub fn write(unit: &Unit, pages: &mut Pages) -> Vec<Position> {
    let mut emitted: Vec<Vec<&Emission>> = vec![Vec::new(); unit.records.len()];
    for emission in unit.emissions.iter().filter(|emission| {
        matches!(
            emission.content,
            Content::Instruction | Content::Call | Content::Data
        )
    }) {
        emitted[emission.statement].push(emission);
    }
    let mut flags = vec![String::new(); unit.records.len()];
    for (statement, fault) in &unit.faults {
        if !flags[*statement].contains(fault.flag.character()) && flags[*statement].len() < 3 {
            flags[*statement].push(fault.flag.character());
        }
    }
    let is_shown = |index: usize| {
        let record = &unit.records[index];
        let is_generated =
            record.options.has(b'G') && record.options.has(b'L') && !emitted[index].is_empty();
        record.is_listed() || is_generated || !flags[index].is_empty()
    };

    pages.start("");
    let mut positions = Vec::with_capacity(unit.records.len());
    let mut has_title = false;
    for (index, record) in unit.records.iter().enumerate() {
        let is_control = obey(record, &mut has_title, pages);
        if !is_shown(index) || is_control && !record.options.has(b'C') && flags[index].is_empty() {
            positions.push(positions.last().copied().unwrap_or((1, 1)));
            continue;
        }
        // A call whose expansion is not listed shows the first code of it.
        let depth = |index: usize| {
            unit.records[index]
                .expansion
                .as_ref()
                .map_or(0, |(_, depth)| *depth)
        };
        let is_hidden_part = |&other: &usize| {
            !is_shown(other)
                && depth(other) > depth(index)
                && unit.records[other].line.site.call.is_some()
        };
        let mut shown_here = [index]
            .into_iter()
            .chain((index + 1..unit.records.len()).take_while(is_hidden_part));
        let coded = shown_here
            .find(|&other| !emitted[other].is_empty())
            .unwrap_or(index);
        let mut rows = rows(unit, &unit.records[coded], &emitted[coded]);
        rows[0].location = rows[0].location.or(record.location);
        if coded != index || !record.options.has(b'D') {
            rows.truncate(1);
        }
        positions.push(print(unit, record, &flags[index], &rows, pages));
    }
    positions
}

/// Does what a listed TITLE, EJECT or SPACE asks, and tells whether the statement is one.
fn obey(record: &Record, has_title: &mut bool, pages: &mut Pages) -> bool {
    match &record.control {
        None => return false,
        Some(Control::Qualifier(qualifier)) => {
            pages.qualifier = *qualifier;
            return false;
        }
        Some(Control::MainTitle(title)) => (pages.title, *has_title) = (title.to_string(), true),
        Some(Control::Title(_)) if !std::mem::replace(has_title, true) => {}
        Some(Control::Title(title)) => pages.subtitle = title.to_string(),
        Some(Control::Eject | Control::Space { .. }) => {}
    }
    if !record.page_label.is_blank() {
        pages.label = record.page_label;
    }
    match &record.control {
        _ if !record.is_listed() => {}
        Some(Control::Space { blank, needed }) => pages.space((*blank).into(), (*needed).into()),
        Some(Control::Title(title)) if pages.subtitle != **title => {}
        Some(Control::Title(_) | Control::Eject) => pages.eject(),
        _ => {}
    }
    true
}

/// At least one row.
fn rows(unit: &Unit, record: &Record, emissions: &[&Emission]) -> Vec<Row> {
    let Some(first) = emissions.first() else {
        let value = record.value.map(|value| unit.placed(value));
        let octal =
            value.map(|value| format!("{:>20} {}", octal(value), unit.relocation_mark(value)));
        return vec![Row {
            location: record.location,
            octal: octal.unwrap_or_default(),
        }];
    };
    let word_bits = unit.word_bits();
    let mut words: Vec<(Value, Piece)> = Vec::new();
    for emission in emissions {
        let (mut left, mut start, mut word) = (emission.width, emission.used_bits, emission.word);
        while left > 0 {
            let taken = left.min(word_bits - start);
            left -= taken;
            let (address, bits) = (
                unit.address_in(emission.block, word),
                emission.bits >> left & mask(taken),
            );
            match words.last_mut() {
                Some((last, piece)) if *last == address => {
                    *piece = (
                        piece.0,
                        start + taken,
                        piece.2 << taken | bits,
                        piece.3.max(emission.mark),
                    );
                }
                _ => words.push((address, (start, start + taken, bits, emission.mark))),
            }
            (start, word) = (0, word + 1);
        }
    }
    // Under LOC the rows count on from the statement's location, not from its origin.
    let relocated = record.location.filter(|(_, is_relocated)| *is_relocated);
    let first_whole = i64::from(first.word) + i64::from(first.used_bits > 0);
    let location = |address: Value| match relocated {
        Some((at, _)) => (
            Value::relative(
                at.base,
                at.number.get() + address.number.get() - first_whole,
            ),
            true,
        ),
        None => (address, false),
    };
    let row = |words: &[(Value, Piece)]| {
        let (address, (start, end, bits, mark)) = words[0];
        let octal = match unit.processor {
            Processor::Central => {
                let indent = if start.is_multiple_of(PARCEL_BITS) {
                    start / 3
                } else {
                    20 - (60 - start).div_ceil(3)
                } as usize;
                format!(
                    "{:indent$}{bits:0digits$o} {mark}",
                    "",
                    digits = (end - start).div_ceil(3) as usize
                )
            }
            Processor::Peripheral => words
                .iter()
                .map(|(_, (_, end, bits, _))| format!("{:04o} ", bits << (word_bits - end)))
                .collect(),
        };
        Row {
            location: (start == 0).then(|| location(address)),
            octal,
        }
    };
    words
        .chunks(if unit.processor == Processor::Central {
            1
        } else {
            4
        })
        .map(row)
        .collect()
}

fn print(unit: &Unit, record: &Record, flags: &str, rows: &[Row], pages: &mut Pages) -> Position {
    let line = |flags: &str, row: &Row, card: &str| {
        let (location, is_relocated) = row
            .location
            .map_or((String::new(), false), |(at, is_relocated)| {
                (octal(unit.placed(at)), is_relocated)
            });
        format!(
            "{flags:3}{}{location:>6} {:29}{card}",
            if is_relocated { 'L' } else { ' ' },
            row.octal
        )
    };
    let card = |text: &[u8]| match &record.expansion {
        Some((label, depth)) => format!("{:STATEMENT_COLUMNS$} {label:14}{depth:3}", shown(text)),
        None => shown(text),
    };
    let written = laid_out(record.line.site.place().text());
    let is_as_written = record.expansion.is_none()
        && record.line.text.len() <= written.len()
        && record.unedited.is_none();
    let shows_both = record.options.has(b'A');
    if let Some(unedited) = record.unedited.as_ref().filter(|_| shows_both) {
        pages.print(&line("", &Row::default(), &card(unedited)));
    }
    let text = match &record.unedited {
        Some(unedited) if !shows_both && record.expansion.is_none() => card(unedited),
        _ if is_as_written => written,
        _ => card(&record.line.text),
    };
    let position = pages.print(&line(flags, &rows[0], &text));
    rows[1..]
        .iter()
        .for_each(|row| _ = pages.print(&line("", row, "")));
    position
}
