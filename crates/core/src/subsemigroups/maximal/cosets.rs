//! The maximal subsemigroups that meet every H-class of a regular D-class.
//!
//! Read the element (i, g, λ) as an edge labelled g from row i to column λ. Such a subsemigroup
//! holds the idempotents, and so with some edges it holds every path along them, in either
//! direction. Its loops at one vertex form a maximal subgroup V. The edges that it must hold fall
//! into connected parts, and it joins each further part to the first by one coset of V.

use fixedbitset::FixedBitSet;

use super::subgroups::maximal_subgroups;
use super::{Class, Visit};
use crate::closure::Closure;
use crate::rees::{Coordinates, Group, ReesForm};
use crate::{Element, Error, Result};

/// A row or, after them, a column.
#[derive(Clone, Copy)]
struct Vertex {
    part: usize,
    /// The label of a path to it from the first vertex of its part.
    path: Element,
}

pub(super) fn search(class: &Class, visit: &mut Visit) -> Result<()> {
    let (shape, mut pacer) = (class.green.d_classes()[class.d as usize], class.control.pacer());
    if shape.h_order == 1 {
        return Ok(());
    }
    let form = ReesForm::of_class(class.semigroup, class.d, class.control)?;
    let base = form.rees().base();
    let group = Group::new(base.semigroup())?;
    let ends = |edge: &Coordinates| [edge.row, shape.rows + edge.column].map(|it| it as usize);

    let edges = forced(class, &form)?;
    let mut around = vec![Vec::new(); (shape.rows + shape.columns) as usize];
    for edge in &edges {
        let [row, column] = ends(edge);
        around[row].push((column, edge.value));
        around[column].push((row, group.inverse(edge.value)));
    }
    let (vertices, parts) = span(&around, &group);
    let mut loops = vec![Vec::new(); parts];
    for edge in &edges {
        pacer.step(16)?;
        let [row, column] = ends(edge).map(|end| vertices[end]);
        loops[row.part].push(label(&group, row.path, edge.value, column.path));
    }
    for labels in &mut loops {
        let mut closure = Closure::new(base.order());
        closure.include(base.semigroup(), labels, &mut pacer)?;
        if closure.len() == base.order() {
            return Ok(());
        }
        *labels = closure.generators().to_vec();
    }

    for subgroup in maximal_subgroups(base, class.control)? {
        let fits = |labels: &[Element], t: Element| {
            labels.iter().all(|&g| subgroup[label(&group, t, g, t) as usize])
        };
        if !fits(&loops[0], group.identity) {
            continue;
        }
        let mut choices = vec![vec![group.identity]];
        let cosets = if parts > 1 { transversal(&subgroup, &group) } else { Vec::new() };
        for labels in &loops[1..] {
            pacer.step(base.order())?;
            choices.push(cosets.iter().copied().filter(|&t| fits(labels, t)).collect());
        }
        let mut chosen = vec![0; parts];
        while choices.iter().all(|cosets| !cosets.is_empty()) {
            visit(&|| {
                let shifted =
                    |it: &Vertex| group.product(choices[it.part][chosen[it.part]], it.path);
                let paths: Vec<Element> = vertices.iter().map(shifted).collect();
                let is_lacking = |edge: Coordinates| {
                    let [from, to] = ends(&edge).map(|end| paths[end]);
                    !subgroup[label(&group, from, edge.value, to) as usize]
                };
                let lacks =
                    |number: Element| form.rees().coordinates(number).is_some_and(is_lacking);
                (0..).zip(form.elements()).filter(|it| lacks(it.0)).map(|it| *it.1).collect()
            })?;
            let Some(part) = (0..parts).find(|&k| chosen[k] + 1 < choices[k].len()) else { break };
            chosen[part] += 1;
            chosen[..part].fill(0);
        }
    }
    Ok(())
}

/// The label of the loop that follows one path, an edge labelled `g`, and another path backwards.
fn label(group: &Group, there: Element, g: Element, back: Element) -> Element {
    group.product(group.product(there, g), group.inverse(back))
}

/// The edges that must be kept. With the products of idempotents and outer letters among them, what
/// is kept is closed under those letters, since xa = x(ea) for an idempotent e in the column of x.
fn forced(class: &Class, form: &ReesForm) -> Result<Vec<Coordinates>> {
    let (semigroup, idempotents) = (class.semigroup, class.green.idempotents_of(class.d));
    let mut forced = FixedBitSet::with_capacity(semigroup.order());
    forced.extend(class.entries.iter().chain(idempotents).map(|&x| x as usize));
    for &letter in &class.outer_letters {
        class.control.check()?;
        let products =
            |&e: &Element| [semigroup.right(), semigroup.left()].map(|it| it.target(e, letter));
        let inside = idempotents.iter().flat_map(products).filter(|&x| class.holds(x));
        forced.extend(inside.map(|x| x as usize));
    }
    let edges: Option<_> = forced.ones().map(|x| form.coordinates(x as Element)).collect();
    edges.ok_or_else(|| Error::FailedCheck("an element has no Rees coordinates".to_owned()))
}

/// A spanning forest, and the number of its trees.
fn span(around: &[Vec<(usize, Element)>], group: &Group) -> (Vec<Vertex>, usize) {
    const UNSEEN: usize = usize::MAX;
    let mut vertices = vec![Vertex { part: UNSEEN, path: group.identity }; around.len()];
    let mut parts = 0;
    for root in 0..around.len() {
        if vertices[root].part != UNSEEN {
            continue;
        }
        vertices[root].part = parts;
        let mut pending = vec![root];
        while let Some(from) = pending.pop() {
            for &(to, g) in &around[from] {
                if vertices[to].part == UNSEEN {
                    vertices[to] =
                        Vertex { part: parts, path: group.product(vertices[from].path, g) };
                    pending.push(to);
                }
            }
        }
        parts += 1;
    }
    (vertices, parts)
}

/// One element t of each coset Vt.
fn transversal(subgroup: &FixedBitSet, group: &Group) -> Vec<Element> {
    let mut covered = FixedBitSet::with_capacity(subgroup.len());
    let is_first = |&t: &Element| {
        let is_first = !covered[t as usize];
        if is_first {
            covered.extend(subgroup.ones().map(|v| group.product(v as Element, t) as usize));
        }
        is_first
    };
    (0..subgroup.len() as Element).filter(is_first).collect()
}
