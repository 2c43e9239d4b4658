//! What each key does.

use std::fs;
use std::time::{Duration, Instant};

use cdc6600::{Address, Cycle, MEMORY_WORDS, Place, PpId};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use peripherals::Console;

use super::app::{App, Focus, Question, Reading, Request, View};
use super::goal::Goal;
use super::history::Input;
use super::names::Location;
use super::term::BETWEEN_ACTIONS;

/// How long a step may take before the next key is looked at. A longer one goes on between frames.
const PROMPTLY: Duration = Duration::from_millis(250);
const PAGE: isize = 16;
pub const PP_WORDS_IN_A_ROW: u16 = 8;

pub fn press(app: &mut App, key: KeyEvent) -> Option<Request> {
    if key.modifiers.contains(KeyModifiers::CONTROL) {
        match (key.code, &mut app.focus) {
            (KeyCode::Char('c'), _) => return Some(Request::Quit),
            (KeyCode::Char('z'), _) => return Some(Request::Suspend),
            (KeyCode::Char('u'), Focus::Prompt(_, text)) => text.clear(),
            (KeyCode::Char('h'), _) => return press(app, KeyCode::Backspace.into()),
            _ => {}
        }
        return None;
    }
    app.notice = None;
    match std::mem::replace(&mut app.focus, Focus::Commands) {
        Focus::Commands => return command(app, key.code),
        Focus::Prompt(question, text) => return edit(app, question, text, key.code),
        Focus::Keyboard => type_on_6612(app, key.code),
        Focus::Help => {}
    }
    None
}

fn command(app: &mut App, key: KeyCode) -> Option<Request> {
    let ask = |question| Focus::Prompt(question, String::new());
    let view = |offset: usize| View::ALL[(app.view as usize + offset) % View::ALL.len()];
    match key {
        KeyCode::Char('q') => return Some(Request::Quit),
        KeyCode::Char('?' | 'h') | KeyCode::F(1) => app.focus = Focus::Help,
        KeyCode::Char(digit @ '1'..='6') => app.show(View::ALL[usize::from(digit as u8 - b'1')]),
        KeyCode::Tab => app.show(view(1)),
        KeyCode::BackTab => app.show(view(View::ALL.len() - 1)),
        KeyCode::Char(' ') if app.pilot.is_moving() => app.pilot.pause(),
        KeyCode::Char(' ' | 'r') => app.pilot.run(),
        KeyCode::Esc => app.pilot.pause(),
        KeyCode::Char('s') => app.pilot.speed = app.pilot.speed.next(),
        KeyCode::Char('+' | '=') => app.pilot.speed = app.pilot.speed.faster(),
        KeyCode::Char('-') => app.pilot.speed = app.pilot.speed.slower(),
        KeyCode::Char(key @ ('c' | 'C' | 'i' | 'I' | 'p' | 'P' | 't' | 'T' | 'R')) => {
            step(app, key)
        }
        KeyCode::Char('b') => app.focus = ask(Question::Break),
        KeyCode::Char('w') => app.focus = ask(Question::Watch),
        KeyCode::Char('m') => app.focus = ask(Question::Memory),
        KeyCode::Char('g') => app.focus = ask(Question::Cycle),
        KeyCode::Char('l') => app.focus = ask(Question::Load),
        KeyCode::Char('x') => {
            app.pilot.marks.clear();
            app.tell("All breakpoints and watches are cleared");
        }
        KeyCode::Char('k') => {
            app.show(View::Operator);
            app.focus = Focus::Keyboard;
        }
        KeyCode::Char('f') => {
            app.reading = match app.reading {
                Reading::Likeliest => Reading::Float,
                Reading::Float => Reading::Integer,
                Reading::Integer => Reading::Code,
                Reading::Code => Reading::Likeliest,
            }
        }
        KeyCode::Up => scroll(app, -1),
        KeyCode::Down => scroll(app, 1),
        KeyCode::PageUp => scroll(app, -PAGE),
        KeyCode::PageDown => scroll(app, PAGE),
        KeyCode::Home if app.view == View::Paper => scroll(app, isize::MIN),
        KeyCode::Home | KeyCode::End => app.scroll = 0,
        KeyCode::Left => pan(app, -1),
        KeyCode::Right => pan(app, 1),
        _ => {}
    }
    None
}

/// A small letter steps forwards, and its capital back.
fn step(app: &mut App, key: char) {
    let now = app.machine().now();
    let (goal, view) = match key.to_ascii_lowercase() {
        'i' => (Some(Goal::Instruction), View::Cpu),
        'p' => (Some(Goal::PpInstruction(app.pp)), View::Barrel),
        't' => {
            let program = app.program().filter(|_| app.layout.is_some());
            let Some(word) = program.and_then(|it| it.address_of(BETWEEN_ACTIONS)) else {
                return app.complain("Only SCHOONSCHIP has terms to step through");
            };
            (Some(Goal::Reach(Place { word, parcel: 0 })), View::Term)
        }
        _ => (None, View::Cpu),
    };
    match (key, goal) {
        ('c', _) => app.pilot.go_to(now + 1),
        ('C', _) => app.pilot.go_to(now - Cycle(1)),
        ('a'..='z', Some(goal)) => app.pilot.step(goal),
        _ => app.pilot.step_back(goal),
    }
    let shows_nothing_of_it = key != 'R' && matches!(app.view, View::Operator | View::Paper);
    app.show(if shows_nothing_of_it { view } else { app.view });
    app.advance(Duration::ZERO, Instant::now() + PROMPTLY);
}

fn scroll(app: &mut App, lines: isize) {
    match (app.view, &mut app.memory) {
        (View::Memory, Location::Central(address)) => {
            let moved = address.index().saturating_add_signed(lines);
            *address = Address::new(moved.min(MEMORY_WORDS - 1) as u32);
        }
        (View::Memory, Location::Peripheral(_, address)) => {
            *address = address.offset((lines as u16).wrapping_mul(PP_WORDS_IN_A_ROW) & 0o7777);
        }
        // Drawing brings it back within what there is to see.
        _ => app.scroll = app.scroll.saturating_add(lines),
    }
}

fn pan(app: &mut App, steps: isize) {
    match app.view {
        View::Barrel | View::Cpu => {
            let number = (app.pp.index() as isize + steps).rem_euclid(10);
            app.pp = PpId::new(number as u8).unwrap_or(app.pp);
            app.scroll = 0;
        }
        _ => app.pan = app.pan.saturating_add_signed(steps),
    }
}

fn type_on_6612(app: &mut App, key: KeyCode) {
    let character = match key {
        KeyCode::Esc => return,
        KeyCode::Enter => Some('\n'),
        KeyCode::Backspace => Some('\x08'),
        KeyCode::Char(character) => Some(character),
        _ => None,
    };
    app.focus = Focus::Keyboard;
    match character.filter(|&character| Console::default().press(character)) {
        Some(character) => {
            app.pilot.history.give(Input::Key(character));
            app.pilot.run();
        }
        None => app.complain("The 6612 has no such key"),
    }
}

fn edit(app: &mut App, question: Question, mut text: String, key: KeyCode) -> Option<Request> {
    match key {
        KeyCode::Esc => return None,
        KeyCode::Enter if question == Question::Load && text.is_empty() => return None,
        KeyCode::Enter if question == Question::Load => return Some(Request::Load(text.into())),
        KeyCode::Enter => match answer(app, question, &text) {
            Ok(()) => return None,
            Err(cause) => app.complain(cause),
        },
        KeyCode::Tab if question == Question::Load => complete(app, &mut text),
        KeyCode::Backspace => drop(text.pop()),
        KeyCode::Char(character) => text.push(character),
        _ => {}
    }
    app.focus = Focus::Prompt(question, text);
    None
}

fn answer(app: &mut App, question: Question, text: &str) -> Result<(), String> {
    match question {
        Question::Break => app.toggle(app.breakpoint(text)?),
        Question::Watch => app.toggle(app.watch(text)?),
        Question::Memory => {
            app.memory = app.names.location(app.machine(), text)?;
            app.show(View::Memory);
        }
        Question::Cycle => {
            let cycle = cycle(&text.replace([',', ' '], ""), app.machine().now());
            app.pilot.go_to(
                cycle.ok_or("expected a cycle such as 1200, +50 or -50, or a time such as 1.5s")?,
            );
        }
        Question::Load => {}
    }
    Ok(())
}

fn cycle(text: &str, now: Cycle) -> Option<Cycle> {
    let amount = text.strip_prefix(['+', '-']).unwrap_or(text);
    let amount = match amount.strip_suffix('s') {
        Some(seconds) => Cycle::from_seconds(seconds.parse().ok().filter(|it: &f64| *it >= 0.0)?),
        None => Cycle(amount.parse().ok()?),
    };
    Some(match text.chars().next()? {
        '+' => now + amount,
        '-' => now - amount,
        _ => amount,
    })
}

/// Extends a path as far as the files that it could mean agree, and lists them.
fn complete(app: &mut App, text: &mut String) {
    let (folder, start) = text.split_at(text.rfind('/').map_or(0, |slash| slash + 1));
    let entries = fs::read_dir(format!("{folder}."))
        .into_iter()
        .flatten()
        .flatten();
    let name = |entry: fs::DirEntry| {
        let slash = if entry.path().is_dir() { "/" } else { "" };
        Some(entry.file_name().into_string().ok()? + slash)
    };
    let is_meant =
        |name: &String| name.starts_with(start) && name.starts_with('.') == start.starts_with('.');
    let mut names: Vec<String> = entries.filter_map(name).filter(is_meant).collect();
    names.sort();
    let (Some(first), Some(last)) = (names.first(), names.last()) else {
        return app.complain("No file's name begins like that");
    };
    let pairs = first.chars().zip(last.chars());
    let shared: String = pairs
        .map_while(|(one, other)| (one == other).then_some(one))
        .collect();
    *text = format!("{folder}{shared}");
    if names.len() > 1 {
        app.tell(names.join("  "));
    }
}
