//! One D-class, in as much detail as fits: its elements, its groups, the pattern that its groups
//! make, or one corner of that.

use std::collections::VecDeque;

use semicat_core::green::Green;
use semicat_core::{Element, Result};

use super::{Cell, EggBox, Group, Survey};
use crate::pictures::Cells;
use crate::pictures::text::{Text, widest};

/// The order up to which [`Cells::Auto`] lists elements.
const LARGEST_LISTED: usize = 64;
const MOST_LISTED_IN_CELL: u32 = 32;
const MOST_LISTED_ROWS: usize = 32;
const WIDEST_LISTING: f64 = 640.0;
const WIDEST_NAME: f64 = 36.0;

/// Rows and columns.
const LARGEST_WITH_NAMES: (usize, usize) = (7, 12);
const LARGEST_PATTERN: (usize, usize) = (32, 40);
const CORNER: (usize, usize) = (3, 9);

impl Survey<'_> {
    pub(super) fn egg_box(&self, d: u32) -> Result<EggBox> {
        let (class, group) = (self.green.egg_box(d), self.group(d)?);
        let shape = class.shape();
        let [rows, columns] = arranged(self.green, d);
        let fits = |most: (usize, usize)| rows.len() <= most.0 && columns.len() <= most.1;
        let description = Survey::describe(group, shape.h_order);
        let grid = |rows: &[u32], columns: &[u32], lines: &dyn Fn(u32, u32, bool) -> Vec<Text>| {
            let cell = |row: u32, column: u32| {
                let is_group = class.idempotent(row, column).is_some();
                Cell { lines: lines(row, column, is_group), is_group }
            };
            let cells = |&row: &u32| columns.iter().map(|&column| cell(row, column)).collect();
            rows.iter().map(cells).collect::<Vec<Vec<Cell>>>()
        };

        let wants_elements = match self.subject.cells {
            Cells::Auto => self.subject.structure.order() <= LARGEST_LISTED,
            chosen => chosen == Cells::Elements,
        };
        if wants_elements
            && fits((MOST_LISTED_ROWS, MOST_LISTED_ROWS))
            && shape.h_order <= MOST_LISTED_IN_CELL
        {
            let rows =
                grid(&rows, &columns, &|row, column, _| self.listing(class.cell(row, column)));
            let width = widest(rows.iter().flatten().flat_map(|cell| &cell.lines));
            if width * columns.len() as f64 <= WIDEST_LISTING {
                let caption = match group {
                    Group::None | Group::Trivial => Vec::new(),
                    Group::Named(name) => vec![Text::symbol(name)],
                    Group::OfOrder(_) => vec![description],
                };
                return Ok(EggBox { rows, caption, is_pattern: false });
            }
        }

        let name = match group {
            Group::Named(name) => Some(Text::symbol(name)),
            _ => None,
        };
        let name = name.filter(|name| name.width() <= WIDEST_NAME || columns.len() <= 3);
        let is_told = name.is_some() || shape.h_order == 1;
        let mark = name.unwrap_or_else(|| Text::plain("∗"));
        let marked = |_, _, is_group: bool| Vec::from_iter(is_group.then(|| mark.clone()));
        if fits(LARGEST_WITH_NAMES) {
            let caption = Vec::from_iter((!is_told).then_some(description));
            return Ok(EggBox { rows: grid(&rows, &columns, &marked), caption, is_pattern: false });
        }

        let mut caption =
            vec![Text::plain(&format!("{} × {}", shape.rows, shape.columns)), description];
        if shape.is_regular() {
            caption.push(Text::plain(&format!("{} idempotents", shape.idempotents)));
        }
        if fits(LARGEST_PATTERN) {
            let rows = grid(&rows, &columns, &|_, _, _| Vec::new());
            return Ok(EggBox { rows, caption, is_pattern: true });
        }
        let (first_rows, first_columns) = (start_of(&rows, CORNER.0), start_of(&columns, CORNER.1));
        let mut corner = grid(first_rows, first_columns, &marked);
        let dots = |dots: &str| Cell { lines: vec![Text::plain(dots)], is_group: false };
        if first_rows.len() < rows.len() {
            corner.push(first_columns.iter().map(|_| dots("⋮")).collect());
        }
        if first_columns.len() < columns.len() {
            for (place, row) in corner.iter_mut().enumerate() {
                row.push(dots(if place < first_rows.len() { "⋯" } else { "⋱" }));
            }
        }
        Ok(EggBox { rows: corner, caption, is_pattern: false })
    }

    /// The elements of an H-class on a few lines, its starred idempotent first.
    fn listing(&self, members: &[Element]) -> Vec<Text> {
        let mut members = members.to_vec();
        members.sort_by_key(|&x| !self.green.is_idempotent(x));
        let starred = |&x: &Element| {
            let star = if self.green.is_idempotent(x) { "*" } else { "" };
            Text::plain(star).and(self.subject.text(x))
        };
        let lines = members.len().div_ceil(4);
        let line = |members: &[Element]| Text::joined(members.iter().map(starred), ", ");
        members.chunks(members.len().div_ceil(lines)).map(line).collect()
    }
}

/// The first `count`, or all if dots would stand for just one more.
fn start_of(lines: &[u32], count: usize) -> &[u32] {
    if lines.len() > count + 1 { &lines[..count] } else { lines }
}

/// The rows and the columns, in breadth-first order of the graph in which each idempotent joins its
/// row to its column. The groups then lie in blocks along the diagonal, as in Graham's normal form.
fn arranged(green: &Green, d: u32) -> [Vec<u32>; 2] {
    let shape = &green.d_classes()[d as usize];
    let mut neighbours =
        [shape.rows, shape.columns].map(|count| vec![Some(Vec::new()); count as usize]);
    for &e in green.idempotents_of(d) {
        let place = [green.row(e), green.column(e)];
        for side in 0..2 {
            neighbours[side][place[side] as usize].get_or_insert_default().push(place[1 - side]);
        }
    }
    let mut order = [Vec::new(), Vec::new()];
    let starts =
        (0..shape.rows).map(|row| (0, row)).chain((0..shape.columns).map(|column| (1, column)));
    for start in starts {
        let mut pending = VecDeque::from([start]);
        while let Some((side, line)) = pending.pop_front() {
            // Taking a line's neighbours marks it as met.
            if let Some(across) = neighbours[side][line as usize].take() {
                order[side].push(line);
                pending.extend(across.into_iter().map(|next| (1 - side, next)));
            }
        }
    }
    order
}
