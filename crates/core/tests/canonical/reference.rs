//! docs/canonical-form.md, implemented again: on whole tables, and with no pruning by
//! automorphisms. It shares nothing with the canonical module.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fastrand::Rng;
use semicat_core::{Kind, Structure};
use sha2::{Digest, Sha256};

use crate::samples::*;

type Set = BTreeSet<usize>;
type Cells = Vec<Vec<usize>>;

fn mix(h: u64) -> u64 {
    let h = h.wrapping_add(0x9e3779b97f4a7c15);
    let h = (h ^ h >> 30).wrapping_mul(0xbf58476d1ce4e5b9);
    let h = (h ^ h >> 27).wrapping_mul(0x94d049bb133111eb);
    h ^ h >> 31
}

fn bits(flags: &[bool]) -> u64 {
    flags.iter().rev().fold(0, |bits, &flag| bits << 1 | u64::from(flag))
}

fn add(sums: &mut [u64], vertex: usize, h: u64) {
    sums[vertex] = sums[vertex].wrapping_add(h);
}

/// Colours, padded with 15 for the small form's "undefined".
fn colours(cells: &Cells) -> Vec<u64> {
    let mut colours = vec![15; cells.iter().map(Vec::len).sum::<usize>() + 1];
    cells.iter().fold(0, |start, cell| {
        cell.iter().for_each(|&x| colours[x] = start);
        start + cell.len() as u64
    });
    colours
}

/// Returns the fresh vertices.
fn split<K: Ord>(cells: &mut Cells, key: impl Fn(usize) -> K) -> Set {
    let mut fresh = Set::new();
    for mut cell in std::mem::take(cells) {
        cell.sort_by_key(|&x| key(x));
        let parts: Cells = cell.chunk_by(|&x, &y| key(x) == key(y)).map(Vec::from).collect();
        let largest = parts.iter().min_by_key(|part| Reverse(part.len()));
        fresh.extend(parts.iter().filter(|&part| Some(part) != largest).flatten());
        cells.extend(parts);
    }
    fresh
}

/// The least table below a node. An entry n stands for "undefined".
fn small_form(t: &Cells, n: usize, mut cells: Cells) -> Vec<usize> {
    loop {
        let (c, mut sums) = (colours(&cells), vec![0; n + 1]);
        for (a, b) in (0..n * n).map(|at| (at / n, at % n)) {
            let ab = t[a][b];
            let flags = bits(&[a == b, ab == a, ab == b, ab == t[b][a]]);
            let h = mix(c[a] | c[b] << 4 | c[ab] << 8 | flags << 12);
            for (x, turn) in [(a, 0), (b, 21), (ab, 42)] {
                add(&mut sums, x, h.rotate_left(turn));
            }
        }
        if split(&mut cells, |x| sums[x] >> 4).is_empty() {
            break;
        }
    }
    let child = |&q: &usize| {
        let mut child = cells.clone();
        split(&mut child, |x| x != q);
        small_form(t, n, child)
    };
    match cells.iter().find(|cell| cell.len() > 1) {
        Some(target) => target.iter().map(child).min().unwrap(),
        None => relabel(t, &[cells.concat(), vec![n]].concat(), n, &cells.concat(), n),
    }
}

/// The products of the first `rows` of `order` with `columns`, as places in `order`.
fn relabel(t: &Cells, order: &[usize], rows: usize, columns: &[usize], n: usize) -> Vec<usize> {
    let mut place = vec![n; t.len() + 1];
    order.iter().enumerate().for_each(|(at, &x)| place[x] = at);
    let row = |&x: &usize| columns.iter().map(|&y| place[t[x][y]]).collect::<Vec<_>>();
    order[..rows].iter().flat_map(row).collect()
}

/// The generators, then their products, in shortlex order.
fn generate(t: &Cells, generators: &[usize]) -> Vec<usize> {
    let (mut found, mut seen) = (generators.to_vec(), Set::from_iter(generators.iter().copied()));
    let mut next = 0;
    while let Some(&x) = found.get(next) {
        found.extend(generators.iter().map(|&a| t[x][a]).filter(|&y| seen.insert(y)));
        next += 1;
    }
    found
}

struct Traits {
    t: Cells,
    n: usize,
    /// R(x) and L(x).
    class: [Vec<usize>; 2],
    d: Vec<usize>,
    depth: Vec<usize>,
    tier: Vec<usize>,
    regularity: Vec<u8>,
    powers: Cells,
    kernel: usize,
}

const REST: usize = 1 << 40;

#[derive(Clone, Default)]
struct Node {
    cells: Cells,
    fresh: Set,
    /// Sorts and pivots, and how many of them have been through a round.
    relations: Vec<(u64, Option<usize>)>,
    seen: usize,
    trace: Vec<u64>,
    /// The tier of each branching, and the size of its cell if that was taken as smallest.
    history: Vec<(usize, usize)>,
}

/// The trace, k, the graph, and the elements in order.
type Leaf = (Vec<u64>, usize, Vec<usize>, Vec<usize>);

impl Traits {
    fn new(t: Cells, n: usize) -> (Traits, Cells) {
        let len = t.len();
        let all = || 0..len;
        let ideals = [0, 1].map(|side| -> Vec<Vec<bool>> {
            let ideal = |x: usize| {
                let mut ideal: Vec<bool> = all().map(|y| y == x).collect();
                all().for_each(|y| ideal[[t[x][y], t[y][x]][side]] = true);
                ideal
            };
            all().map(ideal).collect()
        });
        let related = |side: usize, x: usize, y: usize| ideals[side][x][y] && ideals[side][y][x];
        let least = [0, 1].map(|side| -> Vec<usize> {
            all().map(|x| all().find(|&y| related(side, x, y)).unwrap()).collect()
        });
        let d: Vec<usize> = all()
            .map(|x| all().filter(|&y| related(0, x, y)).map(|y| least[1][y]).min().unwrap())
            .collect();
        let members = |class: usize| all().filter(|&x| d[x] == class).collect::<Vec<_>>();
        let above =
            |x: usize, y: usize| d[x] != d[y] && all().any(|z| ideals[0][x][z] && ideals[1][z][y]);
        let mut classes: Vec<usize> = all().filter(|&x| d[x] == x).collect();
        classes.sort_by_cached_key(|&y| all().filter(|&x| above(x, y)).count());
        let (mut depth, mut essential) = (vec![0; len], Vec::new());
        for &y in &classes {
            let higher: Vec<usize> = all().filter(|&x| above(x, y)).collect();
            let steps = higher.iter().map(|&x| depth[x] + 1).max().unwrap_or(0);
            members(y).iter().for_each(|&x| depth[x] = steps);
            let generated = generate(&t, &higher);
            if members(y).iter().any(|x| !generated.contains(x)) {
                essential.push(members(y));
            }
        }
        let held =
            |s: usize| essential.iter().map(Vec::len).filter(|&size| size <= s).sum::<usize>();
        let e = essential.len();
        let s = (0..=e).rfind(|&s| held(s) <= (4 * e).max((1 << 20) / len)).unwrap();
        let mut tier = vec![REST; len];
        for class in &essential {
            class.iter().for_each(|&x| tier[x] = if class.len() <= s { 1 } else { 2 + depth[x] });
        }

        let (mut cells, mut class, mut next) =
            (vec![all().collect::<Vec<_>>()], least.clone(), len);
        for (least, class) in least.iter().zip(&mut class) {
            let start = next;
            for x in all().filter(|&x| least.iter().filter(|&&y| y == x).count() > 1) {
                all().filter(|&y| least[y] == x).for_each(|y| class[y] = next);
                next += 1;
            }
            cells.extend((start < next).then(|| (start..next).collect()));
        }
        let mut conjugacy = semicat_core::UnionFind::new(len);
        for (u, v) in (0..len * len).map(|at| (at / len, at % len)) {
            conjugacy.union(t[u][v] as u32, t[v][u] as u32);
        }
        let powers: Cells = all().map(|x| generate(&t, &[x])).collect();
        let (mut regularity, mut hashes) = (vec![0; len], vec![0; next]);
        for members in classes.iter().map(|&class| members(class)) {
            let count = |side: usize| Set::from_iter(members.iter().map(|&x| least[side][x])).len();
            let (rows, columns) = (count(0), count(1));
            let idempotents = members.iter().filter(|&&x| t[x][x] == x).count();
            for &x in &members {
                regularity[x] = u8::from(t[x][x] != x) + u8::from(idempotents == 0);
                let (index, period) = index_and_period(&t, &powers[x]);
                let (h, conjugates) = (members.len() / rows / columns, conjugacy.size_of(x as u32));
                let numbers = [depth[x], rows, columns, h, idempotents, index, period, conjugates];
                hashes[x] = numbers.iter().fold(0, |h, &number| mix(h ^ number as u64));
            }
        }
        let kernel = classes[classes.len() - 1];
        let traits = Traits { t, n, class, d, depth, tier, regularity, powers, kernel };
        split(&mut cells, |x| {
            (x < len).then(|| (traits.tier[x], traits.regularity[x], traits.is_zero(x)))
        });
        split(&mut cells, |x| hashes[x]);
        (traits, cells)
    }

    fn is_zero(&self, x: usize) -> bool {
        self.t.iter().zip(&self.t[x]).all(|(row, &xy)| xy == x && row[x] == x)
    }

    fn h_class(&self, q: usize) -> impl Iterator<Item = usize> {
        (0..self.t.len()).filter(move |&x| self.class.iter().all(|class| class[x] == class[q]))
    }

    fn outputs(&self, sort: u64, q: usize, x: usize) -> [usize; 2] {
        let t = &self.t;
        let power = |x: usize, k: usize| (1..k).fold(x, |y, _| t[y][x]);
        let period = |x: usize| index_and_period(t, &self.powers[x]).1;
        match sort {
            1 => {
                let period = period(x);
                let is_factor = |&p: &usize| period % p == 0 && (2..p).all(|d| p % d != 0);
                [t[x][x], power(x, (3..=period).rfind(is_factor).unwrap_or(3))]
            }
            2 => [self.class[0][x], self.class[1][x]],
            3 => [t[q][x], t[x][q]],
            _ if self.class.iter().any(|class| class[x] != class[q]) => [x, x],
            _ => {
                let inverse = |x: usize| power(x, 2 * period(x) - 1);
                [t[t[inverse(x)][inverse(q)]][t[x][q]], x]
            }
        }
    }

    /// Adds the tuples of a relation: all of them, or those that hold a vertex of `fresh`.
    fn sign(
        &self,
        (sort, q): (u64, Option<usize>),
        fresh: Option<&Set>,
        c: &[u64],
        sums: &mut [u64],
    ) {
        for x in 0..self.t.len() {
            let [y, z] = self.outputs(sort, q.unwrap_or(0), x);
            let holds = |fresh: &Set| q.iter().chain(&[x, y, z]).any(|v| fresh.contains(v));
            if fresh.is_none_or(holds) && !(sort == 3 && y == z && self.is_zero(y)) {
                let flags =
                    bits(&[Some(x) == q, Some(y) == q, Some(z) == q, y == x, z == x, y == z]);
                let seed = mix(q.map_or(0, |q| c[q]) << 32 | sort);
                let h = mix(mix(seed ^ (c[x] << 32 | flags)) ^ (c[y] << 32 | c[z]));
                for (vertex, turn) in
                    q.map(|q| (q, 0)).into_iter().chain([(x, 16), (y, 32), (z, 48)])
                {
                    add(sums, vertex, h.rotate_left(turn));
                }
            }
        }
    }

    fn open(&self, node: &Node) -> Cells {
        node.cells.iter().filter(|cell| cell.len() > 1 && cell[0] < self.t.len()).cloned().collect()
    }

    fn refine(&self, node: &mut Node) {
        while !self.open(node).is_empty() {
            let c = colours(&node.cells);
            let mut sums = vec![0; c.len()];
            for (at, &relation) in node.relations.iter().enumerate() {
                self.sign(relation, (at < node.seen).then_some(&node.fresh), &c, &mut sums);
            }
            node.seen = node.relations.len();
            let terms = sums.iter().zip(&c).filter(|(sum, _)| **sum != 0);
            node.trace
                .push(terms.map(|(sum, &c)| mix(sum.wrapping_add(c))).fold(0, u64::wrapping_add));
            node.fresh = split(&mut node.cells, |x| sums[x]);
            if node.fresh.is_empty() {
                break;
            }
        }
    }

    fn root(&self, cells: Cells) -> Node {
        let (t, len) = (&self.t, self.t.len());
        let (standing, others): (Vec<usize>, Vec<usize>) =
            (0..len).filter(|&x| self.tier[x] != REST).partition(|&x| self.tier[x] == 1);
        let mut node = Node { cells, relations: vec![(1, None), (2, None)], ..Node::default() };
        node.relations.extend(standing.iter().map(|&q| (3, Some(q))));
        self.refine(&mut node);
        let finish = |node: &mut Node, sums: Vec<u64>| {
            node.fresh = split(&mut node.cells, |x| sums[x]);
            self.refine(node);
        };

        // The limits on counting cliques are beyond this implementation's reach.
        let (m, mut sums) = (standing.len(), vec![0; colours(&node.cells).len()]);
        let pairs = |set: &[usize]| -> Vec<(usize, usize)> {
            set.iter()
                .flat_map(|&x| set.iter().filter(move |&&y| y != x).map(move |&y| (x, y)))
                .collect()
        };
        let outside = |&(x, y): &(usize, usize)| self.d[t[x][y]] != self.kernel;
        let dense =
            2 * pairs(&standing).into_iter().filter(outside).count() > m * m.saturating_sub(1);
        let arc = |&(x, y): &(usize, usize)| x != y && outside(&(x, y)) != dense;
        for (x, y) in pairs(&standing).into_iter().filter(arc) {
            let mut common = standing.clone();
            common.retain(|&w| arc(&(x, w)) && arc(&(y, w)));
            let within = pairs(&common).into_iter().filter(arc).count();
            add(&mut sums, x, mix((common.len() << 32 | within) as u64));
        }
        finish(&mut node, sums);

        let c = colours(&node.cells);
        let mut sums = vec![0; c.len()];
        if (m + others.len()) * len <= 1 << 23 {
            others.iter().for_each(|&q| self.sign((3, Some(q)), None, &c, &mut sums));
        } else if !others.is_empty() {
            let mut cells: Cells =
                node.cells.iter().filter(|cell| cell[0] >= len).cloned().collect();
            cells.sort_by_key(Vec::len);
            let taken = cells.iter().fold(Vec::new(), |taken, cell| {
                let more = [&taken[..], cell].concat();
                if more.len() <= (1 << 26) / len { more } else { taken }
            });
            for k in taken {
                let side = usize::from(self.class[1].contains(&k));
                let y = (0..len).rfind(|&y| self.class[side][y] == k).unwrap();
                for x in 0..len {
                    let w = [t[x][y], t[y][x]][side];
                    let image = self.class[side][w];
                    let h = mix(
                        mix(c[k] << 32 | c[x]) ^ (c[image] << 32 | bits(&[w == y, image == k]))
                    );
                    add(&mut sums, x, h);
                    add(&mut sums, k, h);
                }
            }
        }
        finish(&mut node, sums);
        Node { trace: Vec::new(), ..node }
    }

    fn target(&self, node: &mut Node) -> Vec<usize> {
        let (open, tier) = (self.open(node), |cell: &Vec<usize>| self.tier[cell[0]]);
        let pivots = node.relations.iter().filter(|r| r.0 == 3).filter_map(|r| r.1);
        let generated = Set::from_iter(generate(&self.t, &pivots.collect::<Vec<_>>()));
        let top = open.iter().map(tier).min().unwrap().min(REST - 1);
        let mut singletons = node.cells.iter().filter(|c| c.len() == 1 && c[0] < self.t.len());
        if let Some(cell) =
            singletons.find(|c| (2..=top).contains(&tier(c)) && !generated.contains(&c[0]))
        {
            return cell.clone();
        }
        let turns =
            |tier: usize| node.history.iter().filter(|branching| branching.0 == tier).count();
        let chosen = open.iter().map(tier).min_by_key(|&t| (t != 1, t == REST, turns(t))).unwrap();
        let regularity = |cell: &Vec<usize>| self.regularity[cell[0]];
        let unsettled: Set =
            open.iter().filter(|c| regularity(c) == 0).flatten().map(|&e| self.d[e]).collect();
        let ready = |cell: &Vec<usize>| {
            chosen != 1
                && regularity(cell) == 1
                && cell.iter().all(|&x| !unsettled.contains(&self.d[x]))
        };
        let mut cells: Cells = open.iter().filter(|cell| tier(cell) == chosen).cloned().collect();
        let (any_ready, least) = (cells.iter().any(ready), cells.iter().map(regularity).min());
        cells.retain(|c| {
            if any_ready { ready(c) } else { chosen == 1 || Some(regularity(c)) == least }
        });
        let s = cells.iter().map(Vec::len).min().unwrap();
        let t = node.history.last().map_or(0, |branching| branching.1);
        let largest = any_ready || 2.max(t / 2) < s && s < t;
        node.history.push((chosen, if largest { 0 } else { s }));
        let size = if largest { cells.iter().map(Vec::len).max().unwrap() } else { s };
        cells.into_iter().find(|cell| cell.len() == size).unwrap()
    }

    fn search(&self, mut node: Node, best: &mut Option<Leaf>) {
        if best.as_ref().is_some_and(|best| node.trace > best.0) {
            return;
        }
        if self.open(&node).is_empty() {
            let leaf = self.leaf(node);
            *best = best.take().into_iter().chain([leaf]).min();
            return;
        }
        for q in self.target(&mut node) {
            let mut child = node.clone();
            child.fresh = split(&mut child.cells, |x| x == q);
            if self.tier[q] != 1 {
                child.relations.push((3, Some(q)));
                let is_group = self.h_class(q).any(|x| self.t[x][x] == x);
                if is_group && (2..=1 << 16).contains(&self.h_class(q).count()) {
                    child.relations.push((4, Some(q)));
                }
            }
            self.refine(&mut child);
            self.search(child, best);
        }
    }

    fn leaf(&self, node: Node) -> Leaf {
        let mut essential = node.cells.concat();
        essential.retain(|&x| x < self.t.len() && self.tier[x] != REST);
        essential.sort_by_key(|&x| (self.depth[x], Reverse(self.powers[x].len())));
        let (mut generators, mut order) = (Vec::new(), Vec::new());
        for x in essential {
            if !order.contains(&x) {
                generators.push(x);
                order = generate(&self.t, &generators);
            }
        }
        order.sort_by_key(|&x| x == self.n);
        (
            node.trace,
            generators.len(),
            relabel(&self.t, &order, order.len(), &generators, self.n),
            order,
        )
    }
}

fn index_and_period(t: &Cells, powers: &[usize]) -> (usize, usize) {
    let repeat = t[powers[powers.len() - 1]][powers[0]];
    let tail = powers.iter().position(|&y| y == repeat).unwrap();
    (tail + 1, powers.len() - tail)
}

fn reference_id(structure: &Structure) -> String {
    let (n, is_total) = (structure.order(), structure.kind() == Kind::Semigroup);
    let table = structure.to_table().unwrap();
    let cell =
        |a: usize, b: usize| (a < n && b < n).then(|| table.get(a as u32, b as u32)).flatten();
    let len = n + usize::from(!is_total);
    let t: Cells = (0..len)
        .map(|a| (0..len).map(|b| cell(a, b).map_or(n, |x| x as usize)).collect())
        .collect();

    let as_table = |cells: Vec<usize>| -> (u8, Vec<u8>) {
        let bytes = |x: usize| if x == n { u16::MAX } else { x as u16 }.to_le_bytes();
        (b'T', cells.into_iter().flat_map(bytes).collect())
    };
    let (shape, body) = if n <= 15 {
        let mut cells = vec![(0..n).collect()];
        split(&mut cells, |x| {
            (Reverse(t.iter().flatten().filter(|&&y| y == x).count()), t[x][x] != x)
        });
        as_table(small_form(&t, n, cells))
    } else {
        let ((traits, cells), mut best) = (Traits::new(t, n), None);
        traits.search(traits.root(cells), &mut best);
        let (_, k, graph, order) = best.unwrap();
        if n <= 256.max(2 * k) {
            as_table(relabel(&traits.t, &order, n, &order[..n], n))
        } else {
            let numbers = [k].into_iter().chain(0..k).chain(graph);
            (b'G', numbers.flat_map(|x| (x as u32).to_le_bytes()).collect())
        }
    };
    let letter = if is_total { b's' } else { b'p' };
    let digest = Sha256::digest(
        [b"semicat1", &[letter, shape][..], &(n as u32).to_le_bytes(), &body].concat(),
    );
    let number = digest[..10].iter().fold(0u128, |number, &byte| number << 8 | u128::from(byte));
    let digit = |place| {
        char::from(b"0123456789abcdefghjkmnpqrstvwxyz"[(number >> (5 * place)) as usize % 32])
    };
    format!("{}{n}-{}", char::from(letter), (0..16).rev().map(digit).collect::<String>())
}

fn compare(name: &str, structure: &Structure) {
    assert_eq!(canonical(structure).id().to_string(), reference_id(structure), "{name}");
}

#[test]
fn listed_structures_have_the_ids_that_the_page_defines() {
    for entry in semicat_core::names::all().filter(|entry| entry.id.order() <= 130) {
        let structure = build(&entry.description().unwrap());
        if *canonical(&structure).aut_order() <= 64u8.into() {
            compare(entry.name, &structure);
        }
    }
}

#[test]
fn so_do_graphs_rees_matrices_and_semigroupoids() {
    for name in ["POPI(5)", "Brandt(5)", "RectangularBand(2,4)", "Product(Brandt(2),Zmod(8))"] {
        compare(name, &named(name));
    }
    compare("Shrikhande", &graph(16, shrikhande));
    let cycles = |a: u32, b: u32| {
        (a < 5) == (b < 5) && [1, if a < 5 { 4 } else { 10 }].contains(&a.abs_diff(b))
    };
    compare("two cycles", &graph(16, cycles));
    let triangles = |a: u32, b: u32| {
        (a < 3) == (b < 3) && [1, if a < 3 { 2 } else { 11 }].contains(&a.abs_diff(b))
    };
    compare("a complement", &graph(15, |a, b| !triangles(a, b)));
    compare("Fano", &rees(1, 7, 7, |a, b| [0, 1, 3].contains(&((a + 7 - b) % 7)).then_some(0)));
    let mut rng = Rng::with_seed(1);
    for modulus in [1, 2, 3, 4, 5, 6] {
        let entries: Vec<Option<u32>> =
            (0..16).map(|_| rng.bool().then(|| rng.u32(..modulus))).collect();
        let entry =
            |lambda: u32, i: u32| entries[(4 * lambda + i) as usize].or((lambda == i).then_some(0));
        compare("Rees", &rees(modulus, 4, 4, entry));
    }
    for m in [2, 3, 4, 5, 7] {
        compare("groupoid", &groupoid(2, m));
    }
    // The intervals of a chain, as a category, whose form is a graph.
    let intervals: Vec<(u32, u32)> = (0..23).flat_map(|j| (0..=j).map(move |i| (i, j))).collect();
    let compose = |a: u32, b: u32| {
        let ((i, j), (k, l)) = (intervals[a as usize], intervals[b as usize]);
        (j == k).then_some(l * (l + 1) / 2 + i)
    };
    compare("intervals", &partial(276, compose));
}

#[test]
#[ignore = "slow"]
fn so_does_a_semigroup_too_large_for_the_census() {
    let entry = |lambda: u32, i: u32| {
        (mix(u64::from(lambda << 8 | i)) % 9).checked_sub(2).map(|p| p as u32)
    };
    let circulant =
        |lambda: u32, i: u32| entry(0, (lambda + i) % 21).and(entry(lambda + 1, i).or(Some(0)));
    compare("Rees", &rees(7, 21, 21, circulant));
}
