//! The 1612 line printer.

use std::mem;

use cdc6600::{Byte, Channel, Cycle, Device, Signal, Status};

use crate::media::codes::external_bcd_character;

const SELECT: u16 = 0o600;
const SPACE_ONE: u16 = 0o601;
const SPACE_TWO: u16 = 0o602;
const SKIP_TO_CHANNEL_7: u16 = 0o603;
const TOP_OF_FORM: u16 = 0o604;
const PRINT: u16 = 0o605;
const SUPPRESS_ADVANCE: u16 = 0o606;
const STATUS: u16 = 0o607;
const CLEAR_FORMAT: u16 = 0o610;
const FORMAT_CHANNEL_1: u16 = 0o611;
const FORMAT_CHANNEL_6: u16 = 0o616;

const READY: Byte = Byte::new(0o4000);

const COLUMNS: usize = 120;
const FORM_LINES: u64 = 66;
/// 1000 lines a minute, with the advance of one line.
const PRINT_TIME: Cycle = Cycle::from_millis(60);
/// Chosen: paper skips at 25 inches a second.
const SKIP_TIME: Cycle = Cycle::from_micros(6_667);

/// A 1612 line printer.
///
/// Its paper is text: a line feed for each advance, a form feed for a new page, and a carriage
/// return before a line that is printed over another.
#[derive(Clone, Debug, Default)]
pub struct LinePrinter {
    paper: String,
    lines_printed: u64,
    line_on_form: u64,
    selected: bool,
    line: String,
    suppress_advance: bool,
    /// Chosen: the format tape has the top of the form in channel 1 and every line in the others.
    eject_after_printing: bool,
    ready_at: Cycle,
    /// A function that waits on the channel for the printer to be ready.
    held: Option<u16>,
}

impl LinePrinter {
    /// What has been printed since the paper was last torn off.
    pub fn paper(&self) -> &str {
        &self.paper
    }

    /// Takes that away.
    pub fn tear_off(&mut self) -> String {
        mem::take(&mut self.paper)
    }

    /// How many lines have been printed in all.
    pub fn lines_printed(&self) -> u64 {
        self.lines_printed
    }

    fn perform(&mut self, function: u16, now: Cycle) {
        self.selected = function == SELECT;
        self.ready_at = now;
        match function {
            SPACE_ONE | SKIP_TO_CHANNEL_7 => self.space(1),
            SPACE_TWO => self.space(2),
            TOP_OF_FORM => self.eject(),
            PRINT => self.print(),
            SUPPRESS_ADVANCE => self.suppress_advance = true,
            CLEAR_FORMAT..=FORMAT_CHANNEL_6 => {
                self.eject_after_printing = function == FORMAT_CHANNEL_1;
            }
            _ => {}
        }
    }

    fn print(&mut self) {
        self.paper.push_str(&self.line);
        self.line.clear();
        self.lines_printed += 1;
        self.ready_at += PRINT_TIME - SKIP_TIME;
        if mem::take(&mut self.suppress_advance) {
            self.paper.push('\r');
            return;
        }
        self.space(1);
        if self.eject_after_printing {
            self.eject();
        }
    }

    fn space(&mut self, lines: u64) {
        self.paper.extend((0..lines).map(|_| '\n'));
        self.line_on_form = (self.line_on_form + lines) % FORM_LINES;
        self.ready_at += SKIP_TIME * lines;
    }

    fn eject(&mut self) {
        self.paper.push('\x0c');
        self.ready_at += SKIP_TIME * (FORM_LINES - mem::take(&mut self.line_on_form));
    }
}

impl Device for LinePrinter {
    fn signal(&mut self, signal: Signal, channel: &mut Channel, now: Cycle) {
        match signal {
            Signal::Function(code) if (SELECT..=FORMAT_CHANNEL_6).contains(&code.bits()) => {
                self.held = Some(code.bits());
            }
            Signal::Filled if self.selected => {
                let character = channel.take().map(Byte::bits).map(external_bcd_character);
                if self.line.len() < COLUMNS {
                    self.line.extend(character);
                }
            }
            Signal::Disconnected => self.held = None,
            Signal::MasterClear => {
                (self.held, self.selected) = (None, false);
                self.line.clear();
            }
            _ => {}
        }
        if let Some(function) = self.held.take_if(|_| now >= self.ready_at) {
            self.perform(function, now);
            channel.disconnect();
        }
    }

    fn wake_at(&self) -> Option<Cycle> {
        self.held.map(|_| self.ready_at)
    }

    fn status(&self, function: Byte, now: Cycle) -> Option<Status> {
        let (value, until) = match now < self.ready_at {
            true => (Byte::ZERO, self.ready_at),
            false => (READY, Cycle::NEVER),
        };
        (function.bits() == STATUS).then_some(Status { value, until })
    }
}
