//! The date and time as COMPASS writes them.

use std::time::{Duration, SystemTime};

/// An instant in UTC, as `yyyy-mm-ddThh:mm:ssZ`.
#[derive(Clone)]
pub struct Clock(String);

const DAY: u64 = 24 * 60 * 60;
/// The last second of the year 9999.
const LATEST: Duration = Duration::from_secs(253_402_300_799);

impl Clock {
    pub fn at(time: SystemTime) -> Self {
        let time = time.clamp(SystemTime::UNIX_EPOCH, SystemTime::UNIX_EPOCH + LATEST);
        Self(humantime::format_rfc3339_seconds(time).to_string())
    }

    pub fn date(&self) -> String {
        format!(" {}.", self.0[2..10].replace('-', "/"))
    }

    pub fn time(&self) -> String {
        format!(" {}.", self.0[11..19].replace(':', "."))
    }

    /// `yyddd`.
    pub fn ordinal_date(&self) -> String {
        let instant = |text: &str| humantime::parse_rfc3339(text).unwrap_or(SystemTime::UNIX_EPOCH);
        let new_year = instant(&format!("{}-01-01T00:00:00Z", &self.0[..4]));
        let elapsed = instant(&self.0)
            .duration_since(new_year)
            .unwrap_or_default();
        format!("{}{:03}", &self.0[2..4], elapsed.as_secs() / DAY + 1)
    }
}
