//! Completely simple and 0-simple semigroups (Algorithm 1), in one call to nauty.
//!
//! The paper tries each automorphism λ of the bipartite graph of non-zero entries with each
//! automorphism γ of the group G. Here nauty takes that graph's |G|-fold cover, which has the
//! vertices (i, a) and (j, b) and an edge where b·P\[j\]\[i\]·a = 1, together with the action of G
//! on each fibre. Its automorphisms are exactly the triples [λ, γ, f] of Theorem 2.2, and |G| of
//! them give each automorphism of the semigroup (Lemma 2.4).

use rustc_hash::FxHashMap;
use semicat_plugin::Result;

use crate::Poll;
use crate::cayley::Cayley;
use crate::colours::{add, mix};
use crate::group::{Group, symmetric_generators};
use crate::nauty::Graph;

/// Over a larger group the entries tell rows apart, and the general search is faster.
const MAX_GROUP: usize = 128;

/// An element of G, by its number. The identity is 0.
type Entry = u8;

/// One side of the matrix: a line for each of its indices, with an entry for each of the other's.
type Lines = Vec<Vec<Option<Entry>>>;

/// The group, unless the semigroup is of another kind, is a group, or has too large a subgroup.
pub fn automorphisms(cayley: &Cayley, poll: Poll) -> Result<Option<Group>> {
    let Some(rees) = Rees::new(cayley) else { return Ok(None) };
    let size = rees.group.order();
    // Equal lines can be permuted freely, so nauty needs only one of each and their number.
    let twins = [twins(&transposed(&rees.rows)), twins(&rees.rows)];
    let first = |set: &Vec<u32>| set[0] as usize;
    let reduced = |row: usize| twins[0].iter().map(|set| rees.rows[row][first(set)]).collect();
    let rows: Lines = twins[1].iter().map(first).map(reduced).collect();
    let graph = cover(&rees.group, &rows, &twins);
    let offsets = [0, twins[0].len() * size];
    let on_cover = graph.automorphisms(offsets[1] + twins[1].len() * size, poll)?;

    let mut group = Group { order: on_cover.order / size, generators: Vec::new() };
    let identity =
        || twins.each_ref().map(|sets| (0..).zip(sets.iter().flatten().map(|_| 0)).collect());
    for images in &on_cover.generators {
        poll()?;
        let image = |side: usize, set: usize, g: usize| {
            let vertex = images[offsets[side] + set * size + g] as usize - offsets[side];
            (vertex / size, (vertex % size) as Entry)
        };
        let mut moves: Moves = identity();
        for (side, sets) in twins.iter().enumerate() {
            for (number, set) in sets.iter().enumerate() {
                let (target, factor) = image(side, number, 0);
                for (&index, &twin) in set.iter().zip(&sets[target]) {
                    moves[side][index as usize] = (twin, factor);
                }
            }
        }
        let undo = rees.group.inverse(image(0, 0, 0).1);
        let gamma: Vec<Entry> =
            (0..size).map(|g| rees.group.times(undo, image(0, 0, g).1)).collect();
        group.generators.push(rees.permutation(&moves, &gamma));
    }
    let unchanged: Vec<Entry> = (0..size).map(|g| g as Entry).collect();
    for (side, set) in (0..2).flat_map(|side| twins[side].iter().map(move |set| (side, set))) {
        (2..=set.len()).for_each(|factor| group.order *= factor);
        for pairs in symmetric_generators(set) {
            let mut moves: Moves = identity();
            pairs.into_iter().for_each(|(index, twin)| moves[side][index as usize].0 = twin);
            group.generators.push(rees.permutation(&moves, &unchanged));
        }
    }
    group.generators.retain(|images| !images.iter().copied().eq(cayley.elements()));
    Ok(Some(group))
}

fn transposed(lines: &Lines) -> Lines {
    (0..lines[0].len()).map(|index| lines.iter().map(|line| line[index]).collect()).collect()
}

/// The indices of equal lines.
fn twins(lines: &Lines) -> Vec<Vec<u32>> {
    let mut numbers = FxHashMap::default();
    let mut sets: Vec<Vec<u32>> = Vec::new();
    for (index, line) in (0..).zip(lines) {
        let number = *numbers.entry(line).or_insert(sets.len());
        sets.resize(sets.len().max(number + 1), Vec::new());
        sets[number].push(index);
    }
    sets
}

/// The vertices of the columns' fibres come first, then those of the rows'.
fn cover(group: &SmallGroup, rows: &Lines, twins: &[Vec<Vec<u32>>; 2]) -> Graph {
    const GENERATOR: u8 = 2;
    const RESULT: u8 = 3;
    const PRODUCT: u8 = 4;
    let size = group.order();
    let mut graph = Graph::default();
    let invariants = rectangle_invariants(group, rows);
    for (side, sets) in twins.iter().enumerate() {
        for (set, &invariant) in sets.iter().zip(&invariants[side]) {
            for _ in 0..size {
                graph.vertex(side as u8, invariant << 32 | set.len() as u64);
            }
        }
    }
    let (columns, fibres) = (twins[0].len(), twins[0].len() + twins[1].len());
    let vertex = |fibre: usize, g: Entry| (fibre * size + usize::from(g)) as u32;
    for (row, line) in rows.iter().enumerate() {
        for (column, entry) in line.iter().enumerate().filter_map(|(at, &it)| Some((at, it?))) {
            for b in group.elements() {
                let a = group.inverse(group.times(b, entry));
                graph.edge(vertex(columns + row, b), vertex(column, a));
            }
        }
    }
    if size > 1 {
        let results = graph.copies(RESULT, 0..vertex(fibres, 0));
        for x in group.invariant_generators() {
            let generator = graph.vertex(GENERATOR, group.orders[usize::from(x)]);
            for (fibre, g) in (0..fibres).flat_map(|it| group.elements().map(move |g| (it, g))) {
                let moved = if fibre < columns { group.times(g, x) } else { group.times(x, g) };
                graph.triple(
                    PRODUCT,
                    0,
                    [vertex(fibre, g), generator, results + vertex(fibre, moved)],
                );
            }
        }
    }
    graph
}

/// For each column and each row, the orders of the products round the rectangles that it bounds.
/// The cover of a matrix with no zeros is regular, so nauty's own refinement would see nothing.
fn rectangle_invariants(group: &SmallGroup, rows: &Lines) -> [Vec<u64>; 2] {
    const MAX_STEPS: usize = 400_000_000;
    let (size, columns) = (group.order(), rows[0].len());
    let mut invariants = [vec![0; columns], vec![0; rows.len()]];
    if size == 1 || rows.len().pow(2) * (columns * size.min(columns) + size) > MAX_STEPS {
        return invariants;
    }
    for (j, k) in (0..rows.len()).flat_map(|j| (0..rows.len()).map(move |k| (j, k))) {
        let ratio = |i: usize| Some((i, group.times(rows[j][i]?, group.inverse(rows[k][i]?))));
        let mut counts = vec![0u64; size];
        (0..columns).filter_map(ratio).for_each(|(_, g)| counts[usize::from(g)] += 1);
        let present: Vec<Entry> =
            group.elements().filter(|&g| counts[usize::from(g)] > 0).collect();
        for (i, g) in (0..columns).filter_map(ratio) {
            let mut rectangles = 0;
            for &h in &present {
                let order = group.orders[usize::from(group.times(g, group.inverse(h)))];
                add(&mut rectangles, mix(0, order).wrapping_mul(counts[usize::from(h)]));
            }
            add(&mut invariants[0][i], mix(rectangles, 0));
            add(&mut invariants[1][j], mix(rectangles, 0));
        }
    }
    invariants
}

/// A group by its table.
struct SmallGroup {
    table: Vec<Vec<Entry>>,
    inverses: Vec<Entry>,
    orders: Vec<u64>,
}

impl SmallGroup {
    fn new(table: Vec<Vec<Entry>>) -> SmallGroup {
        let (inverses, orders) = (0..table.len())
            .map(|g| {
                let next =
                    |&power: &Entry| Some(table[g][usize::from(power)]).filter(|&it| it != 0);
                std::iter::successors(Some(0), next).zip(1..).last().unwrap_or((0, 1))
            })
            .unzip();
        SmallGroup { table, inverses, orders }
    }

    fn order(&self) -> usize {
        self.table.len()
    }

    fn elements(&self) -> impl Iterator<Item = Entry> + use<> {
        (0..self.order()).map(|g| g as Entry)
    }

    fn times(&self, g: Entry, h: Entry) -> Entry {
        self.table[usize::from(g)][usize::from(h)]
    }

    fn inverse(&self, g: Entry) -> Entry {
        self.inverses[usize::from(g)]
    }

    /// All elements of some orders, the rarest first, until they generate the group.
    fn invariant_generators(&self) -> Vec<Entry> {
        let of_order =
            |order: u64| self.elements().filter(move |&g| self.orders[usize::from(g)] == order);
        let mut classes: Vec<Vec<Entry>> =
            (2..=self.order() as u64).map(|it| of_order(it).collect()).collect();
        classes.sort_by_key(Vec::len);
        let (mut generators, mut subgroup) = (Vec::new(), vec![0]);
        for class in classes {
            if class.iter().all(|g| subgroup.contains(g)) {
                continue;
            }
            generators.extend(class);
            let mut next = 0;
            while let Some(&g) = subgroup.get(next) {
                for product in generators.iter().map(|&x| self.times(g, x)) {
                    subgroup.extend((!subgroup.contains(&product)).then_some(product));
                }
                next += 1;
            }
        }
        generators
    }
}

/// For each column and then each row, its image and the factor that comes with it.
type Moves = [Vec<(u32, Entry)>; 2];

/// Rees coordinates, in which lines that differ by a factor are equal.
struct Rees {
    group: SmallGroup,
    rows: Lines,
    /// The element (i, g, j), at (i·|J| + j)·|G| + g.
    elements: Vec<u32>,
    order: usize,
}

impl Rees {
    /// Follows the proof of Rees's theorem: (i, g, j) is r(i)·g·q(j), and P\[j\]\[i\] is q(j)·r(i).
    fn new(cayley: &Cayley) -> Option<Rees> {
        let green = cayley.green();
        let zeros = green.d.count() - 1;
        if zeros > 1 || (zeros == 1 && green.d.sizes[0] > 1) {
            return None;
        }
        let (columns, rows) = (green.r.count() - zeros, green.l.count() - zeros);
        if columns * rows == 1 || (cayley.order() - zeros) / (columns * rows) > MAX_GROUP {
            return None;
        }
        let top = || cayley.elements().filter(|&x| green.d.of(x) == zeros);
        let e = top().find(|&x| cayley.product(x, x) == x)?;
        let (mut r, mut q, mut members) = (vec![e; columns], vec![e; rows], vec![e]);
        for x in top().filter(|&x| x != e) {
            match (green.r.of(x) == green.r.of(e), green.l.of(x) == green.l.of(e)) {
                (true, true) => members.push(x),
                (false, true) => r[green.r.of(x) - zeros] = x,
                (true, false) => q[green.l.of(x) - zeros] = x,
                (false, false) => {}
            }
        }
        let numbers: FxHashMap<u32, Entry> = members.iter().copied().zip(0..).collect();
        let entry = |x: u32, y: u32| numbers.get(&cayley.product(x, y)).copied();
        let table = members.iter().map(|&g| members.iter().map(|&h| entry(g, h)).collect());
        let group = SmallGroup::new(table.collect::<Option<_>>()?);
        let inverse = |g: Entry| members[usize::from(group.inverse(g))];
        // Scale the first non-zero entry of each column to 1, and then that of each row.
        for r in &mut r {
            *r = cayley.product(*r, inverse(q.iter().find_map(|&q| entry(q, *r))?));
        }
        for q in &mut q {
            *q = cayley.product(inverse(r.iter().find_map(|&r| entry(*q, r))?), *q);
        }
        let rows = q.iter().map(|&q| r.iter().map(|&r| entry(q, r)).collect()).collect();
        let mut elements = Vec::with_capacity(cayley.order());
        for &r in &r {
            let starts: Vec<u32> = members.iter().map(|&g| cayley.product(r, g)).collect();
            q.iter().for_each(|&q| elements.extend(starts.iter().map(|&rg| cayley.product(rg, q))));
        }
        Some(Rees { group, rows, elements, order: cayley.order() })
    }

    /// The automorphism (i, g, j) ↦ (i′, u·γ(g)·v, j′), where `moves` give (i′, u) and (j′, v).
    fn permutation(&self, moves: &Moves, gamma: &[Entry]) -> Vec<u32> {
        let mut images: Vec<u32> = (0..self.order as u32).collect();
        let h_classes = moves[0].iter().flat_map(|i| moves[1].iter().map(move |j| (i, j)));
        for (h_class, (&(i, u), &(j, v))) in self.elements.chunks_exact(gamma.len()).zip(h_classes)
        {
            let target =
                &self.elements[(i as usize * self.rows.len() + j as usize) * gamma.len()..];
            for (&x, &g) in h_class.iter().zip(gamma) {
                images[x as usize] =
                    target[usize::from(self.group.times(self.group.times(u, g), v))];
            }
        }
        images
    }
}
