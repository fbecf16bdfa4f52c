//! The extended algorithm of Froidure and Pin (*Algorithms for computing finite semigroups*, §3.2).
//!
//! It takes O(|A||S|) steps, of which |M| + |R| − |A| − 1 are products in the universe, where M is
//! the monoid of words and R the set of rules. The paper's one loop is cut in two here: `tree`
//! makes those products and `graphs` deduces the rest, after the hash table has been freed.

mod columns;
mod graphs;
mod index;
pub(crate) mod memory;
mod relay;
mod tree;

use tree::{Rule, Tree};

use crate::semigroup::{NO_PREFIX, Step};
use crate::universe::Generated;
use crate::{CayleyGraph, Control, Element, Kind, Result, Semigroup, Structure, Word};

/// Everything that some generators generate.
///
/// Elements are numbered in the shortlex order of their least words, so an adjoined identity is 0.
/// The sink of a semigroupoid is moved to the end.
#[derive(Clone, Debug)]
pub struct Enumeration {
    generated: Generated,
    structure: Structure,
    values: Vec<u8>,
    rules: Vec<Rule>,
    products: u64,
}

/// The most elements that `control` lets these generators give.
pub(crate) fn element_limit(generated: &Generated, control: &Control) -> usize {
    // Values, twice while they move; both graphs; words, rules and the index.
    let (size, letters) = (generated.universe().element_size(), generated.generators().len());
    control.max_elements(2 * size + 8 * letters + 48)
}

/// Finds all products of the generators. The result is the same for any number of threads.
///
/// Fails past the limit on elements that `control` sets, or if the universe does.
pub fn enumerate(generated: &Generated, control: &Control) -> Result<Enumeration> {
    let tree = tree::grow(generated, control)?;
    let mut generators = tree.generators.clone();
    // A semigroup has no empty word: the identity needs a product, or else a letter of its own.
    let identity_word = generated.identity().map(|_| {
        tree.rules.iter().find(|rule| rule.element == 0).map(|rule| rule.word).unwrap_or_else(
            || {
                generators.push(0);
                Step { prefix: NO_PREFIX, letter: generators.len() as u32 - 1 }
            },
        )
    });
    let graphs = graphs::fill(&tree, &generators, control)?;
    let [right, left] = graphs.map(|edges| CayleyGraph::from_valid_edges(generators.len(), edges));
    let Tree { mut values, mut steps, suffixes: mut shortlex, mut rules, products, .. } = tree;
    let mut identity_place = 0;
    if let Some(word) = identity_word {
        let key = |word: &Step| (word.prefix.wrapping_add(1), word.letter);
        identity_place = steps[1..].partition_point(|other| key(other) < key(&word));
        steps[0] = word;
    }
    shortlex.iter_mut().zip(0..).for_each(|(place, x)| *place = x);
    shortlex[..=identity_place].rotate_left(1);
    let mut semigroup = Semigroup::from_parts(generators, right, left, steps, shortlex);

    let size = generated.universe().element_size();
    let find = |sink: Vec<u8>| values.chunks_exact(size).position(|value| value == sink);
    let mut kind = Kind::Semigroup;
    if let Some(sink) = generated.universe().sink().and_then(find) {
        kind = Kind::Semigroupoid;
        values[sink * size..].rotate_left(size);
        let renumber = semigroup.move_to_end(sink as Element);
        for Rule { word, element } in &mut rules {
            (word.prefix, *element) = (renumber(word.prefix), renumber(*element));
        }
    }
    let structure = Structure::from_sunk(kind, semigroup);
    Ok(Enumeration { generated: generated.clone(), structure, values, rules, products })
}

impl Enumeration {
    /// The number of elements or arrows.
    pub fn order(&self) -> usize {
        self.structure.order()
    }

    /// The structure, with both Cayley graphs and products by number. An adjoined identity that
    /// is no product of the generators is one more letter there.
    pub fn structure(&self) -> &Structure {
        &self.structure
    }

    /// Drops the values and the rules.
    pub fn into_structure(self) -> Structure {
        self.structure
    }

    /// The element that each given generator is.
    pub fn generators(&self) -> &[Element] {
        &self.structure.semigroup().generators()[..self.generated.generators().len()]
    }

    /// The number of products that were made in the universe.
    pub fn products(&self) -> u64 {
        self.products
    }

    /// A confluent rewriting system that presents the semigroup or monoid, sorted by left side.
    /// Every proper factor of a left side is reduced.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = (Word, Word)> {
        self.rules.iter().map(|&Rule { word: Step { prefix, letter }, element }| {
            let mut word = if prefix == NO_PREFIX { Word::new() } else { self.word(prefix) };
            word.push(letter);
            (word, self.word(element))
        })
    }

    /// The least word for `x`, which is empty for an adjoined identity.
    pub fn word(&self, x: Element) -> Word {
        match self.generated.identity() {
            Some(_) if x == 0 => Word::new(),
            _ => self.structure.semigroup().word(x),
        }
    }

    /// The element that `word` spells. `None` if a letter is unknown, if the product is undefined,
    /// or if the word is empty and no identity was adjoined.
    pub fn evaluate(&self, word: &[u32]) -> Option<Element> {
        let Some((&first, rest)) = word.split_first() else {
            return self.generated.identity().map(|_| 0);
        };
        let generators = self.generators();
        let known = word.iter().all(|&letter| (letter as usize) < generators.len());
        let follow = || self.structure.semigroup().right().follow(generators[first as usize], rest);
        known.then(follow).filter(|&x| (x as usize) < self.order())
    }

    /// The least word equal to `word`, if that [spells an element](Self::evaluate).
    pub fn reduce(&self, word: &[u32]) -> Option<Word> {
        self.evaluate(word).map(|x| self.word(x))
    }

    /// `x` as its universe writes it.
    pub fn bytes(&self, x: Element) -> &[u8] {
        let size = self.generated.universe().element_size();
        &self.values[x as usize * size..][..size]
    }

    /// `x` as JSON text.
    pub fn value(&self, x: Element) -> Result<String> {
        self.generated.universe().print(self.bytes(x))
    }
}
