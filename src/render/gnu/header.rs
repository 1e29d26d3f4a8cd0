//! Writes the line by which the unified and the context format name a file.

use std::sync::OnceLock;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::patch::quote;
use crate::report::File;

#[derive(Clone, Copy)]
pub(crate) enum TimeForm {
    Iso,
    /// This is the form of C's `ctime`, which the context format uses in the C locale.
    Traditional,
}

/// Returns the file's label, or else its path and its time.
pub(crate) fn header(file: &File, form: TimeForm) -> Vec<u8> {
    if let Some(label) = file.label {
        return label.to_vec();
    }
    let pattern = match form {
        TimeForm::Iso => "%Y-%m-%d %H:%M:%S.%N %z",
        TimeForm::Traditional => "%a %b %e %H:%M:%S %Y",
    };
    let timestamp = Timestamp::try_from(file.modified).unwrap_or(Timestamp::MAX);
    let time = timestamp.to_zoned_datetime(time_zone());
    let mut header = quote::for_gnu(file.path);
    header.extend(format!("\t{}", time.strftime(pattern)).bytes());
    header
}

/// Reads the one zone file by itself: jiff's lookup first lists the whole database, which doubles a
/// small run's time.
fn time_zone() -> TimeZone {
    static ZONE: OnceLock<TimeZone> = OnceLock::new();
    let find = || match std::env::var("TZ") {
        Ok(name) => TimeZone::posix(&name).ok(),
        Err(_) => TimeZone::tzif("local", &std::fs::read("/etc/localtime").ok()?).ok(),
    };
    ZONE.get_or_init(|| find().unwrap_or_else(TimeZone::system))
        .clone()
}
