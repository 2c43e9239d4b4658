//! The hopper, printer, punch, tapes and disks, each with a lamp that is lit while it works.

use cdc6600::{ChannelId, Cycle};
use deadstart::Installation;
use peripherals::TapeController;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

use super::style::*;
use crate::console::app::App;
use crate::console::number::{counted, grouped};

pub const WIDTH: u16 = 30;
/// Longer than the wait for a card, a line or a turn of the disk.
const GLOW: Cycle = Cycle::from_millis(150);

/// For each channel, the bytes that had crossed it when it was last seen at work, and when that was.
#[derive(Default)]
pub struct Lamps([(u64, Cycle); 12]);

impl Lamps {
    fn is_lit(&mut self, installation: &Installation, channel: u8) -> bool {
        let machine = installation.machine();
        let bytes = ChannelId::new(channel).map_or(0, |channel| machine.channel_bytes(channel));
        let (seen, dark_from) = &mut self.0[usize::from(channel)];
        if bytes != *seen {
            *dark_from = if bytes > *seen {
                machine.now() + GLOW
            } else {
                Cycle::ZERO
            };
            *seen = bytes;
        }
        (*dark_from - GLOW..*dark_from).contains(&machine.now())
    }
}

struct Device {
    channel: u8,
    name: &'static str,
    model: &'static str,
    state: String,
    detail: String,
}

fn devices(installation: &Installation) -> [Device; 6] {
    let device = |channel, name, model, state, detail| Device {
        channel,
        name,
        model,
        state,
        detail,
    };
    let (reader, printer) = (installation.reader(), installation.printer());
    let next_card = reader.hopper().next().map(|card| format!("next: {card}"));
    let units = (0..TapeController::UNITS).filter_map(|unit| installation.tapes().unit(unit));
    let tapes: Vec<_> = units
        .map(|unit| format!("{}/{}", unit.position(), unit.tape().records.len()))
        .collect();
    let first_tape = tapes
        .first()
        .map_or("no reel".into(), |tape| format!("record {tape}"));
    let other_tapes = tapes
        .iter()
        .enumerate()
        .skip(1)
        .map(|(unit, tape)| format!("unit {unit}: {tape}  "));
    let disk = |number: u8, name| {
        let disk = installation.disks()[usize::from(number)];
        let (read, written) = (
            grouped(disk.sectors_read()),
            grouped(disk.sectors_written()),
        );
        let detail = format!("{read} read, {written} written");
        device(
            number,
            name,
            "6603",
            format!("track {:03o}", disk.track()),
            detail,
        )
    };
    [
        device(
            0o12,
            "Hopper",
            "405",
            counted(reader.hopper().len() as u64, "card"),
            next_card.unwrap_or_default(),
        ),
        device(
            0o13,
            "Printer",
            "1612",
            counted(printer.lines_printed(), "line"),
            String::new(),
        ),
        device(
            0o11,
            "Punch",
            "415",
            counted(installation.punch().cards_punched(), "card"),
            String::new(),
        ),
        device(5, "Tape", "607", first_tape, other_tapes.collect()),
        disk(0, "Disk 0"),
        disk(1, "Disk 1"),
    ]
}

fn headline(app: &mut App, device: &Device, model: &str) -> Line<'static> {
    let lamp = match app
        .lamps
        .is_lit(app.pilot.history.installation(), device.channel)
    {
        true => span("● ", WORKING),
        false => span("○ ", RULE),
    };
    let name = span(format!("{:8}", device.name), NAME);
    Line::from(vec![
        lamp,
        name,
        span(model.to_string(), FAINT),
        span(device.state.clone(), PLAIN),
    ])
}

pub fn column(app: &mut App, area: Rect, buffer: &mut Buffer) {
    let lines = devices(app.pilot.history.installation())
        .into_iter()
        .flat_map(|device| {
            let headline = headline(app, &device, &format!("{:5}", device.model));
            [
                headline,
                Line::styled(format!("  {}", device.detail), FAINT),
            ]
        });
    rows(lines, heading("Equipment", "", area, buffer), buffer);
}

/// All six in two rows.
pub fn strip(app: &mut App, area: Rect, buffer: &mut Buffer) {
    let cells = area
        .rows()
        .flat_map(|row| Layout::horizontal([Fill(1); 3]).areas::<3>(row));
    for (device, cell) in devices(app.pilot.history.installation()).iter().zip(cells) {
        rows([headline(app, device, "")], cell, buffer);
    }
}
