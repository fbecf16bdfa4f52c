//! From a leaf of the search to a form: generators, and the shortlex numbering that they give.

use std::cmp::Reverse;

use super::node::Node;
use super::traits::Tier;
use crate::canonical::Form;
use crate::closure::Closure;
use crate::{CayleyGraph, Control, Element, Kind, Pacer, Result, Table};

/// Up to this order the form is always a table.
const TABLE_ORDER: usize = 256;

/// A right Cayley graph in shortlex order, with the sink, if any, last.
pub(super) struct Numbering {
    letters: usize,
    targets: Vec<Element>,
    /// The number of each given element.
    labels: Vec<Element>,
}

impl Numbering {
    /// The numbering at the leaf whose cells hold the elements in the order of `arrangement`.
    /// O(kn) for k generators.
    pub(super) fn new(node: &Node, arrangement: &[Element], kind: Kind) -> Result<Numbering> {
        let (n, traits) = (node.products.order(), node.traits);
        let mut candidates = arrangement[..n].to_vec();
        candidates.retain(|&x| traits.tier(x) != Tier::Rest);
        // High elements with many powers generate most, which keeps the graph small.
        candidates.sort_by_key(|&x| (traits.depth(x), Reverse(traits.powers.of(x).count())));
        let (mut closure, mut pacer) = (Closure::new(n), node.control.pacer());
        // A table is read where it lies. Otherwise the column of each generator is worked out.
        let (table, mut columns) = (node.products.given.held_table(), Vec::new());
        let times = |columns: &[Vec<Element>], x: Element, letter: usize, a: Element| match table {
            Some(table) => table.row(x)[a as usize].into(),
            None => columns[letter][x as usize],
        };
        for generator in candidates {
            if closure.len() < n && !closure.contains(generator) {
                node.control.check()?;
                // A relation takes as much as four columns. Another numbering may be held too.
                let copies = if table.is_some() { 2 } else { 3 };
                node.make_room(copies * closure.generators().len() / 4)?;
                columns.extend(table.is_none().then(|| node.products.column(generator)));
                closure.add(generator, &mut pacer, |x, letter, a| times(&columns, x, letter, a))?;
            }
        }
        let generators = closure.generators();
        let mut shortlex = Vec::with_capacity(n);
        shortlex.extend_from_slice(generators);

        const UNSEEN: Element = Element::MAX;
        let mut labels = vec![UNSEEN; n];
        for (label, &generator) in (0..).zip(&shortlex) {
            labels[generator as usize] = label;
        }
        if kind == Kind::Semigroupoid {
            labels[n - 1] = n as Element - 1;
        }
        let mut targets = Vec::with_capacity(n * generators.len());
        for next in 0..n {
            // The sink alone is never queued.
            let x = shortlex.get(next).copied().unwrap_or(n as Element - 1);
            pacer.step(generators.len())?;
            for (letter, &a) in generators.iter().enumerate() {
                let product = times(&columns, x, letter, a);
                let label = &mut labels[product as usize];
                if *label == UNSEEN {
                    *label = shortlex.len() as Element;
                    shortlex.push(product);
                }
                targets.push(*label);
            }
        }
        Ok(Numbering { letters: generators.len(), targets, labels })
    }

    /// What decides between leaves with equal traces.
    pub(super) fn certificate(&self) -> (usize, &[Element]) {
        (self.letters, &self.targets)
    }

    /// The form, and the number in it of each given element.
    pub(super) fn into_form(
        mut self,
        kind: Kind,
        control: &Control,
    ) -> Result<(Form, Vec<Element>)> {
        let order = self.labels.len() - usize::from(kind == Kind::Semigroupoid);
        self.labels.truncate(order);
        let right = CayleyGraph::from_valid_edges(self.letters, self.targets);
        let form = if order <= TABLE_ORDER.max(2 * self.letters).min(Table::MAX_ORDER) {
            Form::Table(tabulate(&right, order, &mut control.pacer())?)
        } else {
            Form::Graph { kind, generators: (0..self.letters as Element).collect(), right }
        };
        Ok((form, self.labels))
    }
}

/// The table on the first `order` elements of a graph in shortlex order. O(n²).
fn tabulate(right: &CayleyGraph, order: usize, pacer: &mut Pacer) -> Result<Table> {
    let letters = right.letters();
    // Each later element, as a prefix and a letter.
    let mut steps = Vec::with_capacity(order);
    for (edge, &target) in right.targets().iter().enumerate() {
        if target as usize == letters + steps.len() && (target as usize) < order {
            steps.push((edge / letters, edge % letters));
        }
    }
    let cell = |&xy: &Element| if (xy as usize) < order { xy as u16 } else { Table::UNDEFINED };
    let (mut cells, mut row) = (Vec::with_capacity(order * order), Vec::with_capacity(order));
    for x in 0..order as Element {
        pacer.step(order)?;
        row.clear();
        row.extend_from_slice(right.row(x));
        for &(prefix, letter) in &steps {
            row.push(right.target(row[prefix], letter));
        }
        cells.extend(row.iter().map(cell));
    }
    Ok(Table::from_valid_cells(order, cells))
}
