//! The radical, generating sets, subsemigroups and syntactic preorders.

use semicat_core::invariants::smallest_generating_set;
use semicat_core::preorder::Preorder;
use semicat_core::subsemigroups::{group_radical, subsemigroups};
use serde::{Serialize, Serializer};

use super::Study;
use crate::algebra::derived::regular_action;
use crate::algebra::values::native;
use crate::algebra::{Attempt, Class, List, Shown, Subset};
use crate::{Control, Description, Element, Result, Structure};

/// A smallest generating set, as a semigroup. Both fields are absent if the budget ran out.
#[doc = example!(
    "let report = engine.structure(&engine.input(\"T(3)\")?, &Default::default())?;"
    "assert_eq!(report.generating_set.unwrap().rank, Some(3));"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct GeneratingSet {
    /// Its size.
    pub rank: Option<usize>,
    /// Its elements.
    #[serde(rename = "generating_set")]
    pub elements: Option<List<Shown>>,
}

/// All subsemigroups, the whole included.
#[doc = example!(
    "let report = engine.structure(&engine.input(\"S3\")?, &Default::default())?;"
    "assert_eq!(report.subsemigroups.unwrap().count, 6);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Subsemigroups {
    /// Their number.
    #[serde(rename = "subsemigroup_count")]
    pub count: usize,
    /// Each order that occurs, with those of that order.
    #[serde(rename = "subsemigroups", serialize_with = "in_one_list")]
    pub by_order: Vec<(usize, List<List<Shown>>)>,
}

fn in_one_list<S: Serializer>(
    by_order: &[(usize, List<List<Shown>>)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match by_order.iter().all(|(_, sets)| sets.is_whole()) {
        true => serializer.collect_seq(by_order.iter().flat_map(|(_, sets)| &sets.items)),
        false => serializer.serialize_none(),
    }
}

/// The preorder of a subset P in which u ≤ v when xvy ∈ P implies xuy ∈ P.
#[doc = example!(
    "let mut options = StructureOptions::default();"
    "options.subset = vec![\"a^2, a^4\".into()];"
    "assert_eq!(engine.structure(&engine.input(\"C(4)\")?, &options)?.preorder.unwrap().quotient.0.order, 2);"
)]
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SyntacticPreorder {
    /// P.
    pub subset: List<Shown>,
    /// The number of pairs u ≤ v.
    pub preorder_pairs: usize,
    /// The classes of its congruence.
    pub congruence: List<List<Shown>>,
    /// The quotient: what it is, and transformations that generate it.
    #[serde(serialize_with = "quotient")]
    pub quotient: (Class, Description),
    /// The covers u < v in the quotient.
    pub quotient_order: List<[Shown; 2]>,
}

fn quotient<S: Serializer>(it: &(Class, Description), serializer: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Quotient<'a> {
        #[serde(flatten)]
        class: Class,
        #[serde(serialize_with = "native")]
        structure: &'a Description,
    }
    Quotient { class: it.0, structure: &it.1 }.serialize(serializer)
}

impl Study<'_> {
    pub(super) fn radical(&self, allowance: &Control) -> Result<Attempt<Subset>> {
        self.need_semigroup("the group radical")?;
        Attempt::of(group_radical(self.semigroup, allowance))?
            .then(|elements| self.lists.subset(self.semigroup, &elements, self.control))
    }

    pub(super) fn generating_set(&self) -> Result<GeneratingSet> {
        let found = smallest_generating_set(self.structure, self.control)?;
        let elements = found.as_ref().map(|set| self.lists.elements(set));
        Ok(GeneratingSet { rank: found.map(|set| set.len()), elements })
    }

    /// Sets that are part of a list of `total` items.
    fn sets(&self, sets: &[Vec<Element>], total: usize) -> List<List<Shown>> {
        let kept = sets.iter().take(self.lists.kept(total));
        List { items: kept.map(|set| self.lists.elements(set)).collect(), length: sets.len() }
    }

    pub(super) fn subsemigroups(&self) -> Result<Subsemigroups> {
        let all = subsemigroups(self.structure, self.control)?;
        let of_one_order = |sets: &[Vec<Element>]| (sets[0].len(), self.sets(sets, all.len()));
        let by_order = all.chunk_by(|a, b| a.len() == b.len()).map(of_one_order).collect();
        Ok(Subsemigroups { count: all.len(), by_order })
    }

    pub(super) fn syntactic_preorder(&self, subset: &[Element]) -> Result<SyntacticPreorder> {
        self.need_semigroup("the syntactic preorder")?;
        let preorder = Preorder::syntactic(self.semigroup, subset, self.control)?;
        let quotient = preorder.quotient(self.semigroup)?;
        let mut classes: Vec<_> = quotient.representatives.iter().map(|&x| vec![x]).collect();
        for x in self.semigroup.elements() {
            let class = &mut classes[quotient.class_of[x as usize] as usize];
            class.extend((x != class[0]).then_some(x));
        }
        let image = Structure::from_semigroup(quotient.semigroup);
        let class = Class::of(&image, &self.control.budgeted())?;
        Ok(SyntacticPreorder {
            subset: self.lists.elements(subset),
            preorder_pairs: preorder.pairs(),
            congruence: self.sets(&classes, self.structure.order()),
            quotient: (class, regular_action(&image)),
            quotient_order: self
                .lists
                .pairs(&preorder.covers_within(&quotient.representatives, self.control)?),
        })
    }
}
