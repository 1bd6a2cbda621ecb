//! Generated inputs. They are streamed to disk: a large harness would show in its children's peak memory.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

const REGIONS: [&str; 8] = ["north", "south", "east", "west", "coast", "highlands", "islands", "capital"];
const NAMES: [&str; 6] = ["Acme Tools", "Blue Mill", "Café Nord", r#"The \"Dock\""#, "Elm & Oak", "Forge Supplies"];
const TAGS: [&str; 5] = ["\"gift\"", "\"bulk\"", "\"express\"", "\"returning\"", "\"fragile\""];

/// Writes about `bytes` of orders for `json_report`, one a line, the same every time.
pub fn json_lines(scratch: &Path, bytes: u64) -> io::Result<PathBuf> {
    let path = scratch.join("orders.jsonl");
    let mut file = BufWriter::new(File::create(&path)?);
    let mut random = fastrand::Rng::with_seed(1);
    let (mut written, mut id) = (0, 0);
    while written < bytes {
        let line = order(id, &mut random);
        writeln!(file, "{line}")?;
        written += line.len() as u64 + 1;
        id += 1;
    }
    file.flush()?;
    Ok(path)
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
