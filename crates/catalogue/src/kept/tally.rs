//! Counting matches from the columns, without reading the entries.
//!
//! Entries of one profile that agree on the further fields all match or all fail. So SQL tests one
//! entry of each such *stratum*, and weighs it by the size of the stratum.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use semicat_core::fields::Cost;

use super::block::{BITS, Block};
use super::{Candidate, Prepared, Slot, json_list};
use crate::profiles::{IN_PROFILE, Profile};
use crate::query::sql::{CANDIDATE, Compiler, MIRROR};
use crate::query::syntax::Atom;
use crate::{Field, Query, Result};

/// Stands for the profile of the duals when none of them can match.
const UNPAIRED: Profile = 0;

impl Compiler<'_> {
    /// Rows of a `value` of `group` and a `weight`, which is the number of matches with it. `None`
    /// if there is no further field, or if more than profiles and columns are needed.
    pub(crate) fn strata(
        &mut self,
        prepared: Option<&Prepared<'_>>,
        query: &Query,
        group: Option<&Field>,
    ) -> Result<Option<String>> {
        let is_decided = |atom: &Atom| atom.is_intrinsic() && !matches!(atom, Atom::Table(_));
        let suffice =
            query.expression.all_atoms(is_decided) && group.is_none_or(Field::is_intrinsic);
        prepared.filter(|_| suffice).map(|prepared| prepared.strata(self, query, group)).transpose()
    }
}

impl Prepared<'_> {
    fn strata(
        &self,
        compiler: &mut Compiler<'_>,
        query: &Query,
        group: Option<&Field>,
    ) -> Result<String> {
        let slots = self.slots(query)?;
        let partners = self.partners(query, &slots)?;
        let (mut strata, mut others) = (String::new(), Vec::new());
        let kept = self.catalogue.kept();
        for &Candidate { profile, .. } in &self.candidates {
            let Some(&partner) = partners.get(&profile) else {
                others.push(profile);
                continue;
            };
            for index in 0..kept.columns[slots[0]].blocks(profile).len() {
                let blocks =
                    slots.iter().filter_map(|&slot| kept.columns[slot].blocks(profile).get(index));
                for (place, size) in strata_of(blocks) {
                    let key = profile << 32 | (index << BITS | place) as i64;
                    let _ = write!(strata, "\"{key}\":{},", partner << 32 | size);
                }
            }
        }
        drop(kept);

        let value = match group {
            Some(field) => compiler.value(field)?.0,
            None => "NULL".to_owned(),
        };
        // Weights are doubled, so that a stratum can have half if its dual is in the same group.
        let dual_matches = match query.up_to_equivalence {
            true => compiler.dual_matches(query, group, MIRROR)?,
            false => "0".to_owned(),
        };
        Ok(format!(
            "SELECT value, sum(weight) / 2 AS weight FROM (
             SELECT {value} AS value, e.size * (2 - (e.partner != {UNPAIRED} AND EXISTS (
                 SELECT 1 FROM profiles dp WHERE dp.profile = e.partner AND {dual_matches}
             ))) AS weight
             FROM (
                 SELECT CAST(key AS INTEGER) AS entry, value & 4294967295 AS size, value >> 32 AS partner
                 FROM json_each({})
             ) e CROSS JOIN profiles p ON p.profile = e.entry >> 32 WHERE {}
             UNION ALL
             SELECT {value}, 2 FROM json_each({}) j CROSS JOIN profiles p ON p.profile = j.value
             CROSS JOIN entries e ON {IN_PROFILE} WHERE {}
             ) GROUP BY 1",
            compiler.bind(format!("{{{}}}", strata.trim_end_matches(','))),
            compiler.condition(&query.expression, CANDIDATE)?,
            compiler.bind(json_list(others.into_iter())),
            compiler.entry_counts(query, group)?,
        ))
    }

    /// The columns that decide whether an entry matches and, if it matters, whether its dual does.
    fn slots(&self, query: &Query) -> Result<Vec<Slot>> {
        let mut slots: Vec<Slot> = self.fields.iter().map(|&(_, slot)| slot).collect();
        let duals = self.fields.iter().map(|(field, _)| field.dual());
        for dual in duals.filter(|_| query.up_to_equivalence) {
            let slot = self.catalogue.slot(dual)?;
            if !slots.contains(&slot) {
                if dual.cost() == Cost::Cheap {
                    self.catalogue.fill(query, &[slot], &self.candidates, None)?;
                }
                slots.push(slot);
            }
        }
        Ok(slots)
    }

    /// The candidates that can be counted by strata, each with the profile of its entries' duals.
    fn partners(&self, query: &Query, slots: &[Slot]) -> Result<FxHashMap<Profile, Profile>> {
        let kept = self.catalogue.kept();
        let is_full = |candidate: &Candidate| {
            slots.iter().all(|&slot| kept.columns[slot].lacking(candidate) == 0)
        };
        let full = self.candidates.iter().filter(|candidate| is_full(candidate));
        let mut partners: FxHashMap<_, _> =
            full.map(|candidate| (candidate.profile, UNPAIRED)).collect();
        drop(kept);
        if !query.up_to_equivalence {
            return Ok(partners);
        }
        let candidate = |profile: Profile| {
            let place = self.candidates.binary_search_by_key(&profile, |it| it.profile);
            place.ok().map(|place| &self.candidates[place])
        };
        let sql = "SELECT profile, dual_profile, pairs FROM dual_pairs";
        let mut pairs = FxHashMap::<_, u64>::default();
        for (a, b, count) in self
            .catalogue
            .collect_rows(sql, &[], |row| Ok(<(Profile, Profile, u64)>::try_from(row)?))?
        {
            *pairs.entry((a.min(b), a.max(b))).or_default() +=
                if a == b { 2 * count } else { count };
        }
        for ((a, b), paired) in pairs {
            let (Some(first), Some(second)) = (candidate(a), candidate(b)) else { continue };
            // Halving is right only if duality is a bijection between the two, and no value of one
            // side ran out of time.
            let can_halve = |it: &Candidate| {
                it.entries == paired && it.is_small && partners.contains_key(&it.profile)
            };
            if can_halve(first) && can_halve(second) {
                partners.extend([(a, b), (b, a)]);
            } else {
                partners.remove(&a);
                partners.remove(&b);
            }
        }
        Ok(partners)
    }
}

/// A place and the size of each set of keys on which the blocks all agree. They must have values
/// for the same keys.
fn strata_of<'a>(mut blocks: impl Iterator<Item = &'a Block>) -> Vec<(usize, i64)> {
    let mut classes = blocks.next().map_or(Vec::new(), |first| first.codes().to_vec());
    for block in blocks.filter(|block| !block.is_constant()) {
        let mut finer = FxHashMap::default();
        for (class, &code) in classes.iter_mut().zip(block.codes()).filter(|(_, code)| **code != 0)
        {
            let fresh = finer.len() as u16 + 1;
            *class = *finer.entry((*class, code)).or_insert(fresh);
        }
    }
    let mut strata = vec![(0, 0); usize::from(classes.iter().copied().fold(0, u16::max)) + 1];
    for (place, &class) in classes.iter().enumerate() {
        let stratum = &mut strata[usize::from(class)];
        *stratum = (place, stratum.1 + 1);
    }
    strata.swap_remove(0);
    strata.retain(|&(_, size)| size > 0);
    strata
}
