//! The central processor: registers, stack, scoreboard and banks, in the cycle just run.

use cdc6600::isa::cp::Instruction;
use cdc6600::observe::{Cause, Unit, Wait};
use cdc6600::view::{StackEntry, Stage, UnitView};
use cdc6600::{CpuState, Cycle, Machine, Place};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::source;
use super::style::*;
use crate::console::app::App;
use crate::console::number::likeliest;
use crate::study::figures::counted;

const REGISTER_ROWS: u16 = 9;
const UNIT_ROWS: u16 = 11;
pub const HEIGHT: u16 = REGISTER_ROWS + UNIT_ROWS + 1;
const NARROW: u16 = 46;
const WIDE: u16 = 66;

const JUMPS: std::ops::RangeInclusive<u8> = 0o01..=0o07;
const UNIT_NAMES: [&str; 9] = [
    "Boolean", "Shift", "Add", "Long add", "Mult 1", "Mult 2", "Divide", "Incr 1", "Incr 2",
];

pub fn left_width(area: Rect) -> u16 {
    if area.width >= 120 { WIDE } else { NARROW }
}

pub fn draw(app: &mut App, area: Rect, buffer: &mut Buffer) {
    let (area, foot) = stacked(area, area.height - 1);
    let (left, right) = side_by_side(area, left_width(area));
    let ((left_top, left), (right_top, right)) =
        (stacked(left, REGISTER_ROWS), stacked(right, REGISTER_ROWS));
    let machine = app.machine();
    registers(machine, left_top, buffer);
    stack(machine, right_top, buffer);
    rows([issue(app)], foot, buffer);
    // The banks go under the units if there is room, and else under the source.
    let (units_area, code, banks_area) = match stacked(left, UNIT_ROWS) {
        (units, below) if below.height >= 2 => (units, right, below),
        _ => {
            let (code, below) = stacked(right, right.height - 2);
            (left, code, below)
        }
    };
    units(machine, units_area, buffer);
    banks(machine, banks_area, buffer);
    source::draw(app, None, code, buffer);
}

fn registers(machine: &Machine, area: Rect, buffer: &mut Buffer) {
    let registers = machine.registers();
    let reserved: Vec<String> = machine
        .reservations()
        .iter()
        .map(|(register, _)| register.to_string())
        .collect();
    let cell = |name: String, value: String, is_zero: bool| {
        let (mark, style) = match (reserved.contains(&name), is_zero) {
            (true, _) => ('*', WAITING),
            (_, true) => (' ', FAINT),
            _ => (' ', PLAIN),
        };
        [span(name, NAME), span(format!("{mark}{value}  "), style)]
    };
    let line = |n: usize| {
        let (x, a, b) = (registers.x[n], registers.a[n], registers.b[n]);
        let mut line = Line::from_iter(cell(format!("X{n}"), x.to_string(), x.bits() == 0));
        if area.width >= WIDE {
            let number = if x.bits() == 0 {
                String::new()
            } else {
                likeliest(x)
            };
            line.push_span(span(format!("{number:20}"), FAINT));
        }
        line.extend(cell(format!("A{n}"), a.to_string(), a.bits() == 0));
        line.extend(cell(format!("B{n}"), b.to_string(), b.bits() == 0));
        line
    };
    let remark = format!(
        "P {}  RA {}  FL {}",
        registers.p, registers.ra, registers.fl
    );
    rows(
        (0..8).map(line),
        heading("Registers", &remark, area, buffer),
        buffer,
    );
}

fn stack(machine: &Machine, area: Rect, buffer: &mut Buffer) {
    let at = machine.issue_state().map(|(place, _)| place);
    let (entries, area) = (
        machine.stack(),
        heading("Instruction stack", "", area, buffer),
    );
    let line = |entry: &StackEntry| {
        let is_at = at.is_some_and(|place| place.word == entry.address);
        let mark = span(if is_at { "►" } else { " " }, TITLE);
        let mut line = Line::from(vec![mark, span(entry.address.to_string(), NAME)]);
        let Some(word) = entry.word else {
            return line + span(" being fetched", WAITING);
        };
        let mut code = Vec::new();
        for (parcel, instruction) in Instruction::in_word(word) {
            let is_at = at
                == Some(Place {
                    word: entry.address,
                    parcel,
                });
            let parcels = parcel..(parcel + instruction.parcels()).min(4);
            let octal = parcels
                .map(|parcel| format!("{:05o}", word.field(45 - 15 * u32::from(parcel), 15)));
            let octal = octal.collect::<Vec<_>>().join(" ");
            line.extend([
                span(" ", PLAIN),
                span(octal, if is_at { CHOSEN } else { PLAIN }),
            ]);
            code.push(span(
                format!("  {instruction}"),
                if is_at { STRONG } else { FAINT },
            ));
        }
        if area.width > 50 {
            line.extend(code);
        }
        line
    };
    let current = entries
        .iter()
        .position(|entry| at.is_some_and(|at| at.word == entry.address));
    let skip = (current.unwrap_or_default() + 1).saturating_sub(area.height.into());
    rows(entries.iter().skip(skip).map(line), area, buffer);
}

fn units(machine: &Machine, area: Rect, buffer: &mut Buffer) {
    let is_wide = area.width >= WIDE;
    let line = |name: &str, work: Option<(Instruction, Vec<Span<'static>>)>| match work {
        None => Line::from(vec![span(format!("{name:9}"), FAINT), span("·", RULE)]),
        Some((instruction, state)) => {
            let head = [
                span(format!("{name:9}"), NAME),
                span(format!("{:15} ", instruction.to_string()), PLAIN),
            ];
            head.into_iter().chain(state).collect()
        }
    };
    let others = Unit::ALL.into_iter().zip(UNIT_NAMES).map(|(unit, name)| {
        let entry = machine.unit(unit);
        line(
            name,
            entry.map(|entry| (entry.issued.instruction, progress(&entry, is_wide))),
        )
    });
    let lines = [line("Branch", branch(machine))].into_iter().chain(others);
    rows(lines, heading("Scoreboard", "", area, buffer), buffer);
}

fn progress(entry: &UnitView, is_wide: bool) -> Vec<Span<'static>> {
    const BAR: usize = 10;
    let list = |registers: &[_]| {
        registers
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let text = match (entry.stage, entry.wait.map(|wait| wait.cause)) {
        (Stage::Working(left), _) => {
            let time = usize::from(entry.issued.instruction.form().time)
                .max(left.into())
                .max(1);
            let (length, done) = (time.min(BAR), time - usize::from(left));
            let done = done * length / time;
            let (full, empty) = ("━".repeat(done), "┄".repeat(length - done));
            return vec![
                span(full, WORKING),
                span(empty, FAINT),
                span(format!(" {left} to go"), WORKING),
            ];
        }
        (Stage::Delivered, _) if entry.writes.is_empty() => return vec![span("done", WORKING)],
        (Stage::Delivered, _) => {
            return vec![span(format!("delivers {}", list(&entry.writes)), WORKING)];
        }
        (Stage::Waiting, _) if !entry.awaits.is_empty() => {
            format!("waits for {}", list(&entry.awaits))
        }
        (Stage::Waiting, None) => "about to start".into(),
        (Stage::Holding, None) => "has its result".into(),
        (_, Some(Cause::Trunk)) => "waits for the trunk".into(),
        (_, Some(cause)) => cause.to_string(),
    };
    let mut spans = vec![span(text, WAITING)];
    spans.extend(entry.wait.filter(|_| is_wide).and_then(blame));
    spans
}

fn blame(wait: Wait) -> Option<Span<'static>> {
    Some(span(format!(" ← {}", wait.culprit?.instruction), FAINT))
}

fn at_issue(machine: &Machine) -> Option<(Place, Instruction, Wait)> {
    let (place, wait) = machine.issue_state()?;
    let stacked = machine
        .stack()
        .into_iter()
        .find(|entry| entry.address == place.word);
    let stored = || machine.read(machine.registers().ra.offset(place.word.bits()));
    let word = stacked.and_then(|entry| entry.word).unwrap_or_else(stored);
    Some((place, Instruction::decode(word, place.parcel), wait))
}

/// The branch unit holds issue while it works, so its state is that of issue.
fn branch(machine: &Machine) -> Option<(Instruction, Vec<Span<'static>>)> {
    let (_, instruction, Wait { cause, .. }) = at_issue(machine)?;
    let state = match cause {
        Cause::JumpNotTaken => span("not taken", WORKING),
        Cause::JumpInStack => span("in the stack", WORKING),
        Cause::JumpOutOfStack => span("out of the stack", WORKING),
        Cause::Fetch | Cause::Finishing => return None,
        _ if JUMPS.contains(&instruction.opcode) => span("not yet decided", WAITING),
        _ => return None,
    };
    Some((instruction, vec![state]))
}

fn issue(app: &App) -> Line<'static> {
    let (machine, title) = (app.machine(), span("Issue    ", TITLE));
    let Some((_, instruction, wait)) = at_issue(machine) else {
        let cycles = counted(machine.stats().cpu_cycles.0, "cycle");
        let state = match machine.cpu_state() {
            CpuState::ErrorExit(exit) => span(format!("error exit: {}", exit.conditions), TROUBLE),
            CpuState::Running => span("exchange jump", WAITING),
            CpuState::Stopped => span(format!("the CPU is stopped, after {cycles} of work"), FAINT),
        };
        return title + state;
    };
    let (cause, style) = match wait.cause {
        _ if machine.now() == Cycle::ZERO => ("about to begin".into(), FAINT),
        Cause::Issuing => (wait.cause.to_string(), WORKING),
        cause => (cause.to_string(), WAITING),
    };
    let spans = [
        title,
        span(format!("{:15} ", instruction.to_string()), STRONG),
        span(cause, style),
    ];
    spans.into_iter().chain(blame(wait)).collect()
}

/// A column for each bank, as high as the time for which it stays busy.
fn banks(machine: &Machine, area: Rect, buffer: &mut Buffer) {
    const LEVELS: [&str; 8] = ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
    let banks = machine.banks();
    let busy = banks.iter().filter(|&&left| left > Cycle::ZERO).count();
    let area = heading(
        "Banks",
        &format!("{busy} of {} busy", banks.len()),
        area,
        buffer,
    );
    let width = if banks.len() * 2 <= area.width.into() {
        2
    } else {
        1
    };
    let column = |left: &Cycle| match left.0 as usize {
        0 => span(format!("{:width$}", "·"), RULE),
        left => span(format!("{:width$}", LEVELS[(left - 1).min(7)]), WAITING),
    };
    let numbers: String = (0..banks.len())
        .step_by(8)
        .map(|bank| format!("{bank:<0$o}", 8 * width))
        .collect();
    rows(
        [
            banks.iter().map(column).collect(),
            Line::styled(numbers, FAINT),
        ],
        area,
        buffer,
    );
}
