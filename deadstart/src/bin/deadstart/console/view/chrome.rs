//! The lines that every view has: the tabs, the state of the run, and the keys.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Paragraph, Widget, Wrap};

use super::style::*;
use crate::console::app::{App, Focus, Notice, Question, View};
use crate::console::goal::Goal;
use crate::study::figures::{counted, grouped};

const TABS: [&str; 6] = ["Operator", "CPU", "Barrel", "Memory", "Term", "Paper"];
const LONGEST_NOTICE: usize = 4;

pub fn tabs(app: &App, area: Rect, buffer: &mut Buffer) {
    let mut line = Line::from(span("CDC 6600 ", STRONG));
    for (number, (view, name)) in (1..).zip(View::ALL.into_iter().zip(TABS)) {
        match view == app.view {
            true => line.push_span(span(format!(" {number} {name} "), CHOSEN)),
            false => line.extend([
                span(format!(" {number} "), TITLE),
                span(format!("{name} "), PLAIN),
            ]),
        }
    }
    let (tabs, rest) = side_by_side(area, line.width() as u16);
    line.render(tabs, buffer);
    let mut title = printable(&app.title);
    if let Some((cut, _)) = title.char_indices().nth(rest.width.into()) {
        title.truncate(cut);
        title.pop();
        title.push('…');
    }
    Line::styled(title, FAINT)
        .right_aligned()
        .render(rest, buffer);
}

pub fn status(app: &App, area: Rect, buffer: &mut Buffer) {
    let (pilot, now) = (&app.pilot, app.machine().now());
    let state = match () {
        () if pilot.is_running() => span("► running", WORKING),
        () if pilot.is_searching() => span("◄ seeking", WAITING),
        () if pilot.is_moving() => span("► seeking", WAITING),
        () => span("■ paused ", WAITING),
    };
    let line = Line::from(vec![
        state,
        span(format!("  {}  ", pilot.speed), FAINT),
        span("cycle ", FAINT),
        span(grouped(now.0), STRONG),
    ]);
    let (left, rest) = side_by_side(area, line.width() as u16 + 1);
    line.render(left, buffer);
    let notice = app.notice.as_ref().map(|notice| match notice {
        Notice::News(text) => Line::styled(printable(text), STRONG),
        Notice::Trouble(text) => Line::styled(printable(text), TROUBLE),
    });
    match notice {
        Some(notice) if notice.width() <= rest.width.into() => notice.render(rest, buffer),
        notice => {
            summary(app).render(rest, buffer);
            notice
                .into_iter()
                .for_each(|notice| above(notice, area, buffer));
        }
    }
}

/// A long notice covers the foot of the view, until the next key.
fn above(notice: Line, status: Rect, buffer: &mut Buffer) {
    let height = notice.width().div_ceil(usize::from(status.width) - 8);
    let height = height.min(LONGEST_NOTICE) as u16;
    let area = Rect {
        y: status.y - height,
        height,
        ..status
    };
    Clear.render(area, buffer);
    Paragraph::new(notice)
        .wrap(Wrap { trim: true })
        .render(area, buffer);
}

/// The marks if there are any, or else the counts.
fn summary(app: &App) -> Line<'_> {
    let mut line = Line::default();
    for mark in &app.pilot.marks {
        let name = printable(&mark.name);
        line.extend(match mark.goals[..] {
            [Goal::Write(at)] => {
                let value = app.machine().read(at).bits();
                [
                    span("◆ ", TROUBLE),
                    span(format!("{name} = {value:o}  "), PLAIN),
                ]
            }
            _ => [span("● ", TROUBLE), span(format!("{name}  "), PLAIN)],
        });
    }
    if app.pilot.marks.is_empty() {
        let (stats, seconds) = (app.machine().stats(), app.machine().now().seconds());
        let instructions = counted(stats.cpu_instructions, "instruction");
        line.push_span(span(format!("{seconds:.3} s  {instructions}"), FAINT));
    }
    line
}

pub fn keys(app: &App, area: Rect, buffer: &mut Buffer) {
    let go = (
        "space",
        if app.pilot.is_moving() {
            "pause"
        } else {
            "run"
        },
    );
    let (cycle, instruction) = (("c/C", "cycle"), ("i/I", "instr"));
    let (pp, term) = (("p/P", "PP instr"), ("t/T", "term"));
    let (stop, watch, speed, load) = (
        ("b", "break"),
        ("w", "watch"),
        ("s", "speed"),
        ("l", "load"),
    );
    let (back, pace, go_to) = (("R", "run back"), ("+/-", "pace"), ("g", "go to"));
    let own: &[_] = match (&app.focus, app.view) {
        (Focus::Prompt(question, text), _) => return prompt(*question, text, area, buffer),
        (Focus::Keyboard, _) => {
            let keys = [
                ("Typing", "goes to the 6612's keyboard"),
                ("Esc", "ends that"),
            ];
            return legend(&keys).render(area, buffer);
        }
        (Focus::Help, _) => return legend(&[("Any key", "goes back")]).render(area, buffer),
        (_, View::Operator) => &[
            go,
            speed,
            ("k", "keyboard"),
            load,
            instruction,
            stop,
            pace,
            back,
        ],
        (_, View::Cpu) => &[
            go,
            cycle,
            instruction,
            stop,
            watch,
            speed,
            back,
            pp,
            go_to,
            pace,
            load,
        ],
        (_, View::Barrel) => &[go, ("←→", "PP"), pp, cycle, stop, speed, back, go_to, pace],
        (_, View::Memory) => &[
            go,
            ("m", "address"),
            ("f", "format"),
            ("↑↓", "move"),
            watch,
            instruction,
            back,
        ],
        (_, View::Term) => &[go, term, instruction, stop, speed, back, go_to, load],
        (_, View::Paper) => &[go, ("↑↓←→", "move"), ("Home/End", "ends"), load, speed],
    };
    let always = [("?", "help"), ("q", "quit")];
    let shown = (0..=own.len())
        .rev()
        .map(|count| legend(&[&own[..count], &always].concat()));
    let mut fitting = shown.filter(|line| line.width() <= usize::from(area.width) + 2);
    fitting.next().unwrap_or_default().render(area, buffer);
}

fn legend(keys: &[(&'static str, &'static str)]) -> Line<'static> {
    let spans = keys
        .iter()
        .flat_map(|(key, what)| [span(*key, TITLE), span(format!(" {what}  "), PLAIN)]);
    spans.collect()
}

fn prompt(question: Question, text: &str, area: Rect, buffer: &mut Buffer) {
    let (label, hint) = match question {
        Question::Break => (
            "Break at ",
            "NAME, FILE:LINE, :LINE, octal or pp0 NAME; Enter alone: here",
        ),
        Question::Watch => ("Watch ", "NAME, NAME+3, an octal address, or @absolute"),
        Question::Memory => (
            "Show memory at ",
            "NAME, an octal address, @absolute or pp0 NAME",
        ),
        Question::Cycle => ("Go to cycle ", "1200, +50, -50 or 1.5s; 0 is the deadstart"),
        Question::Load => ("Load ", "a deck or a program; Tab completes, Esc cancels"),
    };
    let room = usize::from(area.width) - label.len() - 1;
    let end: String = text
        .chars()
        .skip(text.chars().count().saturating_sub(room))
        .collect();
    let hint = if text.is_empty() { hint } else { "" };
    let spans = [
        span(label, TITLE),
        span(printable(&end), PLAIN),
        span(" ", CHOSEN),
        span(format!(" {hint}"), FAINT),
    ];
    Line::from_iter(spans).render(area, buffer);
}
