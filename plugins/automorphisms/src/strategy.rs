//! Chooses the algorithm that suits a semigroup. All of them give the same group.

use semicat_plugin::Result;

use crate::backtrack::Search;
use crate::cayley::Cayley;
use crate::colours::Colours;
use crate::group::Group;
use crate::{Poll, products, rees};

/// Up to this order nauty takes the whole table.
const SMALL: usize = 32;

/// The most products to hand to nauty, at about 150 bytes each.
const MAX_PRODUCTS: usize = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Products,
    Rees,
    Backtrack,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Method::Products => "nauty on the table",
            Method::Rees => "nauty on the Rees matrix",
            Method::Backtrack => "images of the generators",
        }
    }
}

pub fn automorphisms(cayley: &Cayley, poll: Poll) -> Result<(Group, Method)> {
    let n = cayley.order();
    if n <= SMALL {
        return Ok((products::of_table(cayley, poll)?, Method::Products));
    }
    if let Some(group) = rees::automorphisms(cayley, poll)? {
        return Ok((group, Method::Rees));
    }
    // Each stage costs more to set up than the last, and is tried once that much has been wasted.
    let mut colours = Colours::of(cayley, poll)?;
    let patience = (1 << 20) + 8 * (n * cayley.letters()) as u64;
    if let Some(group) = Search::new(cayley, &colours).run(patience, poll)? {
        return Ok((group, Method::Backtrack));
    }
    colours.refine_by_products(cayley, poll)?;
    let multipliers = colours.invariant_generators(cayley);
    let products = n.saturating_mul(multipliers.len());
    let patience =
        if products <= MAX_PRODUCTS { patience + 50 * products as u64 } else { u64::MAX };
    match Search::new(cayley, &colours).run(patience, poll)? {
        Some(group) => Ok((group, Method::Backtrack)),
        None => Ok((products::of(cayley, colours.all(), &multipliers, poll)?, Method::Products)),
    }
}
