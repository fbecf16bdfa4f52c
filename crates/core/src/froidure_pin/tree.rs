//! The first pass: the elements, their least words and the rules.
//!
//! A word ua is multiplied out only if its suffix sa is reduced, that is, if sa is a child of s in
//! the tree of least words. So this pass needs neither Cayley graph.

use std::ops::Range;

use super::index::{Index, hash};
use super::memory::{self, LOOK_AHEAD};
use super::relay::relay;
use crate::semigroup::{NO_PREFIX, Step};
use crate::universe::Generated;
use crate::{Control, Element, Error, Result};

/// The least word of `word.prefix`, followed by `word.letter`, equals the earlier `element`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    pub word: Step,
    pub element: Element,
}

/// The elements in shortlex order. An adjoined identity is element 0, of length 0.
pub(super) struct Tree {
    pub values: Vec<u8>,
    pub steps: Vec<Step>,
    /// For each element, its word without the first letter, by its place among those of that length.
    pub suffixes: Vec<u32>,
    /// The first element of each length from 0, then the number of elements, twice.
    pub levels: Vec<Element>,
    pub generators: Vec<Element>,
    /// In the order of their left sides.
    pub rules: Vec<Rule>,
    pub products: u64,
}

/// Words that one thread has multiplied out.
#[derive(Default)]
struct Batch {
    words: Vec<Step>,
    suffixes: Vec<u32>,
    values: Vec<u8>,
    hashes: Vec<u32>,
    lefts: Vec<u8>,
    rights: Vec<u8>,
}

/// The elements of the next length, and all that finding them changes.
struct Growth {
    index: Index,
    values: Vec<u8>,
    steps: Vec<Step>,
    suffixes: Vec<u32>,
    rules: Vec<Rule>,
    products: u64,
    limit: usize,
}

pub(super) fn grow(generated: &Generated, control: &Control) -> Result<Tree> {
    // With the size known, copies and comparisons of one word are single instructions.
    match generated.universe().element_size() {
        8 => Grower::<8> { generated, size: 8 }.grow(control),
        size => Grower::<0> { generated, size }.grow(control),
    }
}

/// `SIZE` is the length of an element, or 0 for any.
struct Grower<'a, const SIZE: usize> {
    generated: &'a Generated,
    size: usize,
}

impl<const SIZE: usize> Grower<'_, SIZE> {
    #[inline(always)]
    fn size(&self) -> usize {
        if SIZE == 0 { self.size } else { SIZE }
    }

    #[inline(always)]
    fn value<'v>(&self, values: &'v [u8], place: usize) -> &'v [u8] {
        &values[place * self.size()..][..self.size()]
    }

    fn grow(&self, control: &Control) -> Result<Tree> {
        let (mut tree, mut growth) = self.start(control)?;
        let letters = self.generated.generators().concat();
        let mut batches = Vec::new();
        // Where the children of each element of the previous length start, among the current ones.
        let mut children = vec![0, growth.steps.len() as u32];
        let mut reported = 0;
        loop {
            let level = growth.append_to(&mut tree, control)?;
            if level.is_empty() {
                return Ok(Tree { rules: growth.rules, products: growth.products, ..tree });
            }
            // A job's products should fill a good part of the second-level cache, and no more.
            let fan_out = level.len().div_ceil(children.len() - 1) + 1;
            let span = ((1 << 18) / (fan_out * (self.size() + 16))).max(1);
            let job = |job: usize| {
                level.start + job * span..level.end.min(level.start + (job + 1) * span)
            };
            relay(
                level.len().div_ceil(span),
                &mut batches,
                |number, batch| {
                    self.list_words(&tree, level.start, job(number), &children, batch);
                    self.multiply(&tree, &letters, batch)
                },
                |_, batch| {
                    growth.products += batch.words.len() as u64;
                    self.sift(&tree, batch, &mut growth)?;
                    if growth.rules.len() > control.memory() / size_of::<Rule>() {
                        return Err(Error::TooLarge("the rules do not fit in memory".to_owned()));
                    }
                    let count = tree.steps.len() + growth.steps.len();
                    if (count - reported) * self.size() < 1 << 18 {
                        return control.check();
                    }
                    reported = count;
                    control.report("finding elements", count as u64, None)
                },
            )?;
            children.clear();
            children.resize(level.len() + 1, 0);
            for (end, step) in (1..).zip(&growth.steps) {
                children[step.prefix as usize - level.start + 1] = end;
            }
            let mut end = 0;
            for child in &mut children {
                end = end.max(*child);
                *child = end;
            }
        }
    }

    /// Takes the words of length 0 into the tree, and those of length 1 into the growth.
    fn start(&self, control: &Control) -> Result<(Tree, Growth)> {
        let letters = self.generated.generators();
        let limit = super::element_limit(self.generated, control);
        let mut tree = Tree {
            values: Vec::new(),
            steps: Vec::new(),
            suffixes: Vec::new(),
            levels: vec![0],
            generators: Vec::new(),
            rules: Vec::new(),
            products: 0,
        };
        let mut growth = Growth {
            index: Index::new(),
            values: Vec::new(),
            steps: Vec::new(),
            suffixes: Vec::new(),
            rules: Vec::new(),
            products: 0,
            limit: limit + usize::from(self.generated.universe().sink().is_some()),
        };
        let batch = |values: Vec<u8>, letters: Range<usize>| Batch {
            hashes: values.chunks_exact(self.size()).map(hash).collect(),
            suffixes: vec![0; letters.len()],
            words: letters
                .map(|letter| Step { prefix: NO_PREFIX, letter: letter as u32 })
                .collect(),
            values,
            ..Batch::default()
        };
        if let Some(identity) = self.generated.identity() {
            self.sift(
                &tree,
                &batch(identity.to_vec(), letters.len()..letters.len() + 1),
                &mut growth,
            )?;
        }
        growth.append_to(&mut tree, control)?;
        self.sift(&tree, &batch(letters.concat(), 0..letters.len()), &mut growth)?;
        tree.generators = vec![0; letters.len()];
        let distinct = growth.steps.iter().copied().zip(tree.steps.len() as Element..);
        for (word, element) in
            distinct.chain(growth.rules.iter().map(|rule| (rule.word, rule.element)))
        {
            tree.generators[word.letter as usize] = element;
        }
        Ok((tree, growth))
    }

    /// Lists the words ua whose suffix is reduced, for u among `prefixes`.
    fn list_words(
        &self,
        tree: &Tree,
        start: usize,
        prefixes: Range<usize>,
        children: &[u32],
        batch: &mut Batch,
    ) {
        batch.words.clear();
        batch.suffixes.clear();
        let steps = &tree.steps[start..];
        for (prefix, &suffix) in (prefixes.start as Element..).zip(&tree.suffixes[prefixes]) {
            for child in children[suffix as usize]..children[suffix as usize + 1] {
                batch.words.push(Step { prefix, letter: steps[child as usize].letter });
                batch.suffixes.push(child);
            }
        }
    }

    fn multiply(&self, tree: &Tree, letters: &[u8], batch: &mut Batch) -> Result<()> {
        let size = self.size();
        // Few enough that the factors stay in the first-level cache.
        let at_once = (4096 / size).max(8).min(batch.words.len()).max(1);
        batch.values.resize(batch.words.len() * size, 0);
        batch.lefts.resize(at_once * size, 0);
        batch.rights.resize(at_once * size, 0);
        batch.hashes.clear();
        for (words, products) in
            batch.words.chunks(at_once).zip(batch.values.chunks_mut(at_once * size))
        {
            let (lefts, rights) =
                (&mut batch.lefts[..products.len()], &mut batch.rights[..products.len()]);
            let factors = lefts.chunks_exact_mut(size).zip(rights.chunks_exact_mut(size));
            for (word, (left, right)) in words.iter().zip(factors) {
                left.copy_from_slice(self.value(&tree.values, word.prefix as usize));
                right.copy_from_slice(self.value(letters, word.letter as usize));
            }
            self.generated.universe().multiply(lefts, rights, products)?;
            batch.hashes.extend(products.chunks_exact(size).map(hash));
        }
        Ok(())
    }

    /// Makes each word of the batch a new element or the left side of a rule.
    fn sift(&self, tree: &Tree, batch: &Batch, growth: &mut Growth) -> Result<()> {
        let (known, count) = (tree.steps.len(), batch.words.len());
        let Growth { index, values, steps, suffixes, rules, limit, .. } = growth;
        index.reserve(known + steps.len() + count);
        memory::reserve(values, batch.values.len());
        memory::reserve(steps, count);
        memory::reserve(suffixes, count);
        memory::reserve(rules, count);
        let words = batch.words.iter().zip(&batch.suffixes).zip(&batch.hashes);
        for (at, ((&word, &suffix), &hash)) in words.enumerate() {
            if let Some(&later) = batch.hashes.get(at + LOOK_AHEAD) {
                index.prefetch(later);
            }
            let (value, new) = (self.value(&batch.values, at), known + steps.len());
            let matches = |x: Element| match (x as usize).checked_sub(known) {
                Some(place) => self.value(values, place) == value,
                None => self.value(&tree.values, x as usize) == value,
            };
            if let Some(element) = index.find_or_insert(hash, new as Element, matches) {
                rules.push(Rule { word, element });
            } else if new < *limit {
                values.extend_from_slice(value);
                steps.push(word);
                suffixes.push(suffix);
            } else {
                let sinks = usize::from(self.generated.universe().sink().is_some());
                return Err(Error::TooManyElements { limit: *limit - sinks });
            }
        }
        Ok(())
    }
}

impl Growth {
    /// Ends one length, and returns its elements.
    fn append_to(&mut self, tree: &mut Tree, control: &Control) -> Result<Range<usize>> {
        fn append<T>(all: &mut Vec<T>, new: &mut Vec<T>) {
            memory::reserve(all, new.len());
            all.append(new);
        }
        let start = tree.steps.len();
        // One length can hold gigabytes of values.
        memory::reserve(&mut tree.values, self.values.len());
        for part in self.values.chunks(1 << 24) {
            control.check()?;
            tree.values.extend_from_slice(part);
        }
        self.values.clear();
        append(&mut tree.steps, &mut self.steps);
        append(&mut tree.suffixes, &mut self.suffixes);
        tree.levels.push(tree.steps.len() as Element);
        Ok(start..tree.steps.len())
    }
}
