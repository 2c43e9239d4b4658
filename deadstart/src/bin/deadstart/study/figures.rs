//! Numbers as reports show them.

use cdc6600::Cycle;

/// With commas between the thousands.
pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// `count` and a noun that takes an s in the plural.
pub fn counted(count: u64, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count),
        if count == 1 { "" } else { "s" }
    )
}

/// Zero if `whole` is.
pub fn ratio(part: u64, whole: u64) -> f64 {
    if whole == 0 {
        0.0
    } else {
        part as f64 / whole as f64
    }
}

pub fn percent(part: u64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * ratio(part, whole))
}

/// The time on a 6600, in a unit that suits it.
pub fn duration(span: Cycle) -> String {
    match span.seconds() {
        seconds @ 1.0.. => format!("{seconds:.3} s"),
        seconds @ 0.001.. => format!("{:.3} ms", seconds * 1e3),
        seconds => format!("{:.1} µs", seconds * 1e6),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_times_scaled() {
        assert_eq!(
            [0, 999, 1000, 12_003_040].map(grouped),
            ["0", "999", "1,000", "12,003,040"]
        );
        let times = [16, 10_000, 25_000_000].map(|cycles| duration(Cycle(cycles)));
        assert_eq!(times, ["1.6 µs", "1.000 ms", "2.500 s"]);
        assert_eq!(percent(1, 0), "0.0%");
    }
}
