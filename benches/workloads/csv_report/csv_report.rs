//! The report with the `csv` crate, used the fast way: one record is reused, and a row allocates nothing.

use std::collections::HashMap;
use std::error::Error;

#[derive(Default)]
struct Totals {
    position: usize,
    sales: u64,
    revenue: f64,
    last_id: i64,
    to_cafe: u64,
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut reader = csv::ReaderBuilder::new().buffer_capacity(64 << 10).from_reader(std::io::stdin().lock());
    let header = reader.headers()?;
    let column = |name| header.iter().position(|found| found == name).ok_or("a column is missing");
    let (id_at, region_at, customer_at) = (column("id")?, column("region")?, column("customer")?);
    let (quantity_at, price_at, discount_at) = (column("quantity")?, column("unit_price")?, column("discount")?);

    let (mut regions, mut row) = (HashMap::<String, Totals>::new(), csv::StringRecord::new());
    while reader.read_record(&mut row)? {
        let quantity: u8 = row[quantity_at].parse()?;
        let discount: u8 = if row[discount_at].is_empty() { 0 } else { row[discount_at].parse()? };
        if !(1..=100).contains(&quantity) || discount > 100 {
            return Err(format!("out of range: {row:?}").into());
        }
        let position = regions.len();
        let totals = match regions.get_mut(&row[region_at]) {
            Some(totals) => totals,
            None => regions.entry(row[region_at].to_owned()).or_insert(Totals { position, ..Totals::default() }),
        };
        totals.sales += 1;
        totals.revenue += row[price_at].parse::<f64>()? * f64::from(quantity) * f64::from(100 - discount) / 100.0;
        totals.last_id = row[id_at].parse()?;
        totals.to_cafe += u64::from(&row[customer_at] == "Café Nord");
    }

    let mut regions: Vec<_> = regions.into_iter().collect();
    regions.sort_by_key(|(_, totals)| totals.position);
    for (region, Totals { sales, revenue, last_id, to_cafe, .. }) in regions {
        println!("{region} {sales} {revenue:.4} {last_id} {to_cafe}");
    }
    Ok(())
}
