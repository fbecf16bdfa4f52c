//! The nodes of the search tree. The tree is part of the canonical form's definition.

use super::cliques::{self, Digraph};
use super::partition::Partition;
use super::products::Products;
use super::relations::{Relations, Sort};
use super::target::{self, Branching, Target};
use super::traits::{Tier, Traits};
use super::{TASK, actions, check_memory};
use crate::closure::Closure;
use crate::{Control, Element, Result};

/// The root looks once at the products with all essential elements if there are no more than this.
const CENSUS_PRODUCTS: u64 = 1 << 23;

/// Commutators refine groups up to this order. Each costs a product of two arbitrary elements.
const COMMUTATOR_GROUP_ORDER: usize = 1 << 16;

/// All that is needed to return to a node from below.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    depth: usize,
    branchings: usize,
    trace: usize,
    splits: usize,
    relations: usize,
    pivots: usize,
    singletons: usize,
}

/// The current node, which moves down by [`choose`](Self::choose) and up by
/// [`rewind`](Self::rewind).
pub(super) struct Node<'a> {
    pub(super) products: &'a Products<'a>,
    pub(super) traits: &'a Traits<'a>,
    pub(super) control: &'a Control,
    pub(super) partition: Partition,
    /// The elements chosen on the way here.
    pub(super) path: Vec<Element>,
    /// A hash from each round of refinement on the way here.
    pub(super) trace: Vec<u64>,
    relations: Relations,
    /// The subsemigroup that the pivots generate, and each pivot's place in `relations`.
    closure: Closure,
    pivot_relations: Vec<usize>,
    /// The partition starts with this many singletons.
    singletons: usize,
    branchings: Vec<Branching>,
    hash_bits: u64,
    visited: u64,
}

impl<'a> Node<'a> {
    pub(super) fn root(
        products: &'a Products<'a>,
        traits: &'a Traits<'a>,
        control: &'a Control,
        hash_bits: u64,
    ) -> Result<Node<'a>> {
        let (n, vertices) = (products.order(), traits.vertices());
        let mut node = Node {
            products,
            traits,
            control,
            partition: traits.first_partition(hash_bits),
            path: Vec::new(),
            trace: Vec::new(),
            relations: Relations::new(n, vertices, traits.zero(), hash_bits),
            closure: Closure::new(n),
            pivot_relations: Vec::new(),
            singletons: 0,
            branchings: Vec::new(),
            hash_bits,
            visited: 0,
        };
        node.count_singletons();
        if !node.is_leaf() {
            node.refine_root()?;
        }
        node.trace.clear();
        Ok(node)
    }

    fn refine_root(&mut self) -> Result<()> {
        let (traits, elements) = (self.traits, self.products.given.elements());
        let in_tier = |wanted: fn(Tier) -> bool| -> Vec<Element> {
            elements.clone().filter(|&x| wanted(traits.tier(x))).collect()
        };
        let standing = in_tier(|tier| tier == Tier::Standing);
        let others = in_tier(|tier| matches!(tier, Tier::Essential { .. }));
        self.make_room(2 + standing.len())?;
        self.relations.reserve(2 + standing.len());
        self.relations.push(
            Sort::Powers,
            None,
            elements.clone().map(|x| traits.powers.of(x).images),
        );
        self.relations.push(Sort::Classes, None, elements.clone().map(|x| traits.classes(x)));
        for &pivot in &standing {
            self.control.check()?;
            self.add_pivot(pivot);
        }
        self.refine(&mut |_| true)?;
        if self.singletons < standing.len() && standing.len() <= cliques::MAX_VERTICES {
            self.count_cliques(&standing)?;
        }
        if self.is_leaf() || others.is_empty() {
            return Ok(());
        }
        if (standing.len() + others.len()) as u64 * elements.len() as u64 <= CENSUS_PRODUCTS {
            for &pivot in &others {
                self.control.check()?;
                self.relations.sign_once(pivot, self.products_with(pivot), &mut self.partition);
            }
        } else {
            actions::sign(self, self.hash_bits)?;
        }
        self.partition.split();
        self.refine(&mut |_| true).map(drop)
    }

    /// Refines by the graph in which standing pivots are joined if their product stays above the
    /// minimal ideal.
    fn count_cliques(&mut self, standing: &[Element]) -> Result<()> {
        let graph = Digraph::sparser(standing.len(), |q, x| {
            let [qx, _] = self.relations.outputs(self.pivot_relations[q])[standing[x] as usize];
            !self.traits.in_minimal_ideal(qx)
        });
        for (&x, signature) in
            standing.iter().zip(graph.signatures(self.control)?.unwrap_or_default())
        {
            self.partition.sign(x, signature & self.hash_bits);
        }
        self.partition.split();
        self.refine(&mut |_| true).map(drop)
    }

    /// Frees what only the search needs.
    pub(super) fn end_search(&mut self) {
        self.relations = Relations::new(0, 0, None, self.hash_bits);
    }

    /// Fails unless there is memory for this many more relations.
    pub(super) fn make_room(&self, more_relations: usize) -> Result<()> {
        let n = self.products.order();
        check_memory(
            self.products.given,
            (self.relations.load() + more_relations).saturating_mul(n),
            self.control,
        )
    }

    fn products_with(&self, pivot: Element) -> impl Iterator<Item = [Element; 2]> + use<> {
        let (row, column) = (self.products.row(pivot), self.products.column(pivot));
        row.into_iter().zip(column).map(|(qx, xq)| [qx, xq])
    }

    fn add_pivot(&mut self, pivot: Element) {
        self.pivot_relations.push(self.relations.len());
        self.relations.push(Sort::Products, Some(pivot), self.products_with(pivot));
    }

    /// Nilpotent groups look alike until commutators show: x⁻¹q⁻¹xq is (qx)⁻¹(xq).
    fn add_commutators(&mut self, pivot: Element) {
        let traits = self.traits;
        if !traits.group_order(pivot).is_some_and(|n| (2..=COMMUTATOR_GROUP_ORDER).contains(&n)) {
            return;
        }
        let commutator = |(x, &[qx, xq]): (Element, &[Element; 2])| {
            let inside = traits.share_h_class(x, pivot);
            [if inside { self.products.product(traits.powers.of(qx).inverse, xq) } else { x }, x]
        };
        let products = self.relations.outputs(self.relations.len() - 1);
        let outputs: Vec<[Element; 2]> = (0..).zip(products).map(commutator).collect();
        self.relations.push(Sort::Commutators, Some(pivot), outputs.into_iter());
    }

    fn count_singletons(&mut self) {
        self.singletons = self.partition.skip_singletons(self.singletons);
    }

    /// Whether every element has a cell of its own.
    pub(super) fn is_leaf(&self) -> bool {
        self.singletons >= self.products.order()
    }

    /// Runs rounds until nothing splits. Gives up, returning false, once `wanted` rejects the trace.
    fn refine(&mut self, wanted: &mut dyn FnMut(&[u64]) -> bool) -> Result<bool> {
        self.count_singletons();
        while !self.is_leaf() {
            self.control.check()?;
            self.relations.sign_live_tuples(&mut self.partition, &mut self.control.pacer())?;
            self.trace.push(self.partition.digest() & self.hash_bits);
            if !wanted(&self.trace) {
                return Ok(false);
            }
            self.partition.split();
            self.count_singletons();
            if self.partition.fresh().is_empty() {
                break;
            }
        }
        Ok(true)
    }

    /// Moves to the child that singles out `x`, of the cell `target`. `wanted` sees the trace each
    /// time it grows; if it says no, this returns false and the node is fit only for rewinding.
    pub(super) fn choose(
        &mut self,
        target: &Target,
        x: Element,
        wanted: &mut dyn FnMut(&[u64]) -> bool,
    ) -> Result<bool> {
        self.visited += 1;
        self.control.report(TASK, self.visited, None)?;
        self.path.push(x);
        self.branchings.extend(target.branching);
        self.partition.sign(x, 1);
        self.partition.split();
        if self.traits.tier(x) != Tier::Standing {
            self.make_room(2)?;
            self.add_pivot(x);
            self.add_commutators(x);
        }
        self.refine(wanted)
    }

    /// The cell whose elements are the children of this node, which must be no leaf.
    pub(super) fn target(&mut self) -> Result<Target> {
        self.update_closure()?;
        Ok(target::select(&self.partition, self.traits, &self.closure, &self.branchings))
    }

    fn update_closure(&mut self) -> Result<()> {
        if !self.traits.has_essential_tier() {
            return Ok(());
        }
        let mut pacer = self.control.pacer();
        while let Some(&index) = self.pivot_relations.get(self.closure.generators().len()) {
            let (relations, indices) = (&self.relations, &self.pivot_relations);
            let times =
                |x: Element, pivot: usize, _| relations.outputs(indices[pivot])[x as usize][1];
            self.closure.add(relations.pivot(index), &mut pacer, times)?;
        }
        Ok(())
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            depth: self.path.len(),
            branchings: self.branchings.len(),
            trace: self.trace.len(),
            splits: self.partition.splits(),
            relations: self.relations.len(),
            pivots: self.pivot_relations.len(),
            singletons: self.singletons,
        }
    }

    pub(super) fn rewind(&mut self, mark: Mark) {
        self.branchings.truncate(mark.branchings);
        self.path.truncate(mark.depth);
        self.trace.truncate(mark.trace);
        self.partition.rewind(mark.splits);
        self.relations.truncate(mark.relations);
        self.pivot_relations.truncate(mark.pivots);
        self.closure.truncate(mark.pivots);
        self.singletons = mark.singletons;
    }
}
