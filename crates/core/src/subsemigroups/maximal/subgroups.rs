//! The maximal subgroups of a listed group.
//!
//! If N is an abelian minimal normal subgroup, each maximal subgroup either holds N, and comes from
//! the quotient, or is a complement of N. That settles soluble groups. What remains has few classes
//! of subgroups, and they are all searched.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use crate::closure::Closure;
use crate::congruences::{Congruence, Side};
use crate::rees::Group;
use crate::{Control, Element, Result, Semigroup, Structure, UnionFind};

pub(super) fn maximal_subgroups(whole: &Structure, control: &Control) -> Result<Vec<FixedBitSet>> {
    if whole.order() == 1 {
        return Ok(Vec::new());
    }
    let group = Group::new(whole.semigroup())?;
    let Some(cosets) = abelian_minimal_normal(whole, group.identity, control)? else {
        return by_classes(whole.semigroup(), &group, control);
    };
    let quotient = cosets.quotient(whole, control)?;
    let mut found = complements(whole.semigroup(), &cosets, quotient.semigroup(), control)?;
    if quotient.order() == 1 {
        found.push(set_of(whole.order(), [group.identity]));
    }
    for below in maximal_subgroups(&quotient, control)? {
        let is_over = |&x: &Element| below[cosets.class_of()[x as usize] as usize];
        found.push(set_of(whole.order(), whole.elements().filter(is_over)));
    }
    Ok(found)
}

fn set_of(order: usize, elements: impl IntoIterator<Item = Element>) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(order);
    set.extend(elements.into_iter().map(|x| x as usize));
    set
}

/// The cosets of an abelian minimal normal subgroup, if there is one.
fn abelian_minimal_normal(
    whole: &Structure,
    identity: Element,
    control: &Control,
) -> Result<Option<Congruence>> {
    let (semigroup, mut pacer) = (whole.semigroup(), control.pacer());
    let mut conjugate = UnionFind::new(whole.order());
    for (&ax, &xa) in semigroup.left().targets().iter().zip(semigroup.right().targets()) {
        conjugate.union(ax, xa);
    }
    let mut classes = vec![Vec::new(); whole.order()];
    whole.elements().for_each(|x| classes[conjugate.find(x) as usize].push(x));

    let mut least: Option<Congruence> = None;
    for (&x, others) in classes.iter().filter_map(|class| class.split_first()) {
        pacer.step(1 + others.len())?;
        let commutes = |&y: &Element| semigroup.product(x, y) == semigroup.product(y, x);
        let is_candidate = match &least {
            Some(cosets) => cosets.relates(x, identity),
            None => others.iter().all(commutes),
        };
        if x == identity || !is_candidate {
            continue;
        }
        control.check()?;
        let cosets = Congruence::generated_by(whole, Side::TwoSided, &[[identity, x]], control)?;
        let size = whole.order() / cosets.index();
        least = Some(cosets);
        if (2..=size.isqrt()).all(|divisor| !size.is_multiple_of(divisor)) {
            break;
        }
    }
    Ok(least)
}

/// The subgroups that meet each of the cosets once, unless there is only one coset. Each holds one
/// lift of each generator of the quotient, and those lifts generate it.
fn complements(
    whole: &Semigroup,
    cosets: &Congruence,
    quotient: &Semigroup,
    control: &Control,
) -> Result<Vec<FixedBitSet>> {
    let (classes, mut pacer) = (cosets.classes(), control.pacer());
    // For each generator: its lifts, and the order of what it and those before it generate.
    let (mut below, mut steps) = (Closure::new(quotient.order()), Vec::new());
    for &a in quotient.generators().iter().filter(|_| quotient.order() > 1) {
        if !below.contains(a) {
            below.include(quotient, &[a], &mut pacer)?;
            steps.push((&classes[a as usize], below.len()));
        }
    }
    let (mut found, mut closure) = (Vec::new(), Closure::new(whole.order()));
    let mut rows: Vec<Vec<Element>> = Vec::new();
    let mut untried = Vec::from_iter(steps.first().map(|(lifts, _)| lifts.iter()));
    while let Some(lifts) = untried.last_mut() {
        let Some(&lift) = lifts.next() else {
            untried.pop();
            continue;
        };
        let depth = untried.len() - 1;
        closure.truncate(depth);
        rows.truncate(depth);
        pacer.step(whole.order())?;
        rows.push(whole.row(lift));
        closure.add(lift, &mut pacer, |x, letter, _| rows[letter][x as usize])?;
        if closure.len() > steps[depth].1 {
            continue;
        }
        match steps.get(depth + 1) {
            Some((lifts, _)) => untried.push(lifts.iter()),
            None => {
                control.check_memory(
                    found.len() * whole.order() / 8,
                    "the list of maximal subgroups",
                )?;
                found.push(set_of(whole.order(), closure.members().iter().copied()));
            }
        }
    }
    Ok(found)
}

/// Reaches each conjugacy class of subgroups from the trivial one, by adding an element at a time.
fn by_classes(whole: &Semigroup, group: &Group, control: &Control) -> Result<Vec<FixedBitSet>> {
    let conjugation = |letter: usize| {
        let mut images = vec![0; whole.order()];
        for x in whole.elements() {
            images[whole.left().target(x, letter) as usize] = whole.right().target(x, letter);
        }
        images
    };
    let conjugations: Vec<Vec<Element>> = (0..whole.generators().len()).map(conjugation).collect();
    let (mut seen, mut bytes) = (FxHashSet::default(), 0);
    let (mut maximal, mut pacer) = (Vec::new(), control.pacer());
    // Generators of a subgroup, and all its conjugates.
    let mut pending = vec![(Vec::new(), vec![vec![group.identity]])];
    while let Some((generators, conjugates)) = pending.pop() {
        control.report("subgroups", seen.len() as u64, None)?;
        let cosets = Cosets::new(whole, &generators, group.identity);
        let mut is_maximal = true;
        for added in cosets.unlike_elements(group, control)? {
            pacer.step(whole.order())?;
            let reached = cosets.reached_with(&[added], cosets.leaders.len() / 2);
            let Some(reached) = reached else { continue };
            is_maximal = false;
            let is_member = |&x: &Element| reached[cosets.coset_of[x as usize] as usize];
            let members: Vec<Element> = whole.elements().filter(is_member).collect();
            if !seen.insert(members.clone()) {
                continue;
            }
            let (mut class, mut next) = (vec![members], 0);
            while next < class.len() {
                for images in &conjugations {
                    let mut image = Vec::from_iter(class[next].iter().map(|&x| images[x as usize]));
                    pacer.step(image.len())?;
                    image.sort_unstable();
                    class.extend(seen.insert(image.clone()).then_some(image));
                }
                next += 1;
            }
            bytes += class.len() * (96 + 8 * class[0].len());
            control.check_memory(bytes, "the list of subgroups")?;
            pending.push(([&generators[..], &[added]].concat(), class));
        }
        if is_maximal {
            maximal.extend(conjugates.into_iter().map(|members| set_of(whole.order(), members)));
        }
    }
    Ok(maximal)
}

/// The cosets Hx of a subgroup H, which is coset 0.
struct Cosets<'a> {
    whole: &'a Semigroup,
    coset_of: Vec<u32>,
    /// An element of each.
    leaders: Vec<Element>,
    /// How each generator of H permutes them, from the right.
    actions: Vec<Vec<u32>>,
}

impl<'a> Cosets<'a> {
    fn new(whole: &'a Semigroup, generators: &[Element], identity: Element) -> Cosets<'a> {
        const UNSEEN: u32 = u32::MAX;
        let rows: Vec<Vec<Element>> = generators.iter().map(|&h| whole.row(h)).collect();
        let (mut coset_of, mut leaders) = (vec![UNSEEN; whole.order()], Vec::new());
        // A product takes as long as the word of its left factor, so leaders have short words.
        for &leader in [identity].iter().chain(whole.shortlex()) {
            if coset_of[leader as usize] != UNSEEN {
                continue;
            }
            let mut pending = vec![leader];
            while let Some(x) = pending.pop() {
                if coset_of[x as usize] == UNSEEN {
                    coset_of[x as usize] = leaders.len() as u32;
                    pending.extend(rows.iter().map(|row| row[x as usize]));
                }
            }
            leaders.push(leader);
        }
        let mut cosets = Cosets { whole, coset_of, leaders, actions: Vec::new() };
        let action = |&h: &Element| cosets.numbers().map(|coset| cosets.times(coset, h)).collect();
        cosets.actions = generators.iter().map(action).collect();
        cosets
    }

    fn numbers(&self) -> std::ops::Range<u32> {
        0..self.leaders.len() as u32
    }

    fn times(&self, coset: u32, g: Element) -> u32 {
        self.coset_of[self.whole.product(self.leaders[coset as usize], g) as usize]
    }

    /// The cosets in the subgroup that H and `added` generate, unless there are more than `most`.
    fn reached_with(&self, added: &[Element], most: usize) -> Option<FixedBitSet> {
        let (mut reached, mut pending, mut count) = (set_of(self.leaders.len(), [0]), vec![0], 1);
        while let Some(coset) = pending.pop() {
            let old = self.actions.iter().map(|action| action[coset as usize]);
            for image in old.chain(added.iter().map(|&g| self.times(coset, g))) {
                if !reached.put(image as usize) {
                    pending.push(image);
                    count += 1;
                }
            }
            if count > most {
                return None;
            }
        }
        Some(reached)
    }

    /// One element from each double coset but H, up to conjugation by the normaliser of H. Adding
    /// any other element to H gives a conjugate of what one of these gives.
    fn unlike_elements(&self, group: &Group, control: &Control) -> Result<Vec<Element>> {
        let mut alike = UnionFind::new(self.leaders.len());
        for (coset, &image) in self.actions.iter().flat_map(|action| (0..).zip(action)) {
            alike.union(coset, image);
        }
        let (mut normalisers, mut reached) = (Vec::new(), Some(set_of(self.leaders.len(), [0])));
        for (coset, &x) in self.leaders.iter().enumerate() {
            let normalises = self.actions.iter().all(|action| action[coset] as usize == coset);
            if !normalises || reached.as_ref().is_none_or(|reached| reached[coset]) {
                continue;
            }
            control.check()?;
            normalisers.push(x);
            reached = self.reached_with(&normalisers, self.leaders.len() / 2);
            let divided = self.whole.row(group.inverse(x));
            for (coset, &y) in (0..).zip(&self.leaders) {
                alike.union(coset, self.coset_of[divided[group.product(y, x) as usize] as usize]);
            }
        }
        let roots = self.numbers().skip(1).filter(|&coset| alike.find(coset) == coset);
        Ok(roots.map(|coset| self.leaders[coset as usize]).collect())
    }
}
