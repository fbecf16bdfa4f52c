//! Chooses the algorithm that suits a semigroup. All of them give the same group.

use semicat_plugin::Result;

use crate::backtrack::Search;
use crate::cayley::Cayley;
use crate::colours::Colours;
use crate::group::Group;
use crate::{Poll, constants, products, rees};

/// Up to this order nauty takes the whole table.
const SMALL: usize = 32;

/// The most products to hand to nauty, at about 150 bytes each.
const MAX_PRODUCTS: usize = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Products,
    Constants,
    Rees,
    Backtrack,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Method::Products => "nauty on the table",
            Method::Constants => "nauty on the constants",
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
    if let Some(group) = constants::automorphisms(cayley, poll)? {
        return Ok((group, Method::Constants));
    }
    if let Some(group) = rees::automorphisms(cayley, poll)? {
        return Ok((group, Method::Rees));
    }
    let mut colours = Colours::of(cayley, poll)?;
    let mut effort = (1 << 20) + 8 * (n * cayley.letters()) as u64;
    if let Some(group) = Search::new(cayley, &colours).run(effort, poll)? {
        return Ok((group, Method::Backtrack));
    }
    // Better colours and a longer search take turns, so neither costs much more than the other.
    loop {
        effort = effort.saturating_mul(4);
        colours.refine_by_products(cayley, effort, poll)?;
        if let Some(group) = Search::new(cayley, &colours).looking_ahead().run(effort, poll)? {
            return Ok((group, Method::Backtrack));
        }
        let multipliers = colours.invariant_generators(cayley);
        let products = n.saturating_mul(multipliers.len());
        if products <= MAX_PRODUCTS && effort >= 100 * products as u64 {
            let group = products::of(cayley, colours.all(), &multipliers, poll)?;
            return Ok((group, Method::Products));
        }
    }
}
