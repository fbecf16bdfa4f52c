//! The grid in which counts of arrow-types are printed.

use std::collections::BTreeSet;
use std::io::{Result, Write};

use semicat_engine::enumerate::{ArrowTypeTable, Census, Size};

use crate::output::Output;
use crate::render::{Align, Columns, grouped};

pub fn write_table(table: &ArrowTypeTable, out: &mut Output) -> Result<()> {
    if out.is_json() {
        return out.json(table);
    }
    write_grid(&table.cells, &|size| table.is_known(size), out)?;
    writeln!(
        out,
        "A row for each number of arrows, a column for each number of objects; ? was not counted."
    )
}

/// A sum is printed only if no cell of its line is unknown, the cells past the grid included.
pub fn write_grid(
    census: &Census,
    is_known: &dyn Fn(Size) -> bool,
    out: &mut Output,
) -> Result<()> {
    let rows: BTreeSet<usize> = census.keys().map(|size| size.arrows).collect();
    let columns: BTreeSet<usize> = census.keys().map(|size| size.objects).collect();
    let sum = |line: &mut dyn Iterator<Item = Size>| {
        let counts =
            line.map(|size| is_known(size).then(|| census.get(&size).copied().unwrap_or(0)));
        counts
            .sum::<Option<u64>>()
            .map_or("?".to_owned(), |sum| if sum == 0 { String::new() } else { grouped(sum) })
    };
    let headings = ["arrows \\ objects".to_owned()]
        .into_iter()
        .chain(columns.iter().map(usize::to_string))
        .chain(["Σ".to_owned()]);
    let mut grid = Columns::new(headings.map(|heading| (heading, Align::Right)));
    for &arrows in &rows {
        let mut cells = vec![arrows.to_string()];
        cells.extend(
            columns.iter().map(|&objects| sum(&mut [Size { arrows, objects }].into_iter())),
        );
        cells.push(sum(&mut (1..=2 * arrows).map(|objects| Size { arrows, objects })));
        grid.row(out, cells)?;
    }
    let sums = columns
        .iter()
        .map(|&objects| sum(&mut (1..=objects * objects).map(|arrows| Size { arrows, objects })));
    grid.row(out, ["Σ".to_owned()].into_iter().chain(sums))?;
    grid.finish(out)
}
