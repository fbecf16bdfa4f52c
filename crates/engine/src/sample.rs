//! A random sample of the matches of a query.

use std::collections::BinaryHeap;
use std::hash::{BuildHasher, RandomState};

use semicat_query::syntax::{Atom, Expression, Name};

use crate::{Error, Id, Query, Result, Snapshot};

/// Some matches, of which every choice of that size was as likely as any other.
///
/// ```
/// let engine = semicat_engine::Engine::temporary()?;
/// engine.import(["C2", "C3", "C4"])?;
/// let snapshot = engine.snapshot()?;
/// let sample = snapshot.sample(&engine.parse_query("group")?, 2, Some(1))?;
/// assert_eq!((snapshot.count(&sample.query)?.count, sample.population), (2, 3));
/// # Ok::<(), semicat_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// A query that matches just these, to list or export.
    pub query: Query,
    /// The number of matches from which they were drawn.
    pub population: u64,
    /// The same seed draws the same sample from the same matches, in any catalogue.
    pub seed: u64,
}

/// The place of an ID in the random order that a seed stands for. Each step is a bijection that
/// spreads every bit over the word.
fn rank(seed: u64, id: Id) -> u64 {
    let mix = |mut word: u64| {
        for odd in [0xbf58_476d_1ce4_e5b9, 0x94d0_49bb_1331_11eb, 0x9e37_79b9_7f4a_7c15] {
            word = (word ^ word >> 31).wrapping_mul(odd);
        }
        word ^ word >> 31
    };
    let word = |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    id.hash().chunks(8).fold(mix(!seed), |state, bytes| mix(state ^ word(bytes)))
}

impl Snapshot {
    /// Draws `size` matches without replacement, or all if there are no more. It takes one pass
    /// over the matches, and keeps the first in a random order. With no `seed`, one is made up.
    pub fn sample(&self, query: &Query, size: usize, seed: Option<u64>) -> Result<Sample> {
        let seed = seed.unwrap_or_else(|| RandomState::new().hash_one(()) >> 32);
        let (mut first, mut population) = (BinaryHeap::new(), 0);
        self.catalogue.scan(query, |id, _| {
            population += 1;
            let drawn = (rank(seed, id), id);
            if first.len() < size {
                first.push(drawn);
            } else if let Some(mut last) = first.peek_mut().filter(|last| drawn < **last) {
                *last = drawn;
            }
            Ok::<_, Error>(())
        })?;
        let ids = first.into_iter().map(|(_, id)| id).collect();
        let drawn = Name { written: format!("the sample of seed {seed}"), ids, stored: None };
        let query = query.clone().and(Expression::Atom(Atom::Name(drawn)));
        Ok(Sample { query, population, seed })
    }
}
