//! The maximal subsemigroups that keep whole rows and columns of a regular D-class.
//!
//! The rows kept must be closed under multiplication from outside the class on the left, and the
//! columns on the right. No idempotent may lie in a kept row and a kept column, since the products
//! through it fill the class.

use fixedbitset::FixedBitSet;

use super::{Class, Visit};
use crate::{Element, Result};

/// How elements outside the class move its rows, or its columns.
struct Lines {
    /// For each line, those that it can be moved to, itself included.
    onward: Vec<FixedBitSet>,
    /// For each line, those that can be moved to it.
    backward: Vec<FixedBitSet>,
}

impl Lines {
    fn new(class: &Class, count: u32, moved: impl Fn(u32, usize) -> Option<u32>) -> Result<Lines> {
        let mut pacer = class.control.pacer();
        let mut edges = Vec::new();
        for line in 0..count {
            pacer.step(1 + class.outer_letters.len())?;
            edges.push(Vec::from_iter(class.outer_letters.iter().filter_map(|&a| moved(line, a))));
        }
        let mut onward = vec![FixedBitSet::with_capacity(edges.len()); edges.len()];
        let mut backward = onward.clone();
        for (start, reached) in onward.iter_mut().enumerate() {
            let mut pending = vec![start];
            reached.insert(start);
            while let Some(line) = pending.pop() {
                pacer.step(1 + edges[line].len())?;
                backward[line].insert(start);
                let targets = edges[line].iter().map(|&target| target as usize);
                pending.extend(targets.filter(|&target| !reached.put(target)));
            }
        }
        Ok(Lines { onward, backward })
    }

    /// The largest closed sets of lines other than all and none: each lacks one source component.
    fn largest_closed(&self) -> impl Iterator<Item = FixedBitSet> {
        let leads_source = |&line: &usize| {
            self.backward[line].minimum() == Some(line)
                && self.backward[line].is_subset(&self.onward[line])
        };
        let sources = (0..self.onward.len()).filter(leads_source);
        sources.map(|line| complement(self.backward[line].clone())).filter(|rest| !rest.is_clear())
    }
}

fn complement(mut set: FixedBitSet) -> FixedBitSet {
    set.toggle_range(..);
    set
}

pub(super) fn search(class: &Class, visit: &mut Visit) -> Result<()> {
    let Class { semigroup, green, d, control, .. } = *class;
    let (shape, egg_box, mut pacer) =
        (green.d_classes()[d as usize], green.egg_box(d), control.pacer());
    let (height, width) = (shape.rows as usize, shape.columns as usize);
    control.check_memory(
        (height + width).pow(2) / 4,
        format_args!("a D-class of {height} rows and {width} columns"),
    )?;
    let inside = |x: Element| class.holds(x).then_some(x);
    let rows = Lines::new(class, shape.rows, |i, a| {
        inside(semigroup.left().target(egg_box.cell(i, 0)[0], a)).map(|x| green.row(x))
    })?;
    let columns = Lines::new(class, shape.columns, |j, a| {
        inside(semigroup.right().target(egg_box.cell(0, j)[0], a)).map(|x| green.column(x))
    })?;
    let place = |x: Element| (green.row(x) as usize, green.column(x) as usize);

    // For each row, the columns that can be kept along with it.
    let [no_rows, no_columns] = [height, width].map(FixedBitSet::with_capacity);
    let all_columns = complement(no_columns.clone());
    let mut direct = vec![no_columns.clone(); height];
    for (i, j) in green.idempotents_of(d).iter().map(|&e| place(e)) {
        pacer.step(1 + width / 64)?;
        direct[i].union_with(&columns.backward[j]);
    }
    let mut partners = vec![all_columns.clone(); height];
    for (own, onward) in partners.iter_mut().zip(&rows.onward) {
        control.check()?;
        onward.ones().for_each(|i| own.difference_with(&direct[i]));
    }

    let mut needed: Vec<(usize, usize)> = class.entries.iter().map(|&x| place(x)).collect();
    needed.dedup();
    let mut offer = |rows: &FixedBitSet, columns: &FixedBitSet| {
        let keeps = |(i, j): (usize, usize)| rows[i] || columns[j];
        if !needed.iter().copied().all(keeps) {
            return Ok(());
        }
        visit(&|| green.members(d).iter().copied().filter(|&x| !keeps(place(x))).collect())
    };

    for kept in rows.largest_closed() {
        pacer.step(height * (1 + width / 64))?;
        let mut common = all_columns.clone();
        kept.ones().for_each(|i| common.intersect_with(&partners[i]));
        if common.is_clear() {
            offer(&kept, &no_columns)?;
        }
    }
    for kept in columns.largest_closed() {
        pacer.step(height * (1 + width / 64))?;
        if !partners.iter().any(|allowed| kept.is_subset(allowed)) {
            offer(&no_rows, &kept)?;
        }
    }
    // With both rows and columns, they are the maximal rectangles of `partners`: Close-by-One.
    let mut pending = vec![(no_rows, all_columns, 0)];
    while let Some((kept_rows, kept_columns, first)) = pending.pop() {
        for added in (first..height).filter(|&i| !kept_rows[i]) {
            pacer.step(height * (1 + width / 64))?;
            let mut fewer = kept_columns.clone();
            fewer.intersect_with(&partners[added]);
            let joins = |i: &usize| !kept_rows[*i] && fewer.is_subset(&partners[*i]);
            if !fewer.is_clear() && !(0..added).any(|i| joins(&i)) {
                let mut more = kept_rows.clone();
                more.extend((added..height).filter(joins));
                offer(&more, &fewer)?;
                pending.push((more, fewer, added + 1));
            }
        }
    }
    Ok(())
}
