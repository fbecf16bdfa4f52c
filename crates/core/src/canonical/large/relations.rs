//! The tuples of elements by which refinement tells vertices apart.

use super::super::mix::mix;
use super::partition::{Partition, Vertex};
use crate::{Element, Pacer, Result};

/// Two outputs and two links.
pub(super) const TUPLE_BYTES: u64 = 16;

/// Both sides of every tuple are numbered in 32 bits.
pub(super) const MAX_TUPLES: usize = (u32::MAX / 2) as usize;

const NO_LINK: u32 = u32::MAX;

/// What the two outputs of an element x are. The numbers are hashed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    /// Two powers of x.
    Powers = 1,
    /// The R-class and the L-class of x.
    Classes = 2,
    /// qx and xq, for the pivot q.
    Products = 3,
    /// The commutator of x and the pivot q, then x.
    Commutators = 4,
}

struct Relation {
    sort: Sort,
    pivot: Option<Element>,
    /// The elements whose tuples are not omitted, if they are few.
    support: Option<Vec<Element>>,
}

/// A stack of relations, each of which gives every element two outputs.
pub(super) struct Relations {
    order: usize,
    zero: Option<Element>,
    hash_bits: u64,
    relations: Vec<Relation>,
    /// The relations below this one have been through a round.
    seen: usize,
    /// The outputs of each element, relation after relation.
    outputs: Vec<[Vertex; 2]>,
    /// For each vertex, a list of the places in `outputs` that hold it, linked through `links`.
    heads: Vec<u32>,
    links: Vec<[u32; 2]>,
    /// The relation to which each `order` links belong. One whose tuples are all omitted has none.
    linked: Vec<usize>,
    /// The relations below this one have their links.
    next_to_link: usize,
    /// The number of relations whose tuples are all omitted.
    empty: usize,
}

impl Relations {
    pub(super) fn new(
        order: usize,
        vertices: usize,
        zero: Option<Element>,
        hash_bits: u64,
    ) -> Relations {
        Relations {
            order,
            zero,
            hash_bits,
            relations: Vec::new(),
            seen: 0,
            outputs: Vec::new(),
            heads: vec![NO_LINK; vertices],
            links: Vec::new(),
            linked: Vec::new(),
            next_to_link: 0,
            empty: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.relations.len()
    }

    /// The memory taken, in relations with links.
    pub(super) fn load(&self) -> usize {
        self.relations.len() - self.empty / 2
    }

    pub(super) fn reserve(&mut self, relations: usize) {
        self.outputs.reserve_exact(relations * self.order);
    }

    /// The outputs of every element under one relation.
    #[inline]
    pub(super) fn outputs(&self, relation: usize) -> &[[Vertex; 2]] {
        &self.outputs[relation * self.order..][..self.order]
    }

    /// The pivot of a relation that has one.
    pub(super) fn pivot(&self, relation: usize) -> Element {
        self.relations[relation].pivot.expect("the relation has a pivot")
    }

    pub(super) fn push(
        &mut self,
        sort: Sort,
        pivot: Option<Element>,
        outputs: impl Iterator<Item = [Vertex; 2]>,
    ) {
        self.outputs.extend(outputs);
        let support = self.zero.filter(|_| sort == Sort::Products).and_then(|zero| {
            let tuples = (0..).zip(self.outputs(self.relations.len()));
            let kept = tuples.filter(|&(_, &pair)| pair != [zero; 2]).map(|(x, _)| x);
            let limit = self.order / 4;
            Some(kept.take(limit).collect::<Vec<Element>>()).filter(|kept| kept.len() < limit)
        });
        let relation = Relation { sort, pivot, support };
        self.empty += usize::from(relation.is_empty());
        self.relations.push(relation);
    }

    /// Keeps the first `len` relations, all of which have been through a round.
    pub(super) fn truncate(&mut self, len: usize) {
        let tuples = len * self.order;
        while let Some(relation) = self.linked.pop_if(|relation| *relation >= len) {
            let outputs = &self.outputs[relation * self.order..][..self.order];
            let links = self.links.drain(self.linked.len() * self.order..);
            for (outputs, links) in outputs.iter().zip(links).rev() {
                self.heads[outputs[1] as usize] = links[1];
                self.heads[outputs[0] as usize] = links[0];
            }
        }
        self.next_to_link = self.next_to_link.min(len);
        self.empty -= self.relations.iter().skip(len).filter(|it| it.is_empty()).count();
        self.outputs.truncate(tuples);
        self.relations.truncate(len);
        self.seen = len;
    }

    /// Lists the tuples of the first `len` relations under their outputs. Many nodes are cut off
    /// before any round needs that.
    fn link(&mut self, len: usize, pacer: &mut Pacer) -> Result<()> {
        let wanted = len.saturating_sub(self.next_to_link + self.empty);
        self.links.reserve(wanted * self.order);
        for relation in self.next_to_link..len {
            pacer.step(self.order)?;
            self.next_to_link += 1;
            if self.relations[relation].is_empty() {
                continue;
            }
            self.linked.push(relation);
            for outputs in &self.outputs[relation * self.order..][..self.order] {
                let tuple = self.links.len();
                self.links.push(std::array::from_fn(|side| {
                    let head = &mut self.heads[outputs[side] as usize];
                    std::mem::replace(head, (2 * tuple + side) as u32)
                }));
            }
        }
        Ok(())
    }

    /// Signs the vertices of each tuple that is new or holds a fresh vertex, once.
    pub(super) fn sign_live_tuples(
        &mut self,
        partition: &mut Partition,
        pacer: &mut Pacer,
    ) -> Result<()> {
        let seen = std::mem::replace(&mut self.seen, self.relations.len());
        let fresh = partition.fresh().len();
        let few_are_fresh = fresh < self.order / 8;
        for (index, relation) in self.relations.iter().enumerate() {
            let outputs = self.outputs(index);
            let mut signer = self.signer(relation, partition);
            let all_live = index >= seen || relation.has_fresh_pivot(partition);
            pacer.step(if all_live || !few_are_fresh { self.order } else { fresh })?;
            let sign_if_live = |x: Element| {
                let [y, z] = outputs[x as usize];
                if all_live
                    || partition.is_fresh(x)
                    || !few_are_fresh && (partition.is_fresh(y) || partition.is_fresh(z))
                {
                    signer.sign(x, [y, z], partition);
                }
            };
            match &relation.support {
                Some(support) if all_live || support.len() < 8 * fresh => {
                    support.iter().copied().for_each(sign_if_live);
                }
                None if all_live || !few_are_fresh => {
                    (0..self.order as Element).for_each(sign_if_live);
                }
                _ => {
                    for at in 0..fresh {
                        let x = partition.fresh()[at];
                        if let Some(&pair) = outputs.get(x as usize) {
                            signer.sign(x, pair, partition);
                        }
                    }
                }
            }
            signer.finish(partition);
        }
        if few_are_fresh {
            self.link(seen, pacer)?;
            self.sign_by_fresh_outputs(seen, partition, pacer)?;
        }
        Ok(())
    }

    /// Covers the tuples of the first `seen` relations in which only outputs are fresh.
    fn sign_by_fresh_outputs(
        &self,
        seen: usize,
        partition: &mut Partition,
        pacer: &mut Pacer,
    ) -> Result<()> {
        for at in 0..partition.fresh().len() {
            let mut link = self.heads[partition.fresh()[at] as usize];
            while link != NO_LINK {
                pacer.step(1)?;
                let (tuple, side) = (link / 2, link as usize % 2);
                link = self.links[tuple as usize][side];
                let (block, x) = (tuple / self.order as u32, tuple % self.order as u32);
                let index = self.linked[block as usize];
                debug_assert!(index < seen);
                let (relation, pair) = (&self.relations[index], self.outputs(index)[x as usize]);
                let covered = relation.has_fresh_pivot(partition)
                    || partition.is_fresh(x)
                    || side == 1 && partition.is_fresh(pair[0]);
                if !covered {
                    let mut signer = self.signer(relation, partition);
                    signer.sign(x, pair, partition);
                    signer.finish(partition);
                }
            }
        }
        Ok(())
    }

    /// Signs by the products with `pivot`, without keeping them.
    pub(super) fn sign_once(
        &self,
        pivot: Element,
        outputs: impl Iterator<Item = [Vertex; 2]>,
        partition: &mut Partition,
    ) {
        let relation = Relation { sort: Sort::Products, pivot: Some(pivot), support: None };
        let mut signer = self.signer(&relation, partition);
        (0..).zip(outputs).for_each(|(x, pair)| signer.sign(x, pair, partition));
        signer.finish(partition);
    }

    #[inline]
    fn signer(&self, &Relation { sort, pivot, .. }: &Relation, partition: &Partition) -> Signer {
        let colour = pivot.map_or(0, |pivot| partition.colour(pivot));
        let zero = self.zero.filter(|_| sort == Sort::Products);
        Signer {
            pivot: pivot.unwrap_or(Vertex::MAX),
            omitted: [zero.unwrap_or(Vertex::MAX); 2],
            seed: mix(u64::from(colour) << 32 | sort as u64),
            hash_bits: self.hash_bits,
            total: 0,
        }
    }
}

impl Relation {
    fn is_empty(&self) -> bool {
        self.support.as_ref().is_some_and(Vec::is_empty)
    }

    #[inline]
    fn has_fresh_pivot(&self, partition: &Partition) -> bool {
        self.pivot.is_some_and(|pivot| partition.is_fresh(pivot))
    }
}

/// Hashes tuples of one relation. `Vertex::MAX` stands for no vertex.
struct Signer {
    pivot: Vertex,
    /// Products that are zero on both sides follow from the others, and are often most of them.
    omitted: [Vertex; 2],
    seed: u64,
    hash_bits: u64,
    /// The pivot's share, which it receives at the end.
    total: u64,
}

impl Signer {
    #[inline]
    fn sign(&mut self, x: Element, [y, z]: [Vertex; 2], partition: &mut Partition) {
        if [y, z] == self.omitted {
            return;
        }
        let q = self.pivot;
        let equalities = u64::from(x == q)
            | u64::from(y == q) << 1
            | u64::from(z == q) << 2
            | u64::from(y == x) << 3
            | u64::from(z == x) << 4
            | u64::from(y == z) << 5;
        let colour = |vertex: Vertex| u64::from(partition.colour(vertex));
        let input = mix(self.seed ^ (colour(x) << 32 | equalities));
        let hash = mix(input ^ (colour(y) << 32 | colour(z))) & self.hash_bits;
        self.total = self.total.wrapping_add(hash);
        partition.sign(x, hash.rotate_left(16));
        partition.sign(y, hash.rotate_left(32));
        partition.sign(z, hash.rotate_left(48));
    }

    #[inline]
    fn finish(self, partition: &mut Partition) {
        if self.pivot != Vertex::MAX && self.total != 0 {
            partition.sign(self.pivot, self.total);
        }
    }
}
