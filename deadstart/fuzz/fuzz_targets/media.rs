//! Any file is refused as a tape, disk, card or panel, or else survives being written again.

#![no_main]

use deadstart::{panel_text, parse_panel};
use peripherals::{Card, Platters, Record, Tape};

fn image(platters: &Platters) -> Vec<u8> {
    let mut image = Vec::new();
    platters.write_image(&mut image).unwrap();
    image
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(tape) = Tape::from_tap(file) {
        for bytes in tape.records.iter().map(Record::bytes) {
            assert_eq!(Record::from_bytes(&bytes).bytes(), bytes);
        }
        assert_eq!(Tape::from_tap(&tape.to_tap()), Ok(tape));
    }
    if let Ok(platters) = Platters::from_image(file) {
        let written = image(&platters);
        assert_eq!(image(&Platters::from_image(&written[..]).unwrap()), written);
    }
    let text = String::from_utf8_lossy(file);
    if let Ok(card) = text.parse::<Card>() {
        assert_eq!(card.to_string().parse(), Ok(card));
    }
    if let Ok(panel) = parse_panel(&text) {
        assert_eq!(parse_panel(&panel_text(&panel)), Ok(panel));
    }
});
