//! What the tests share.

use cdc6600::{Address, Config, Engine, Machine, Word};

pub const ENGINES: [Engine; 3] = [Engine::Tick, Engine::Cycle, Engine::Fast];
pub const START: Address = Address::new(0o100);

pub fn machine(engine: Engine) -> Machine {
    Machine::new(Config {
        engine,
        ..Config::default()
    })
}

pub fn data(name: &str) -> String {
    let path = format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

pub fn octal(digits: &str) -> u64 {
    u64::from_str_radix(digits, 8).unwrap_or_else(|_| panic!("{digits:?} is not octal"))
}

pub fn address(digits: &str) -> Address {
    Address::new(octal(digits) as u32)
}

/// The `address word` lines of an image.
pub fn image(text: &str) -> impl Iterator<Item = (Address, Word)> {
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    lines
        .filter_map(|line| line.split_once(' '))
        .map(|(at, word)| (address(at), Word::new(octal(word))))
}
