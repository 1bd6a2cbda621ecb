//! Generated inputs. They are streamed to disk: a large harness would show in its children's peak memory.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

const REGIONS: [&str; 8] = ["north", "south", "east", "west", "coast", "highlands", "islands", "capital"];
const NAMES: [&str; 6] = ["Acme Tools", "Blue Mill", "Café Nord", r#"The \"Dock\""#, "Elm & Oak", "Forge Supplies"];
const TAGS: [&str; 5] = ["\"gift\"", "\"bulk\"", "\"express\"", "\"returning\"", "\"fragile\""];
const CUSTOMERS: [&str; 6] =
    ["Acme Tools", r#""Mill, Blue""#, "Café Nord", r#""The ""Dock""""#, "Elm & Oak", "Forge Supplies"];
const ROUTES: [&str; 6] =
    ["/", "/api/orders/", "/api/customers/", "/static/js/app.min.js?v=", "/search?q=item+", "/img/"];
const STATUSES: [u16; 10] = [200, 200, 200, 200, 200, 200, 301, 304, 404, 503];

/// What a workload reads from standard input.
#[derive(Clone, Copy)]
pub enum Data {
    JsonLines,
    Csv,
    Log,
}

impl Data {
    /// Writes about this many bytes, the same every time.
    pub fn write(self, scratch: &Path, bytes: u64) -> io::Result<PathBuf> {
        type Line = fn(u64, &mut fastrand::Rng) -> String;
        let (name, header, line): (_, _, Line) = match self {
            Self::JsonLines => ("orders.jsonl", "", order),
            Self::Csv => ("sales.csv", "id,date,region,customer,quantity,unit_price,discount,warehouse\n", sale),
            Self::Log => ("access.log", "", request),
        };
        let path = scratch.join(name);
        let mut file = BufWriter::new(File::create(&path)?);
        file.write_all(header.as_bytes())?;
        let mut random = fastrand::Rng::with_seed(1);
        let (mut written, mut id) = (0, 0);
        while written < bytes {
            let line = line(id, &mut random);
            writeln!(file, "{line}")?;
            written += line.len() as u64 + 1;
            id += 1;
        }
        file.flush()?;
        Ok(path)
    }
}

/// One customer in six needs quotes for a comma, and another for quotes of its own.
fn sale(id: u64, random: &mut fastrand::Rng) -> String {
    let date = format!("2025-{:02}-{:02}", random.u8(1..=12), random.u8(1..=28));
    let region = REGIONS[random.usize(..REGIONS.len())];
    let customer = CUSTOMERS[random.usize(..CUSTOMERS.len())];
    let (quantity, cents, warehouse) = (random.u32(1..=100), random.u32(1..50_000), random.u32(1..40));
    let discount = if random.bool() { random.u32(0..60).to_string() } else { String::new() };
    format!("{id},{date},{region},{customer},{quantity},{}.{:02},{discount},{warehouse}", cents / 100, cents % 100)
}

/// A line of a web server's log, or now and then one of another kind.
fn request(id: u64, random: &mut fastrand::Rng) -> String {
    if random.u8(..20) == 0 {
        return format!("worker {} closed an idle connection after {} ms", random.u8(..8), random.u32(..90_000));
    }
    let address = format!("10.{}.{}.{}", random.u8(..), random.u8(..), random.u8(..));
    let time = format!("{:02}/Mar/2025:{:02}:{:02}:{:02}", id / 86_400 % 28 + 1, id / 3600 % 24, id / 60 % 60, id % 60);
    let method = ["GET", "GET", "GET", "POST", "DELETE"][random.usize(..5)];
    let path = format!("{}{}", ROUTES[random.usize(..ROUTES.len())], random.u32(..100_000));
    let (status, bytes) = (STATUSES[random.usize(..STATUSES.len())], random.u32(..200_000));
    format!(r#"{address} - - [{time} +0000] "{method} {path} HTTP/1.1" {status} {bytes}"#)
}

fn order(id: u64, random: &mut fastrand::Rng) -> String {
    let region = REGIONS[random.usize(..REGIONS.len())];
    let name = NAMES[random.usize(..NAMES.len())];
    let (quantity, cents) = (random.u32(1..=100), random.u32(1..50_000));
    let price = format!("{}.{:02}", cents / 100, cents % 100);
    let mut optional = |key: &str, range: std::ops::Range<u32>| {
        if random.bool() { format!(r#","{key}":{}"#, random.u32(range)) } else { String::new() }
    };
    // The report's type does not name `warehouse`, so a reader must skip it.
    let (discount, age, extra) = (optional("discount", 0..60), optional("age", 18..95), optional("warehouse", 1..40));
    let tags = TAGS.iter().copied().filter(|_| random.u8(..3) == 0).collect::<Vec<_>>().join(",");
    let sale = format!(r#""id":{id},"region":"{region}","quantity":{quantity},"price":{price}{discount}"#);
    format!(r#"{{{sale},"customer":{{"name":"{name}"{age}}},"tags":[{tags}]{extra}}}"#)
}

/// Writes a program of `units` numbered copies of `probes/unit.cp`, and gives its path and its number of lines.
pub fn source(scratch: &Path, units: usize) -> io::Result<(PathBuf, usize)> {
    const UNIT: &str = include_str!("../probes/unit.cp");
    let path = scratch.join(format!("source_{units}.cp"));
    let mut file = BufWriter::new(File::create(&path)?);
    for unit in 0..units {
        file.write_all(UNIT.replace("NNN", &unit.to_string()).as_bytes())?;
    }
    file.flush()?;
    Ok((path, units * UNIT.lines().count()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn orders_are_json_with_and_without_their_optional_keys() {
        let mut random = fastrand::Rng::with_seed(1);
        let parse = |id| serde_json::from_str::<serde_json::Value>(&order(id, &mut random)).unwrap();
        let discounted = (0..100).map(parse).filter(|order| order.get("discount").is_some()).count();
        assert!((20..80).contains(&discounted));
    }
}
