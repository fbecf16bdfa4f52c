//! Listings of subsemigroups.

use std::collections::HashMap;

use semicat_core::canonical::Canonical;
use semicat_core::subsemigroups::{self as search, Subsemigroup};

use super::values::Lists;
use super::{Limit, Member, MemberCount, Members, Notation, Style};
use crate::{Element, Engine, Id, Input, Result, Structure, UpTo};

/// Which subsemigroups to list, and how. The default is all that are not empty.
#[doc = example!(
    "let mut options = SubsemigroupOptions::default();"
    "options.maximal = true;"
    "assert_eq!(engine.subsemigroups(&engine.input(\"T(4)\")?, &options)?.len(), 9);"
)]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SubsemigroupOptions {
    /// Only the maximal ones among those that are proper.
    pub maximal: bool,
    /// Only the first of each class.
    pub up_to: Option<UpTo>,
    /// How elements are shown.
    pub style: Style,
    /// What becomes of long lists of elements.
    pub limit: Limit,
}

/// The elements of `whole` that are not in an increasing list.
fn others(whole: &Structure, elements: &[Element]) -> Vec<Element> {
    whole.elements().filter(|x| elements.binary_search(x).is_err()).collect()
}

impl Engine {
    /// The non-empty subsemigroups, by size and then in dictionary order. In a semigroupoid they
    /// are the subsets that hold each product of theirs that is defined.
    pub fn subsemigroups<'a>(
        &'a self,
        input: &'a Input,
        options: &SubsemigroupOptions,
    ) -> Result<Members<'a>> {
        let (whole, control, maximal) = (input.structure(), &self.control, options.maximal);
        let lists = Lists::new(Notation::new(input, options.style), options.limit);
        let member = move |number: usize, elements: Vec<Element>, copies: Option<u64>| {
            let removed = maximal.then(|| lists.elements(&others(whole, &elements)));
            Ok(Member {
                removed,
                copies,
                ..Member::part(number, input, elements, &lists, control)?
            })
        };
        Ok(match (options.up_to, maximal) {
            (Some(up_to), _) => {
                let classes = self.classes_of_subsemigroups(whole, maximal, up_to)?.into_iter();
                Members::new(classes, move |number, (set, copies)| {
                    member(number, set, Some(copies))
                })
            }
            (None, true) => {
                let all = search::maximal_subsemigroups(whole, control)?.into_iter();
                Members::new(all, move |number, lacking| {
                    member(number, others(whole, &lacking), None)
                })
            }
            (None, false) => {
                let all = search::list_subsemigroups(whole, usize::MAX, control)?;
                Members::new(all, move |number, set| member(number, set, None))
            }
        })
    }

    /// The length of that listing.
    pub fn count_subsemigroups(
        &self,
        input: &Input,
        options: &SubsemigroupOptions,
    ) -> Result<MemberCount> {
        let (whole, control) = (input.structure(), &self.control);
        let count = match (options.up_to, options.maximal) {
            (Some(up_to), maximal) => {
                self.classes_of_subsemigroups(whole, maximal, up_to)?.len() as u64
            }
            (None, true) => search::count_maximal_subsemigroups(whole, control)?,
            (None, false) => search::count_subsemigroups(whole, control)?,
        };
        Ok(MemberCount { count: count.into() })
    }

    /// The first member of each class, and the number of its members. Only those are held.
    fn classes_of_subsemigroups(
        &self,
        whole: &Structure,
        maximal: bool,
        up_to: UpTo,
    ) -> Result<Vec<(Vec<Element>, u64)>> {
        let control = &self.control;
        let (mut classes, mut bytes) = (HashMap::<Id, (Vec<Element>, u64)>::new(), 0);
        let mut add = |set: Vec<Element>| {
            control.report("classes of subsemigroups", classes.len() as u64, None)?;
            let Subsemigroup { structure, elements, .. } = Subsemigroup::on(whole, set, control)?;
            let mut id = Canonical::of(&structure, control)?.id();
            if up_to == UpTo::Equivalence {
                id = id.min(Canonical::of(&structure.dual_within(control)?, control)?.id());
            }
            let (first, copies) = classes.entry(id).or_default();
            bytes += if *copies == 0 { 160 + 4 * elements.len() } else { 0 };
            if *copies == 0 || elements < *first {
                *first = elements;
            }
            *copies += 1;
            control.check_memory(bytes, "the list of classes")
        };
        if maximal {
            let all = search::maximal_subsemigroups(whole, control)?;
            all.iter().try_for_each(|lacking| add(others(whole, lacking)))?;
        } else {
            search::for_each_subsemigroup(whole, control, |members| {
                let mut set = members.to_vec();
                set.sort_unstable();
                add(set)
            })?;
        }
        let mut classes = Vec::from_iter(classes.into_values());
        classes.sort_unstable_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
        Ok(classes)
    }
}
