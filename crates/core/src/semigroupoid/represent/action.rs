//! Actions of the generators on typed states, and what they tell apart.

use rustc_hash::FxHashMap;

use crate::semigroupoid::Types;
use crate::{Control, Element, Result, Semigroup, Structure};

/// No state: the letter does not apply, or its image is not yet chosen.
pub(super) const NONE: u32 = u32::MAX;

/// A structure with one of its type structures.
#[derive(Clone, Copy)]
pub(super) struct Typed<'a> {
    pub semigroup: &'a Semigroup,
    pub types: &'a Types,
}

impl Typed<'_> {
    /// The source and target of a letter, unless it stands for the sink.
    #[inline]
    pub fn ends(&self, letter: usize) -> Option<(u32, u32)> {
        let a = self.semigroup.generators()[letter];
        self.types.arrows().contains(&a).then(|| (self.types.source(a), self.types.target(a)))
    }

    #[inline]
    pub fn applies(&self, letter: usize, object: u32) -> bool {
        self.ends(letter).is_some_and(|(source, _)| source == object)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Action {
    pub letters: usize,
    /// The object of each state.
    pub objects: Vec<u32>,
    /// The image of each state under each letter.
    pub edges: Vec<u32>,
}

impl Action {
    pub fn empty(letters: usize) -> Action {
        Action { letters, objects: Vec::new(), edges: Vec::new() }
    }

    /// Cayley's representation: a state for each object, from which the arrows lead to themselves.
    pub fn regular(typed: Typed) -> Action {
        let Typed { semigroup, types } = typed;
        let (letters, roots) = (semigroup.generators().len(), types.objects() as u32);
        let objects: Vec<u32> = (0..roots).chain(types.arrows().map(|x| types.target(x))).collect();
        let mut edges = Vec::with_capacity(objects.len() * letters);
        for (state, &object) in (0u32..).zip(&objects) {
            let products = state
                .checked_sub(roots)
                .map_or(semigroup.generators(), |x| semigroup.right().row(x));
            let image = |(letter, &x): (usize, &Element)| {
                if typed.applies(letter, object) { roots + x } else { NONE }
            };
            edges.extend(products.iter().enumerate().map(image));
        }
        Action { letters, objects, edges }
    }

    pub fn states(&self) -> usize {
        self.objects.len()
    }

    /// Adds or drops states at the end.
    pub fn resize(&mut self, states: usize, object: u32) {
        self.objects.resize(states, object);
        self.edges.resize(states * self.letters, NONE);
    }

    #[inline]
    pub fn image(&self, state: u32, letter: usize) -> u32 {
        if state == NONE { NONE } else { self.edges[state as usize * self.letters + letter] }
    }

    /// Where the least word of each element, the sink included, takes `state`.
    pub fn orbit(&self, semigroup: &Semigroup, state: u32) -> Vec<u32> {
        let mut images = vec![NONE; semigroup.order()];
        for &x in semigroup.shortlex() {
            let (prefix, letter) = semigroup.split_last(x);
            images[x as usize] = self.image(prefix.map_or(state, |p| images[p as usize]), letter);
        }
        images
    }

    /// Whether this is a strict, faithful representation by total maps between non-empty sets.
    pub fn represents(
        &self,
        structure: &Structure,
        types: &Types,
        control: &Control,
    ) -> Result<bool> {
        let (semigroup, typed) =
            (structure.semigroup(), Typed { semigroup: structure.semigroup(), types });
        let states = 0..self.states() as u32;
        let is_typed = |state: u32, letter: usize| match typed.ends(letter) {
            Some((source, target)) if source == self.objects[state as usize] => {
                self.objects.get(self.image(state, letter) as usize) == Some(&target)
            }
            _ => self.image(state, letter) == NONE,
        };
        let is_strict = |x: Element, letter: usize| {
            typed.applies(letter, types.target(x))
                == types.arrows().contains(&semigroup.right().target(x, letter))
        };
        if !states.clone().all(|state| (0..self.letters).all(|letter| is_typed(state, letter)))
            || !types.arrows().all(|x| (0..self.letters).all(|letter| is_strict(x, letter)))
            || !(0..types.objects() as u32).all(|object| self.objects.contains(&object))
        {
            return Ok(false);
        }
        // Relations that hold at a state hold wherever it leads.
        let (mut is_sound, mut kernel) = (vec![false; self.states()], Kernel::new(types));
        for state in states {
            if is_sound[state as usize] && kernel.is_trivial() {
                continue;
            }
            control.check()?;
            let images = self.orbit(semigroup, state);
            let agrees = |from: u32, products: &[Element]| {
                products
                    .iter()
                    .enumerate()
                    .all(|(letter, &x)| images[x as usize] == self.image(from, letter))
            };
            if !agrees(state, semigroup.generators())
                || !semigroup
                    .elements()
                    .all(|x| agrees(images[x as usize], semigroup.right().row(x)))
            {
                return Ok(false);
            }
            images
                .iter()
                .filter(|&&image| image != NONE)
                .for_each(|&image| is_sound[image as usize] = true);
            kernel = kernel.refined(&images);
        }
        Ok(kernel.is_trivial())
    }
}

/// The classes of parallel arrows that no state so far tells apart.
pub(super) struct Kernel {
    pub class_of: Vec<u32>,
    pub sizes: Vec<u32>,
}

impl Kernel {
    pub fn new(types: &Types) -> Kernel {
        Kernel::by(types.arrows().map(|x| (types.source(x), types.target(x))))
    }

    fn by(keys: impl Iterator<Item = (u32, u32)>) -> Kernel {
        let (mut numbers, mut sizes) = (FxHashMap::default(), Vec::new());
        let class = |key| {
            let number = *numbers.entry(key).or_insert(sizes.len());
            sizes.resize(numbers.len(), 0);
            sizes[number] += 1;
            number as u32
        };
        Kernel { class_of: keys.map(class).collect(), sizes }
    }

    pub fn refined(&self, images: &[u32]) -> Kernel {
        Kernel::by(self.class_of.iter().copied().zip(images.iter().copied()))
    }

    pub fn is_trivial(&self) -> bool {
        self.sizes.len() == self.class_of.len()
    }

    /// Two arrows of one class, multiplied down as far as they stay distinct. A state that tells
    /// these apart is the hardest to find, and leads to one that tells the first two apart.
    pub fn hard_pair(&self, semigroup: &Semigroup) -> Option<[Element; 2]> {
        let class = self.sizes.iter().position(|&size| size > 1)? as u32;
        let mut members = (0..).zip(&self.class_of).filter(|&(_, &other)| other == class);
        let mut pair = [members.next()?.0, members.next()?.0];
        let letters = semigroup.generators().len();
        for step in 0..16 * letters.min(64) {
            // Triangular numbers, so that the letters do not come round in a fixed pattern.
            let turn = step * (step + 1) / 2 + step / 3;
            let graph = if step % 2 == 0 { semigroup.right() } else { semigroup.left() };
            let next = pair.map(|x| graph.target(x, turn % letters));
            if next[0] != next[1] {
                pair = next;
            }
        }
        Some(pair)
    }
}
