//! The D-classes, as egg-boxes.

use std::io::{self, Write};

use anyhow::Result;
use semicat_core::green::Green;
use semicat_engine::{Element, Engine, Structure};

use super::rees::write_rees_form;
use super::{Align, columns, counted, plain};

const MOST_CLASSES: usize = 40;
const MOST_ROWS: u32 = 16;
const MOST_WIDTH: usize = 110;
const MOST_MEMBERS: usize = 6;

/// Each D-class from the top down, with a star on each idempotent. Large ones are summarised.
pub fn write_d_classes(
    out: &mut dyn Write,
    structure: &Structure,
    label: &dyn Fn(Element) -> String,
    engine: &Engine,
) -> Result<()> {
    let green = structure.semigroup().green_within(engine.control())?;
    let order = structure.semigroup().d_order(engine.control())?;
    let is_real =
        |d: &u32| (green.d_classes()[*d as usize].representative as usize) < structure.order();
    let classes: Vec<u32> = order.top_down().iter().copied().filter(is_real).collect();
    let mut numbers = vec![0; green.d_classes().len()];
    for (number, &d) in (1..).zip(&classes) {
        numbers[d as usize] = number;
    }
    for &d in classes.iter().take(MOST_CLASSES) {
        engine.control().check()?;
        let shape = &green.d_classes()[d as usize];
        let mut facts = vec![format!("{} × {}", shape.rows, shape.columns)];
        let factor = shape
            .is_regular()
            .then(|| engine.principal_factor(structure, shape.representative))
            .transpose()?;
        if let Some(factor) = &factor {
            facts.push(format!("group {}", factor.group_name()));
            facts.push(counted(shape.idempotents.into(), "idempotent", "idempotents"));
        } else {
            facts.push(format!("not regular, H-classes of order {}", shape.h_order));
        }
        let below: Vec<String> = order
            .covers(d)
            .into_iter()
            .filter(is_real)
            .map(|d| format!("D{}", numbers[d as usize]))
            .collect();
        if !below.is_empty() {
            facts.push(format!("above {}", below.join(" ")));
        }
        writeln!(out, "  D{}: {}", numbers[d as usize], facts.join(", "))?;
        write_egg_box(out, green, d, label)?;
        factor.iter().try_for_each(|factor| write_rees_form(out, factor))?;
    }
    if classes.len() > MOST_CLASSES {
        writeln!(
            out,
            "  and {} more; `semicat structure --json` gives them all",
            classes.len() - MOST_CLASSES
        )?;
    }
    Ok(())
}

pub fn write_egg_box(
    out: &mut dyn Write,
    green: &Green,
    d: u32,
    label: &dyn Fn(Element) -> String,
) -> io::Result<()> {
    let egg_box = green.egg_box(d);
    let (rows, columns) = (egg_box.shape().rows, egg_box.shape().columns);
    if rows > MOST_ROWS || columns as usize * 4 > MOST_WIDTH {
        return Ok(());
    }
    let members = |row: u32, column: u32| {
        let cell = egg_box.cell(row, column);
        let starred = |&x: &Element| {
            format!("{}{}", if green.is_idempotent(x) { "*" } else { "" }, plain(&label(x)))
        };
        cell.iter().map(starred).collect::<Vec<_>>().join(" ")
    };
    let star =
        |row: u32, column: u32| egg_box.idempotent(row, column).map_or(" ", |_| "*").to_owned();
    let grid = |cell: &dyn Fn(u32, u32) -> String| -> Vec<Vec<String>> {
        (0..rows).map(|row| (0..columns).map(|column| cell(row, column)).collect()).collect()
    };
    let widest = |cells: &[Vec<String>]| {
        cells.iter().flatten().map(|cell| columns::width(cell)).max().unwrap_or(1)
    };
    let in_full = (egg_box.shape().h_order as usize <= MOST_MEMBERS).then(|| grid(&members));
    let cells = in_full
        .filter(|cells| (widest(cells) + 3) * columns as usize <= MOST_WIDTH)
        .unwrap_or_else(|| grid(&star));

    let width = widest(&cells);
    let rule = |left: char, middle: &str, right: char| {
        format!("    {left}{}{right}", vec!["─".repeat(width + 2); columns as usize].join(middle))
    };
    for (place, row) in cells.iter().enumerate() {
        writeln!(out, "{}", if place == 0 { rule('┌', "┬", '┐') } else { rule('├', "┼", '┤') })?;
        let row: Vec<String> = row.iter().map(|cell| Align::Left.pad(cell, width)).collect();
        writeln!(out, "    │ {} │", row.join(" │ "))?;
    }
    writeln!(out, "{}", rule('└', "┴", '┘'))
}
