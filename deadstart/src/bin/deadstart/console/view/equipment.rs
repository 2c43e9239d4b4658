//! The hopper, printer, punch, tapes and disks, each with a lamp that is lit while it works.

use std::ops::Range;

use cdc6600::{ChannelId, Cycle};
use deadstart::Installation;
use peripherals::{Disk, TapeController};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

use super::style::*;
use crate::console::app::App;
use crate::study::figures::{counted, grouped};

pub const WIDTH: u16 = 30;
/// Longer than the wait for a card, a line or a turn of the disk.
const GLOW: Cycle = Cycle::from_millis(150);
const TAPE_CHANNEL: ChannelId = ChannelId::new(5).expect("there are twelve channels");

/// For each device, its work when that was last seen to grow, and the cycles for which it then glows.
#[derive(Default)]
pub struct Lamps([(u64, Range<Cycle>); 6]);

struct Device {
    name: &'static str,
    model: &'static str,
    /// A count that grows while it works.
    work: u64,
    state: String,
    detail: String,
}

fn devices(installation: &Installation) -> [Device; 6] {
    let (reader, [first, second]) = (installation.reader(), installation.disks());
    let next_card = reader.hopper().next().map(|card| format!("next: {card}"));
    let hopper = Device {
        name: "Hopper",
        model: "405",
        work: reader.cards_read(),
        state: counted(reader.hopper().len() as u64, "card"),
        detail: next_card.unwrap_or_default(),
    };
    let output = |name, model, work, noun| Device {
        name,
        model,
        work,
        state: counted(work, noun),
        detail: String::new(),
    };
    [
        hopper,
        output(
            "Printer",
            "1612",
            installation.printer().lines_printed(),
            "line",
        ),
        output("Punch", "415", installation.punch().cards_punched(), "card"),
        tapes(installation),
        disk("Disk 0", first),
        disk("Disk 1", second),
    ]
}

fn tapes(installation: &Installation) -> Device {
    let place = |number| {
        let unit = installation.tapes().unit(number)?;
        Some(format!("{}/{}", unit.position(), unit.tape().records.len()))
    };
    let other = |number| Some(format!("unit {number}: {}  ", place(number)?));
    Device {
        name: "Tape",
        model: "607",
        work: installation.machine().channel_bytes(TAPE_CHANNEL),
        state: place(0).map_or("no reel".into(), |place| format!("record {place}")),
        detail: (1..TapeController::UNITS).filter_map(other).collect(),
    }
}

fn disk(name: &'static str, disk: &Disk) -> Device {
    let (read, written) = (disk.sectors_read(), disk.sectors_written());
    Device {
        name,
        model: "6603",
        work: read + written,
        state: format!("track {:03o}", disk.track()),
        detail: format!("{} read, {} written", grouped(read), grouped(written)),
    }
}

/// Each device with the start of its line: its lamp and its name.
fn with_lamps(app: &mut App) -> impl Iterator<Item = (Line<'static>, Device)> {
    let (now, devices) = (
        app.machine().now(),
        devices(app.pilot.history.installation()),
    );
    app.lamps
        .0
        .iter_mut()
        .zip(devices)
        .map(move |((seen, glow), device)| {
            if device.work > std::mem::replace(seen, device.work) {
                *glow = now..now + GLOW;
            }
            let lamp = if glow.contains(&now) {
                span("● ", WORKING)
            } else {
                span("○ ", RULE)
            };
            (lamp + span(format!("{:8}", device.name), NAME), device)
        })
}

pub fn column(app: &mut App, area: Rect, buffer: &mut Buffer) {
    let lines = with_lamps(app).flat_map(|(name, device)| {
        let headline =
            name + span(format!("{:5}", device.model), FAINT) + span(device.state, PLAIN);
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
    for ((name, device), cell) in with_lamps(app).zip(cells) {
        rows([name + span(device.state, PLAIN)], cell, buffer);
    }
}
