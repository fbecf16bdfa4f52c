//! The summary of a diagram with too many D-classes: a box for each level of their order.

use std::collections::BTreeMap;

use semicat_core::Result;

use super::{Cell, Diagram, EggBox, Group, Survey};
use crate::error::counted;
use crate::pictures::text::Text;

const MOST_LEVELS: usize = 15;
const MOST_LINES: usize = 4;

fn classes(count: usize) -> String {
    counted(count, "class", "classes")
}

impl Survey<'_> {
    pub(super) fn levels(&self, all: &[u32], depths: &[u32]) -> Result<Diagram> {
        let mut levels: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for &d in all {
            levels.entry(depths[d as usize]).or_default().push(d);
        }
        let levels: Vec<Vec<u32>> = levels.into_values().collect();
        let skipped = match levels.len() {
            count if count > MOST_LEVELS => MOST_LEVELS / 2..count - MOST_LEVELS / 2,
            _ => 0..0,
        };
        let mut boxes = Vec::new();
        for (depth, level) in levels.iter().enumerate() {
            let lines = if !skipped.contains(&depth) {
                self.census(level)?
            } else if depth == skipped.start {
                let count = levels[skipped.clone()].iter().map(Vec::len).sum();
                vec![Text::plain(&format!(
                    "⋯ {} on {} more levels ⋯",
                    classes(count),
                    skipped.len()
                ))]
            } else {
                continue;
            };
            let rows = vec![vec![Cell { lines, is_group: false }]];
            boxes.push(EggBox { rows, caption: Vec::new(), is_pattern: false });
        }
        let covers = (1..boxes.len()).map(|lower| (lower - 1, lower)).collect();
        let footnote = [
            &format!("{} D-classes, gathered into levels", all.len()),
            "by the longest chain above each",
        ];
        Ok(Diagram { boxes, covers, footnote: footnote.map(Text::plain).to_vec() })
    }

    /// How many classes there are of each shape, the commonest first.
    fn census(&self, level: &[u32]) -> Result<Vec<Text>> {
        let mut counts: BTreeMap<(u32, u32, u32, Group), usize> = BTreeMap::new();
        for &d in level {
            let shape = &self.green.d_classes()[d as usize];
            *counts
                .entry((shape.rows, shape.columns, shape.h_order, self.group(d)?))
                .or_default() += 1;
        }
        let mut counts = Vec::from_iter(counts);
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let listed = if counts.len() > MOST_LINES { MOST_LINES - 1 } else { counts.len() };
        let others: usize = counts.drain(listed..).map(|(_, count)| count).sum();
        let line = |((rows, columns, h_order, group), count)| {
            let shape = format!("{}: {rows} × {columns}, ", classes(count));
            Text::plain(&shape).and(Survey::describe(group, h_order))
        };
        let others =
            (others > 0).then(|| Text::plain(&format!("{} of other shapes", classes(others))));
        Ok(counts.into_iter().map(line).chain(others).collect())
    }
}
