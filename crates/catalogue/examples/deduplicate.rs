//! Stores every associative table of order 3, and asks the catalogue about them.
//!
//! Run it with `cargo run -p semicat-catalogue --example deduplicate`.

use semicat_catalogue::{Catalogue, Page, Query};
use semicat_core::{Control, Structure, Table};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // `Catalogue::open("mine.db")` would keep them.
    let mut catalogue = Catalogue::in_memory()?;
    let mut associative = 0;
    for code in 0..3u32.pow(9) {
        let table = Table::from_fn(3, |a, b| Some(code / 3u32.pow(3 * a + b) % 3))?;
        if let Ok(structure) = Structure::from_table(&table, &Control::default()) {
            catalogue.insert(&structure)?;
            associative += 1;
        }
    }
    println!("{associative} tables, {} up to isomorphism", catalogue.count(&Query::all())?);

    let query = Query::parse("monoid and not commutative")?;
    for entry in catalogue.query(&query, &Page::default())? {
        println!(
            "{} is a monoid, and not commutative: {:?}",
            entry.id(),
            catalogue.structure(&entry)?.to_table()?
        );
    }
    Ok(())
}
