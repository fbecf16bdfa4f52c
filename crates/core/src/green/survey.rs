//! Assembles R- and L-classes into D-classes, and finds their idempotents.

use std::sync::OnceLock;

use super::{Components, DClass, Green};
use crate::{CayleyGraph, Element, Pacer, Result, Semigroup};

const NONE: u32 = u32::MAX;

/// A row or column of a D-class, reached from an earlier one by a generator.
#[derive(Clone, Copy)]
struct Line {
    /// Where the line meets the other line through the class's representative.
    element: Element,
    parent: u32,
    letter: u32,
}

/// Visits each D-class from its least element. By Green's lemma, one R-class meets all its columns
/// and one L-class all its rows.
pub(super) fn survey(
    semigroup: &Semigroup,
    r: Components,
    l: Components,
    pacer: &mut Pacer,
) -> Result<Green> {
    let mut places = vec![(NONE, NONE); r.sizes.len()];
    let mut column_of = vec![NONE; l.sizes.len()];
    let (mut d_classes, mut idempotents) = (Vec::new(), Vec::new());
    let (mut rows, mut columns) = (Vec::new(), Vec::new());
    let mut scratch = Scratch::default();
    let mut h_count = 0;
    for &x in semigroup.shortlex() {
        let (r_class, d) = (r.of[x as usize] as usize, d_classes.len() as u32);
        if places[r_class].0 != NONE {
            continue;
        }
        lines(semigroup.left(), &l, x, &mut rows, |y, row| {
            let place = &mut places[r.of[y as usize] as usize];
            (place.0 == NONE).then(|| *place = (d, row)).is_some()
        });
        lines(semigroup.right(), &r, x, &mut columns, |y, column| {
            let place = &mut column_of[l.of[y as usize] as usize];
            (*place == NONE).then(|| *place = column).is_some()
        });
        pacer.step((rows.len() + columns.len()) * semigroup.generators().len())?;
        let first_idempotent = idempotents.len();
        let h_order = r.sizes[r_class] / columns.len() as u32;
        if r.sizes[r_class] == 1 {
            // With one column, the class is a left-zero semigroup or has no idempotent.
            let fixes = |letter: u32| semigroup.right().target(x, letter as usize) == x;
            if semigroup.letters_backwards(x).all(fixes) {
                idempotents.extend(rows.iter().map(|row| row.element));
            }
        } else {
            let column = |y: Element| match r.of[y as usize] as usize == r_class {
                true => column_of[l.of[y as usize] as usize],
                false => NONE,
            };
            scratch.group_cells(semigroup, &rows, &columns, column, &mut idempotents, pacer)?;
            if h_order > 1 {
                for e in &mut idempotents[first_idempotent..] {
                    pacer.step(h_order as usize)?;
                    *e = semigroup.omega(*e);
                }
            }
        }
        d_classes.push(DClass {
            representative: x,
            rows: rows.len() as u32,
            columns: columns.len() as u32,
            h_order,
            idempotents: (idempotents.len() - first_idempotent) as u32,
            first_idempotent: first_idempotent as u32,
            first_h_class: h_count as u32,
        });
        h_count += rows.len() * columns.len();
    }
    Ok(Green {
        // No edge leaves component 0, so it is a minimal right ideal.
        minimal_ideal: places[0].0,
        r: r.of,
        l: l.of,
        rows: places,
        columns: column_of,
        d_classes,
        h_count,
        idempotents,
        members: OnceLock::new(),
    })
}

/// Walks the component of `x`, keeping the elements that `claim` finds to be on a new line.
fn lines(
    graph: &CayleyGraph,
    components: &Components,
    x: Element,
    lines: &mut Vec<Line>,
    mut claim: impl FnMut(Element, u32) -> bool,
) {
    lines.clear();
    claim(x, 0);
    lines.push(Line { element: x, parent: NONE, letter: NONE });
    let component = components.of[x as usize];
    if components.sizes[component as usize] == 1 {
        return;
    }
    let mut parent = 0;
    while let Some(&Line { element, .. }) = lines.get(parent as usize) {
        for (letter, &element) in (0..).zip(graph.row(element)) {
            if components.of[element as usize] == component && claim(element, lines.len() as u32) {
                lines.push(Line { element, parent, letter });
            }
        }
        parent += 1;
    }
}

#[derive(Default)]
struct Scratch {
    /// For each letter, the column to which it takes each column, if it stays in the D-class.
    action: Vec<u32>,
    is_group: Vec<bool>,
    path: Vec<u32>,
}

impl Scratch {
    /// Appends an element of each H-class that is a group, row after row.
    ///
    /// The cell in the row of y and the column of u is a group exactly when uy stays in the
    /// D-class (Miller and Clifford). So the row of ay follows from that of y: u(ay) = (ua)y.
    fn group_cells(
        &mut self,
        semigroup: &Semigroup,
        rows: &[Line],
        columns: &[Line],
        column_of: impl Fn(Element) -> u32,
        found: &mut Vec<Element>,
        pacer: &mut Pacer,
    ) -> Result<()> {
        let (right, width) = (semigroup.right(), columns.len());
        self.action.resize(right.letters() * width, NONE);
        for (j, column) in columns.iter().enumerate() {
            for (letter, &y) in right.row(column.element).iter().enumerate() {
                self.action[letter * width + j] = column_of(y);
            }
        }
        let action = |letter: u32| &self.action[letter as usize * width..][..width];
        let pull_back = |cells: &mut Vec<bool>, start: usize, letter: u32| {
            for &j in action(letter) {
                cells.push(j != NONE && cells[start + j as usize]);
            }
        };
        let cells = &mut self.is_group;
        cells.clear();
        cells.resize(width, true);
        for letter in semigroup.letters_backwards(rows[0].element) {
            pacer.step(width)?;
            pull_back(cells, 0, letter);
            cells.drain(..width);
            if !cells.contains(&true) {
                return Ok(());
            }
        }
        for row in &rows[1..] {
            pull_back(cells, row.parent as usize * width, row.letter);
        }
        for (row, cells) in rows.iter().zip(cells.chunks_exact(width)) {
            for (column, _) in columns.iter().zip(cells).filter(|&(_, &is_group)| is_group) {
                let upwards =
                    std::iter::successors(Some(column), |line| columns.get(line.parent as usize));
                self.path.clear();
                self.path.extend(upwards.map(|line| line.letter));
                let letters = self.path.iter().rev().skip(1);
                found.push(letters.fold(row.element, |y, &a| right.target(y, a as usize)));
                pacer.step(self.path.len())?;
            }
        }
        Ok(())
    }
}
