//! The starred relations from the Cayley graphs. A semigroupoid's sink is alone in its classes.

use std::hash::BuildHasher;

use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::fields::idempotents::{commuting_idempotents, is_regular};
use crate::fields::large::{product, sinks};
use crate::green::{Components, Green};
use crate::{CayleyGraph, Control, Element, Pacer, Result, Semigroup, Structure, UnionFind};

/// R* or L*.
#[derive(Clone, Copy)]
enum Side {
    R,
    L,
}

impl Side {
    /// The graph whose edges lead from a to xa for R*, and to ax for L*.
    fn graph(self, semigroup: &Semigroup) -> &CayleyGraph {
        match self {
            Side::R => semigroup.left(),
            Side::L => semigroup.right(),
        }
    }

    fn unstarred_class(self, green: &Green, x: Element) -> u32 {
        match self {
            Side::R => green.r_class(x),
            Side::L => green.l_class(x),
        }
    }

    fn unstarred_count(self, green: &Green) -> usize {
        match self {
            Side::R => green.r_count(),
            Side::L => green.l_count(),
        }
    }
}

/// The part of a graph that one vertex reaches, numbered breadth first.
struct Orbit {
    vertices: Vec<Element>,
    /// The targets of their edges, by place in `vertices`. Equal lists mean isomorphic orbits.
    edges: Vec<u32>,
    places: Vec<u32>,
}

impl Orbit {
    const OUTSIDE: u32 = u32::MAX;

    fn new(order: usize) -> Orbit {
        Orbit { vertices: Vec::new(), edges: Vec::new(), places: vec![Orbit::OUTSIDE; order] }
    }

    fn walk(
        &mut self,
        semigroup: &Semigroup,
        side: Side,
        root: Element,
        pacer: &mut Pacer,
    ) -> Result<()> {
        self.vertices.drain(..).for_each(|x| self.places[x as usize] = Orbit::OUTSIDE);
        self.edges.clear();
        self.place(root);
        // A table may need thousands of generators, and one line of it tells as much.
        if semigroup.held_table().is_some() {
            for x in semigroup.elements() {
                let place = self.place(match side {
                    Side::R => semigroup.product(x, root),
                    Side::L => semigroup.product(root, x),
                });
                self.edges.push(place);
            }
            return pacer.step(semigroup.order());
        }
        let (graph, mut next) = (side.graph(semigroup), 0);
        while let Some(&x) = self.vertices.get(next) {
            pacer.step(graph.letters())?;
            for &target in graph.row(x) {
                let place = self.place(target);
                self.edges.push(place);
            }
            next += 1;
        }
        Ok(())
    }

    #[inline]
    fn place(&mut self, x: Element) -> u32 {
        let place = &mut self.places[x as usize];
        if *place == Orbit::OUTSIDE {
            *place = self.vertices.len() as u32;
            self.vertices.push(x);
        }
        *place
    }
}

/// For each element, a number below the order that stands for its class.
///
/// a R* b exactly when xa ↦ xb is an isomorphism between their orbits in the left Cayley graph. R*
/// is a left congruence that contains R, so one such map relates many pairs. A hash only picks
/// the orbits to compare. At worst O(|A||S|) for each R-class; in a regular semigroup R* is R.
fn classes(structure: &Structure, side: Side, control: &Control) -> Result<Vec<u32>> {
    let (semigroup, mut pacer) = (structure.semigroup(), control.pacer());
    let (green, graph) = (semigroup.green_within(control)?, side.graph(semigroup));
    let class = |x: Element| side.unstarred_class(green, x);
    let mut joined = UnionFind::new(side.unstarred_count(green));
    if !is_regular(green) {
        control.check_memory(8 * graph.targets().len() + 24 * graph.order(), "comparing orbits")?;
        let [mut orbit, mut other] = [(); 2].map(|()| Orbit::new(graph.order()));
        let mut representatives: FxHashMap<u64, Vec<Element>> = FxHashMap::default();
        // At a root of `joined`: whether its set holds one of the representatives.
        let mut is_placed = vec![false; side.unstarred_count(green)];
        for &a in semigroup.d_order(control)?.top_down().iter().flat_map(|&d| green.members(d)) {
            if std::mem::replace(&mut is_placed[joined.find(class(a)) as usize], true) {
                continue;
            }
            orbit.walk(semigroup, side, a, &mut pacer)?;
            let candidates =
                representatives.entry(FxBuildHasher.hash_one(&orbit.edges)).or_default();
            let mut is_new = true;
            for &b in candidates.iter() {
                other.walk(semigroup, side, b, &mut pacer)?;
                is_new = orbit.edges != other.edges;
                if !is_new {
                    break;
                }
            }
            if is_new {
                candidates.push(a);
                continue;
            }
            for (&xa, &xb) in orbit.vertices.iter().zip(&other.vertices) {
                let roots = [xa, xb].map(|x| joined.find(class(x)));
                joined.union(roots[0], roots[1]);
                is_placed[joined.find(roots[0]) as usize] =
                    roots.iter().any(|&root| is_placed[root as usize]);
            }
        }
    }
    Ok(semigroup.elements().map(|x| joined.find(class(x))).collect())
}

/// The number of distinct labels, not counting that of the sink.
fn count<T: Ord>(structure: &Structure, mut labels: Vec<T>) -> BigUint {
    labels.sort_unstable();
    labels.dedup();
    (labels.len() - sinks(structure)).into()
}

pub(super) fn r_classes(structure: &Structure, control: &Control) -> Result<BigUint> {
    Ok(count(structure, classes(structure, Side::R, control)?))
}

pub(super) fn l_classes(structure: &Structure, control: &Control) -> Result<BigUint> {
    Ok(count(structure, classes(structure, Side::L, control)?))
}

/// The R*-class and the L*-class of each element.
fn cells(structure: &Structure, control: &Control) -> Result<Vec<(u32, u32)>> {
    let rows = classes(structure, Side::R, control)?;
    Ok(rows.into_iter().zip(classes(structure, Side::L, control)?).collect())
}

pub(super) fn h_classes(structure: &Structure, control: &Control) -> Result<BigUint> {
    Ok(count(structure, cells(structure, control)?))
}

/// For each element, the element that stands for its D*-class.
fn d_star(structure: &Structure, control: &Control) -> Result<Vec<Element>> {
    let cells = cells(structure, control)?;
    let mut joined = UnionFind::new(cells.len());
    let [mut rows, mut columns] = [(); 2].map(|()| vec![None; cells.len()]);
    for (x, &(row, column)) in (0..).zip(&cells) {
        joined.union(x, *rows[row as usize].get_or_insert(x));
        joined.union(x, *columns[column as usize].get_or_insert(x));
    }
    Ok(structure.semigroup().elements().map(|x| joined.find(x)).collect())
}

pub(super) fn d_classes(structure: &Structure, control: &Control) -> Result<BigUint> {
    Ok(count(structure, d_star(structure, control)?))
}

/// The strong components of both Cayley graphs together with a cycle through each D*-class.
pub(super) fn j_classes(structure: &Structure, control: &Control) -> Result<BigUint> {
    let semigroup = structure.semigroup();
    let green = semigroup.green_within(control)?;
    if is_regular(green) {
        return Ok((green.d_classes().len() - sinks(structure)).into());
    }
    let mut cycles: Vec<Element> = semigroup.elements().collect();
    for (x, root) in d_star(structure, control)?.into_iter().enumerate() {
        cycles.swap(x, root as usize);
    }
    let letters = 2 * semigroup.generators().len() + 1;
    control.check_memory(4 * letters * semigroup.order(), "the graph of J*")?;
    let edges = semigroup.elements().flat_map(|x| {
        let products = semigroup.right().row(x).iter().chain(semigroup.left().row(x));
        products.copied().chain([cycles[x as usize]])
    });
    let components = Components::new(&CayleyGraph::from_valid_edges(letters, edges.collect()));
    Ok((components.sizes.len() - sinks(structure)).into())
}

/// An idempotent in the class of each element, if every class holds one.
fn idempotents(
    structure: &Structure,
    side: Side,
    control: &Control,
) -> Result<Option<Vec<Element>>> {
    let classes = classes(structure, side, control)?;
    let mut held = vec![None; classes.len()];
    for &e in structure.semigroup().green().idempotents() {
        held[classes[e as usize] as usize] = Some(e);
    }
    Ok(classes.into_iter().map(|class| held[class as usize]).collect())
}

pub(super) fn abundant(structure: &Structure, control: &Control) -> Result<bool> {
    Ok(idempotents(structure, Side::R, control)?.is_some()
        && idempotents(structure, Side::L, control)?.is_some())
}

pub(super) fn adequate(structure: &Structure, control: &Control) -> Result<bool> {
    Ok(commuting_idempotents(structure, control)? && abundant(structure, control)?)
}

/// As R* is a left congruence, xe = (xe)⁺x holds for all x once it holds for the generators.
fn is_ample_on(structure: &Structure, side: Side, control: &Control) -> Result<bool> {
    if !commuting_idempotents(structure, control)? {
        return Ok(false);
    }
    let Some(plus) = idempotents(structure, side, control)? else { return Ok(false) };
    let (semigroup, mut pacer) = (structure.semigroup(), control.pacer());
    for &e in semigroup.green().idempotents() {
        for (&a, &ae) in semigroup.generators().iter().zip(side.graph(semigroup).row(e)) {
            let (x, y) = match side {
                Side::R => (plus[ae as usize], a),
                Side::L => (a, plus[ae as usize]),
            };
            if product(semigroup, x, y, &mut pacer)? != ae {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

pub(super) fn left_ample(structure: &Structure, control: &Control) -> Result<bool> {
    is_ample_on(structure, Side::R, control)
}

pub(super) fn right_ample(structure: &Structure, control: &Control) -> Result<bool> {
    is_ample_on(structure, Side::L, control)
}

pub(super) fn ample(structure: &Structure, control: &Control) -> Result<bool> {
    Ok(left_ample(structure, control)? && right_ample(structure, control)?)
}
