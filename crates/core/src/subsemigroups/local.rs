//! The local monoids eSe (Froidure and Pin, §5).

use super::Subsemigroup;
use crate::{CayleyGraph, Control, Element, Error, Result, Structure};

/// The monoid eSe of an idempotent `e`; in a semigroupoid, its defined products.
///
/// Its elements are eS ∩ Se, found in O(|A||S|). Its own Cayley graphs take a product an edge.
pub fn local_monoid(structure: &Structure, e: Element, control: &Control) -> Result<Subsemigroup> {
    if !structure.elements().contains(&e) || structure.product(e, e) != Some(e) {
        return Err(Error::Invalid("a local monoid needs an idempotent".to_owned()));
    }
    let semigroup = structure.semigroup();
    let in_right = reachable(semigroup.right(), e, control)?;
    let in_left = reachable(semigroup.left(), e, control)?;
    let is_local = |&x: &Element| in_right[x as usize] && in_left[x as usize];
    let elements: Vec<Element> = structure.elements().filter(is_local).collect();
    if elements.len() == semigroup.order() {
        return Ok(Subsemigroup { structure: structure.clone(), elements });
    }
    Subsemigroup::generated_by(semigroup, elements, control)
}

fn reachable(graph: &CayleyGraph, start: Element, control: &Control) -> Result<Vec<bool>> {
    let mut pacer = control.pacer();
    let (mut reached, mut stack) = (vec![false; graph.order()], vec![start]);
    reached[start as usize] = true;
    while let Some(x) = stack.pop() {
        pacer.step(graph.letters())?;
        let is_new = |&y: &Element| !std::mem::replace(&mut reached[y as usize], true);
        stack.extend(graph.row(x).iter().copied().filter(is_new));
    }
    Ok(reached)
}

/// One local monoid for each regular D-class, which is every one up to isomorphism. Each is
/// computed when it is asked for.
pub fn local_monoids<'a>(
    structure: &'a Structure,
    control: &'a Control,
) -> impl Iterator<Item = Result<Structure>> + 'a {
    let green = structure.semigroup().green_within(control);
    let stopped = green.clone().err().map(Err);
    let idempotents = green.into_iter().flat_map(|green| {
        (0..green.d_classes().len() as u32).filter_map(|d| green.idempotents_of(d).first())
    });
    let locals = (idempotents.filter(|e| structure.elements().contains(e)))
        .map(|&e| local_monoid(structure, e, control).map(|local| local.structure));
    stopped.into_iter().chain(locals)
}
