//! Colours that every automorphism preserves (the paper's Lemma 4.1, taken to single elements).
//!
//! A colour is a hash of invariants. A collision can only merge two colours, which costs time and
//! never an automorphism.

use rustc_hash::FxHashMap;
use semicat_plugin::Result;

use crate::Poll;
use crate::cayley::Cayley;
use crate::nauty::Graph;

/// The most steps in the Cayley graph to spend on finding squares.
const MAX_STEPS: usize = 300_000_000;

/// The most D-classes whose order is handed to nauty.
const MAX_POSET: usize = 256;

/// Mixes `value` into `hash` with the finaliser of SplitMix64, so that sums of hashes stand for
/// multisets.
#[inline]
pub fn mix(hash: u64, value: u64) -> u64 {
    let mut z = hash.rotate_left(23).wrapping_add(value).wrapping_add(0x9e37_79b9_7f4a_7c15);
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

/// Adds `hash` to the multiset that `sum` stands for.
#[inline]
pub fn add(sum: &mut u64, hash: u64) {
    *sum = sum.wrapping_add(hash);
}

/// Which of two elements and their two products are equal.
#[inline]
pub fn equalities(x: u32, y: u32, xy: u32, yx: u32) -> u64 {
    let equal = [x == y, xy == x, xy == y, yx == x, yx == y, xy == yx];
    equal.iter().fold(0, |bits, &bit| bits << 1 | u64::from(bit))
}

pub struct Colours {
    /// Colours are numbered from 0.
    colour_of: Vec<u32>,
    sizes: Vec<u32>,
    /// x², unless the words are too long to find it.
    squares: Option<Vec<u32>>,
}

impl Colours {
    /// Colours by Green's relations, powers, and the partial order of the D-classes.
    pub fn of(cayley: &Cayley, poll: Poll) -> Result<Colours> {
        let green = cayley.green();
        poll()?;
        let affordable = cayley.elements().map(|x| cayley.length(x)).sum::<usize>() <= MAX_STEPS;
        let squares: Option<Vec<u32>> =
            affordable.then(|| cayley.elements().map(|x| cayley.product(x, x)).collect());
        let mut hashes = squares.as_deref().map_or_else(|| vec![0; cayley.order()], cycle_lengths);
        let mut is_product = vec![false; cayley.order()];
        cayley
            .elements()
            .flat_map(|x| cayley.right(x))
            .for_each(|&y| is_product[y as usize] = true);
        for classes in [&green.r, &green.l, &green.d] {
            let facts = [&classes.sizes, &classes.heights, &classes.depths];
            let of_class =
                |class: usize| facts.iter().fold(0, |hash, fact| mix(hash, u64::from(fact[class])));
            let of_class: Vec<u64> = (0..classes.count()).map(of_class).collect();
            for (x, hash) in (0..).zip(&mut hashes) {
                *hash = mix(*hash, of_class[classes.of(x)] ^ u64::from(is_product[x as usize]));
            }
        }
        let mut colours =
            Colours { colour_of: vec![0; cayley.order()], sizes: Vec::new(), squares };
        colours.split(&hashes);
        colours.spread(cayley, poll)?;
        if colours.split_by_poset(cayley, poll)? {
            colours.spread(cayley, poll)?;
        }
        Ok(colours)
    }

    pub fn all(&self) -> &[u32] {
        &self.colour_of
    }

    /// The number of elements with the colour of `x`.
    pub fn class_size(&self, x: u32) -> u32 {
        self.sizes[self.colour_of[x as usize] as usize]
    }

    /// The elements of each colour.
    pub fn classes(&self) -> Vec<Vec<u32>> {
        let mut classes = vec![Vec::new(); self.sizes.len()];
        (0..).zip(&self.colour_of).for_each(|(x, &colour)| classes[colour as usize].push(x));
        classes
    }

    #[inline]
    fn at(&self, x: u32) -> u64 {
        self.colour_of[x as usize].into()
    }

    /// Tells apart elements with different hashes, and says whether that split any colour.
    fn split(&mut self, hashes: &[u64]) -> bool {
        let before = std::mem::take(&mut self.sizes).len();
        let mut numbers = FxHashMap::default();
        for (colour, &hash) in self.colour_of.iter_mut().zip(hashes) {
            *colour = *numbers.entry((*colour, hash)).or_insert_with(|| {
                self.sizes.push(0);
                self.sizes.len() as u32 - 1
            });
            self.sizes[*colour as usize] += 1;
        }
        self.sizes.len() > before
    }

    /// Splits by the colours of an element's square, its square roots, and its Green's classes.
    fn spread(&mut self, cayley: &Cayley, poll: Poll) -> Result<()> {
        const ROUNDS: usize = 4;
        let green = cayley.green();
        for _ in 0..ROUNDS {
            poll()?;
            let mut hashes = vec![0; cayley.order()];
            for (x, &square) in (0..).zip(self.squares.iter().flatten()) {
                add(&mut hashes[x as usize], mix(1, self.at(square)));
                add(&mut hashes[square as usize], mix(2, self.at(x)));
            }
            for classes in [&green.r, &green.l, &green.d] {
                let mut sums = vec![0; classes.count()];
                cayley.elements().for_each(|x| add(&mut sums[classes.of(x)], mix(3, self.at(x))));
                (0..)
                    .zip(&mut hashes)
                    .for_each(|(x, hash)| *hash = mix(*hash, sums[classes.of(x)]));
            }
            if !self.split(&hashes) {
                break;
            }
        }
        Ok(())
    }

    /// Splits by the orbits of the D-classes under the automorphisms of their coloured Hasse
    /// diagram (line 9 of Algorithm 3).
    fn split_by_poset(&mut self, cayley: &Cayley, poll: Poll) -> Result<bool> {
        let d = &cayley.green().d;
        let count = d.count();
        if count > MAX_POSET {
            return Ok(false);
        }
        let mut below = vec![vec![false; count]; count];
        let mut sums = vec![0; count];
        for x in cayley.elements() {
            add(&mut sums[d.of(x)], mix(0, self.at(x)));
            let row = &mut below[d.of(x)];
            cayley.right(x).iter().chain(cayley.left(x)).for_each(|&y| row[d.of(y)] = true);
        }
        let mut graph = Graph::default();
        for (class, sum) in sums.into_iter().enumerate() {
            // Heights differ along an edge, and so give it its direction.
            graph.vertex(0, mix(sum, d.heights[class].into()));
            let (lower, this) = below.split_at_mut(class);
            let mut implied = vec![false; count];
            for under in (0..class).rev() {
                if this[0][under] && !implied[under] {
                    graph.edge(class as u32, under as u32);
                    implied.iter_mut().zip(&lower[under]).for_each(|(it, &also)| *it |= also);
                }
            }
            this[0].iter_mut().zip(implied).for_each(|(it, also)| *it |= also);
        }
        let orbit_of = graph.automorphisms(count, poll)?.orbits(count);
        let hashes: Vec<u64> = cayley.elements().map(|x| orbit_of[d.of(x)].into()).collect();
        Ok(self.split(&hashes))
    }

    /// Splits by how elements multiply with the members of the smallest colours, at O(n) each,
    /// for `effort` steps a round.
    pub fn refine_by_products(&mut self, cayley: &Cayley, effort: u64, poll: Poll) -> Result<()> {
        const ROUNDS: usize = 3;
        let (mut column, mut row) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            let mut classes = self.classes();
            classes.sort_by_key(Vec::len);
            let mut steps = 0;
            let affordable = classes.iter().take_while(|class| {
                steps += (2 * class.len() * cayley.order()) as u64;
                steps <= effort
            });
            let mut hashes = vec![0; cayley.order()];
            for &c in affordable.flatten() {
                poll()?;
                cayley.column(c, &mut column);
                cayley.row(c, &mut row);
                for (x, (&xc, &cx)) in (0..).zip(column.iter().zip(&row)) {
                    let factors = mix(equalities(x, c, xc, cx), self.at(x) << 32 | self.at(c));
                    let hash = mix(factors, self.at(xc) << 32 | self.at(cx));
                    for (role, element) in (0..).zip([x, c, xc, cx]) {
                        add(&mut hashes[element as usize], hash.rotate_left(13 * role));
                    }
                }
            }
            if !self.split(&hashes) {
                break;
            }
            self.spread(cayley, poll)?;
        }
        Ok(())
    }

    /// The elements with the colour of a generator: a generating set that automorphisms preserve.
    pub fn invariant_generators(&self, cayley: &Cayley) -> Vec<u32> {
        saturation(&self.colour_of, cayley.generators)
    }
}

/// The elements that share a label with one of `some`. Labels are below the number of elements.
pub fn saturation(label_of: &[u32], some: &[u32]) -> Vec<u32> {
    let mut wanted = vec![false; label_of.len()];
    some.iter().for_each(|&x| wanted[label_of[x as usize] as usize] = true);
    (0..).zip(label_of).filter(|&(_, &label)| wanted[label as usize]).map(|(x, _)| x).collect()
}

/// The length of the cycle of `map` through each point, or 0 if there is none. Under squaring it
/// tells apart most odd orders, at the cost of one product for each element.
fn cycle_lengths(map: &[u32]) -> Vec<u64> {
    let mut lengths = vec![0; map.len()];
    let mut met_from = vec![usize::MAX; map.len()];
    for start in 0..map.len() {
        let mut x = start;
        while met_from[x] == usize::MAX {
            met_from[x] = start;
            x = map[x] as usize;
        }
        if met_from[x] == start {
            let next = |&y: &usize| Some(map[y] as usize).filter(|&z| z != x);
            let cycle = std::iter::successors(Some(x), next);
            let length = cycle.clone().count() as u64;
            cycle.for_each(|y| lengths[y] = length);
        }
    }
    lengths
}
