//! `std:time`: times as seconds since 1970, and their text.
//!
//! Named zones come from the copy of the IANA database that is built in, so they are the same on every machine.

use std::time::Duration;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_runtime::heap::{require_room, room_to_copy};
use counterpoint_runtime::native::{Context, Made, Permission, Record, Str};
use counterpoint_runtime::{Failure, Outcome, natives, write_float};
use jiff::civil::{DateTime, Time};
use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, Zoned};

/// The calendar, with its weekdays, repeats after this long. The library's times stop about a day short of each end of its
/// years, so we work on those a cycle nearer.
const CYCLE_YEARS: i16 = 400;
const CYCLE_SECONDS: f64 = 146_097.0 * 86_400.0;
const LAST_YEAR: i16 = 9999;

/// A time in a zone, `years` after the one that `zoned` shows.
struct Moment {
    zoned: Zoned,
    years: i16,
}

natives!(
    /// The time now, by the system's clock, which may be set back. To measure how long something takes, use `clock`.
    #[native("now(): float", External(&[]))]
    fn now() -> f64 {
        seconds_of(Timestamp::now())
    }

    /// Waits for this many seconds. Ctrl-C and `--timeout` cut the wait short.
    #[native("sleep(seconds: float): void", External(&[]))]
    fn sleep(cx: &mut Context, seconds: f64) -> Outcome<()> {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Failure::bad_argument(format!("`sleep` cannot wait for {} seconds.", shown(seconds))));
        }
        cx.sleep(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
    }

    /// The time that a text names, or `null` if it names none. Without a `strftime` format it is ISO 8601, with `T` or a
    /// space, and the time of day and the offset may be left out. `zone` applies if the text has no offset.
    #[native("parse_time(text: str, $format?: str, $zone: str ?= \"UTC\"): float?", External(&[]))]
    fn parse_time(cx: &mut Context, text: &str, format: Option<&str>, zone: &str) -> Outcome<Option<f64>> {
        room_to_copy(format.into_iter().chain([text]))?;
        let (text, zone) = (text.trim(), zone_named(cx, zone)?);
        let time = format.map_or_else(|| parse_iso(text, &zone), |format| parse_formatted(text, format.trim(), &zone));
        if let (None, Some(format)) = (time, format) {
            check_readable(format)?;
        }
        Ok(time)
    }

    /// The text of a time in a zone, by a `strftime` format.
    #[native("format_time(time: float, format: str, $zone: str ?= \"UTC\"): str", External(&[]))]
    fn format_time<'h>(cx: &mut Context<'h>, time: f64, format: &str, zone: &str) -> Outcome<Str<'h>> {
        room_to_format(format)?;
        let at = moment(time, zone_named(cx, zone)?)?;
        cx.text(&formatted(&at, format).map_err(|error| bad_format(format, &error))?)
    }

    /// The date and the time of day in a zone. Monday is weekday 1.
    #[native(
        "calendar(time: float, $zone: str ?= \"UTC\"): [year: int, month: 1 ... 12, day: 1 ... 31, hour: 0 ... 23, \
         minute: 0 ... 59, second: 0 ... 59, weekday: 1 ... 7]",
        External(&[]),
    )]
    fn calendar<'h>(cx: &mut Context<'h>, time: f64, zone: &str) -> Outcome<Made<'h>> {
        let Moment { zoned: at, years } = moment(time, zone_named(cx, zone)?)?;
        let [month, day, hour, minute, second, weekday] =
            [at.month(), at.day(), at.hour(), at.minute(), at.second(), at.weekday().to_monday_one_offset()]
                .map(i64::from);
        let keys = ["year", "month", "day", "hour", "minute", "second", "weekday"];
        cx.make(Record(keys, (i64::from(at.year() + years), month, day, hour, minute, second, weekday)))
    }
);

fn seconds_of(time: Timestamp) -> f64 {
    time.as_second() as f64 + f64::from(time.subsec_nanosecond()) / 1e9
}

/// A float holds today's times to a quarter of a microsecond, so finer digits are noise, and are rounded away.
fn timestamp(time: f64) -> Option<Timestamp> {
    let microseconds = (time.floor() as i64).checked_mul(1_000_000).filter(|_| time.is_finite());
    let microseconds = microseconds.and_then(|whole| whole.checked_add(((time - time.floor()) * 1e6).round() as i64));
    Timestamp::from_microsecond(microseconds?).ok()
}

fn moment(time: f64, zone: TimeZone) -> Outcome<Moment> {
    let cycles = if timestamp(time).is_some() { 0 } else { time.signum() as i16 };
    let (years, shifted) = (cycles * CYCLE_YEARS, timestamp(time - f64::from(cycles) * CYCLE_SECONDS));
    let moment = shifted.map(|shifted| Moment { zoned: shifted.to_zoned(zone), years });
    moment.filter(|moment| (moment.zoned.year() + years).abs() <= LAST_YEAR).ok_or_else(|| {
        let message = format!("{} is not a time between the years -9999 and 9999.", shown(time));
        Failure::hinted(Code::Panic, message, "A time is in seconds since 1970; divide milliseconds by 1000.")
    })
}

fn zone_named(cx: &mut Context, name: &str) -> Outcome<TimeZone> {
    room_to_copy([name])?;
    match name {
        "UTC" => Ok(TimeZone::UTC),
        // `TZ` may name it. As for the C library, a machine that names no zone is on UTC.
        "local" => cx.require(Permission::Env).map(|()| TimeZone::try_system().unwrap_or(TimeZone::UTC)),
        _ => TimeZone::get(name).map_err(|_| {
            let hint = "Give an IANA name, such as \"Europe/Paris\", or \"local\".";
            Failure::hinted(Code::Panic, format!("{name:?} is not the name of a time zone."), hint)
        }),
    }
}

fn parse_iso(text: &str, zone: &TimeZone) -> Option<f64> {
    let pieces = Pieces::parse(text).ok()?;
    let civil = pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight()));
    instant(civil, pieces.to_numeric_offset(), pieces.to_time_zone().ok()?.as_ref().unwrap_or(zone))
}

fn parse_formatted(text: &str, format: &str, zone: &TimeZone) -> Option<f64> {
    // As in C, the name of a month or a day may be short or in full.
    let respelt = |[month, day]: [&str; 2]| {
        let respell =
            |piece: &str| piece.replace("%b", month).replace("%B", month).replace("%a", day).replace("%A", day);
        let other = format.split("%%").map(respell).collect::<Vec<_>>().join("%%");
        (other != format).then(|| BrokenDownTime::parse(other, text).ok())?
    };
    let spellings = [["%b", "%a"], ["%B", "%a"], ["%b", "%A"], ["%B", "%A"]];
    let mut parts = BrokenDownTime::parse(format, text).ok().or_else(|| spellings.into_iter().find_map(respelt))?;
    if let Some(timestamp) = parts.timestamp() {
        return Some(seconds_of(timestamp));
    }
    // "25" is far more likely to be short for 2025 than to mean the first century.
    let is_cut_short = |year: i16| (0..1000).contains(&year) && !text.contains(&format!("{year:04}"));
    if parts.year().is_some_and(is_cut_short) && !format.contains("%-Y") && !format.contains("%_Y") {
        return None;
    }
    // What the format leaves out of the date is taken from 1 January 1970, but a leap day from the first year that has one.
    if parts.iso_week_year().is_none() {
        let is_leap_day = (parts.month(), parts.day()) == (Some(2), Some(29)) || parts.day_of_year() == Some(366);
        parts.set_year(parts.year().or(Some(if is_leap_day { 1972 } else { 1970 }))).ok()?;
        if parts.day_of_year().is_none() && parts.sunday_based_week().or(parts.monday_based_week()).is_none() {
            parts.set_month(parts.month().or(Some(1))).ok()?;
            parts.set_day(parts.day().or(Some(1))).ok()?;
            parts.set_weekday(None);
        }
    }
    let named = parts.iana_time_zone().map(TimeZone::get).transpose().ok()?;
    instant(parts.to_datetime().ok()?, parts.offset(), named.as_ref().unwrap_or(zone))
}

/// Of a time that the clocks show twice, this is the first; one that they skip is read by the offset before the change.
fn instant(civil: DateTime, offset: Option<Offset>, zone: &TimeZone) -> Option<f64> {
    let cycles = civil.year() / LAST_YEAR;
    let civil = civil.with().year(civil.year() - cycles * CYCLE_YEARS).build().ok()?;
    let shifted = offset.map_or_else(|| zone.to_timestamp(civil), |offset| offset.to_timestamp(civil)).ok()?;
    Some(seconds_of(shifted) + f64::from(cycles) * CYCLE_SECONDS)
}

fn formatted(time: &Moment, format: &str) -> Result<String, jiff::Error> {
    let mut parts = BrokenDownTime::from(&time.zoned);
    if time.years != 0 {
        parts.set_year(Some(time.zoned.year() + time.years))?;
        parts.set_timestamp(None);
    }
    parts.to_string_with_config(&Config::new().custom(PosixCustom::new()), format)
}

/// A directive can be padded to 255 bytes, in a buffer that doubles.
fn room_to_format(format: &str) -> Outcome<()> {
    room_to_copy([format]).and_then(|()| require_room(512 * format.matches('%').count()))
}

/// A format that cannot read what it writes fits no text, which is the program's mistake and not the data's.
fn check_readable(format: &str) -> Outcome<()> {
    room_to_format(format)?;
    // Each part of this time has two digits.
    let sample = moment(1_322_056_000.0, TimeZone::UTC)?;
    let read = formatted(&sample, format).and_then(|text| BrokenDownTime::parse(format, text));
    read.map(drop).map_err(|error| bad_format(format, &error))
}

fn bad_format(format: &str, error: &jiff::Error) -> Box<Failure> {
    Failure::bad_argument(format!("The format {format:?} cannot be used: {error}."))
}

fn shown(number: f64) -> String {
    let mut text = String::new();
    write_float(&mut text, number);
    text
}
