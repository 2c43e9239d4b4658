//! The monitor, its drivers, the keypunch and the command.

mod files;
mod jobs;
mod support;
mod unit_record;
