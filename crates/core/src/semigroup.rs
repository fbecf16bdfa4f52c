//! A finite semigroup held as its two Cayley graphs.

use std::sync::{Arc, OnceLock};

use crate::closure::Closure;
use crate::green::{DOrder, Green};
use crate::{Control, Element, Error, Pacer, Result, Table, Word};

/// Marks a generator, which has no prefix, in the spanning tree.
pub(crate) const NO_PREFIX: Element = Element::MAX;

/// For each element and each letter, the element's product with that generator on one side.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CayleyGraph {
    letters: usize,
    targets: Vec<Element>,
}

impl CayleyGraph {
    /// Takes `letters` targets for each element in turn.
    pub fn new(letters: usize, targets: Vec<Element>) -> Result<CayleyGraph> {
        let order = targets.len().checked_div(letters).unwrap_or(0);
        if order == 0
            || order * letters != targets.len()
            || targets.iter().any(|&target| target as usize >= order)
        {
            return Err(Error::Invalid("the edges do not form a Cayley graph".to_owned()));
        }
        Ok(CayleyGraph { letters, targets })
    }

    /// For callers in this crate whose edges are in range by construction.
    pub(crate) fn from_valid_edges(letters: usize, targets: Vec<Element>) -> CayleyGraph {
        CayleyGraph { letters, targets }
    }

    fn from_fn(
        order: usize,
        letters: usize,
        pacer: &mut Pacer,
        target: impl Fn(Element, usize) -> Element,
    ) -> Result<Self> {
        let mut targets = Vec::with_capacity(order * letters);
        for x in 0..order as Element {
            targets.extend((0..letters).map(|letter| target(x, letter)));
            pacer.step(letters)?;
        }
        Ok(CayleyGraph { letters, targets })
    }

    /// The number of elements.
    #[inline]
    pub fn order(&self) -> usize {
        self.targets.len() / self.letters
    }

    /// The number of edges that leave each element.
    #[inline]
    pub fn letters(&self) -> usize {
        self.letters
    }

    /// Where the edge labelled `letter` leads from `x`.
    #[inline]
    pub fn target(&self, x: Element, letter: usize) -> Element {
        self.targets[x as usize * self.letters + letter]
    }

    /// Where the edges lead from `x`, letter by letter.
    #[inline]
    pub fn row(&self, x: Element) -> &[Element] {
        &self.targets[x as usize * self.letters..][..self.letters]
    }

    /// Where the path labelled `word` leads from `x`.
    #[inline]
    pub fn follow(&self, x: Element, word: &[u32]) -> Element {
        word.iter().fold(x, |y, &letter| self.target(y, letter as usize))
    }

    /// All rows, end to end.
    #[inline]
    pub fn targets(&self) -> &[Element] {
        &self.targets
    }
}

/// One edge of the breadth-first spanning tree of a right Cayley graph.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub prefix: Element,
    pub letter: u32,
}

/// A finite semigroup with a list of elements that generate it as a semigroup.
///
/// The elements may be numbered in any order, and generators may repeat. Clones share the
/// graphs, the table and Green's relations.
#[derive(Clone, Debug)]
pub struct Semigroup {
    generators: Vec<Element>,
    right: Arc<CayleyGraph>,
    left: Arc<CayleyGraph>,
    /// How each element's shortlex-least word ends.
    steps: Vec<Step>,
    shortlex: Vec<Element>,
    table: Option<Arc<Table>>,
    cache: Arc<Cache>,
}

#[derive(Debug, Default)]
struct Cache {
    green: OnceLock<Green>,
    d_order: OnceLock<DOrder>,
}

/// No lock is held meanwhile: a thread that waits for rayon may take up a job that asks again.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    cell.get().map_or_else(|| compute().map(|value| cell.get_or_init(|| value)), Ok)
}

impl Semigroup {
    /// The semigroup with this right Cayley graph, in which letter i is `generators[i]`.
    ///
    /// Fails unless the graph is that of a semigroup. O(|A|²|S|).
    pub fn from_right_graph(generators: Vec<Element>, right: CayleyGraph) -> Result<Semigroup> {
        Semigroup::from_right_graph_within(generators, right, &Control::default())
    }

    /// As [`from_right_graph`](Self::from_right_graph), stopping when `control` says.
    pub fn from_right_graph_within(
        generators: Vec<Element>,
        right: CayleyGraph,
        control: &Control,
    ) -> Result<Semigroup> {
        let mut pacer = control.pacer();
        let invalid = || Error::Invalid("the graph is not that of a semigroup".to_owned());
        let letters = right.letters();
        if generators.len() != letters || generators.iter().any(|&g| g as usize >= right.order()) {
            return Err(invalid());
        }
        let (steps, shortlex) = spanning_tree(&generators, &right, &mut pacer)?;
        if shortlex.len() != right.order() {
            return Err(invalid());
        }
        let mut left = CayleyGraph { letters, targets: vec![0; right.targets.len()] };
        for &x in &shortlex {
            pacer.step(letters)?;
            let Step { prefix, letter } = steps[x as usize];
            for (a, &generator) in generators.iter().enumerate() {
                let start = if prefix == NO_PREFIX { generator } else { left.target(prefix, a) };
                left.targets[x as usize * letters + a] = right.target(start, letter as usize);
            }
        }
        // It is a Cayley graph exactly when each left translation is an endomorphism of it.
        let commute = |x: Element, b: usize| {
            let a_xb = left.row(right.target(x, b));
            left.row(x).iter().zip(a_xb).all(|(&ax, &a_xb)| right.target(ax, b) == a_xb)
        };
        let agree = |b: usize| {
            (0..letters).all(|a| left.target(generators[b], a) == right.target(generators[a], b))
        };
        if !(0..letters).all(agree) {
            return Err(invalid());
        }
        for &x in &shortlex {
            pacer.step(letters * letters)?;
            if !(0..letters).all(|b| commute(x, b)) {
                return Err(invalid());
            }
        }
        Ok(Semigroup::from_parts(generators, right, left, steps, shortlex))
    }

    /// For callers in this crate that hold both graphs of a semigroup.
    pub(crate) fn from_graphs(
        generators: Vec<Element>,
        right: impl Into<Arc<CayleyGraph>>,
        left: impl Into<Arc<CayleyGraph>>,
        pacer: &mut Pacer,
    ) -> Result<Self> {
        let right = right.into();
        let (steps, shortlex) = spanning_tree(&generators, &right, pacer)?;
        Ok(Semigroup::from_parts(generators, right, left, steps, shortlex))
    }

    /// For callers in this crate that hold the spanning tree too.
    pub(crate) fn from_parts(
        generators: Vec<Element>,
        right: impl Into<Arc<CayleyGraph>>,
        left: impl Into<Arc<CayleyGraph>>,
        steps: Vec<Step>,
        shortlex: Vec<Element>,
    ) -> Self {
        let (right, left) = (right.into(), left.into());
        Semigroup { generators, right, left, steps, shortlex, table: None, cache: Arc::default() }
    }

    /// Makes `moved` the last element and keeps the order of the rest. Returns the renumbering.
    pub(crate) fn move_to_end(&mut self, moved: Element) -> impl Fn(Element) -> Element + use<> {
        let last = self.order() as Element - 1;
        let renumber = move |x: Element| match x {
            _ if x == moved => last,
            _ => x - Element::from(moved < x && x != NO_PREFIX),
        };
        for CayleyGraph { letters, targets } in [&mut self.right, &mut self.left].map(Arc::make_mut)
        {
            targets[moved as usize * *letters..].rotate_left(*letters);
            targets.iter_mut().for_each(|x| *x = renumber(*x));
        }
        self.steps[moved as usize..].rotate_left(1);
        let prefixes = self.steps.iter_mut().map(|step| &mut step.prefix);
        prefixes
            .chain(&mut self.generators)
            .chain(&mut self.shortlex)
            .for_each(|x| *x = renumber(*x));
        (self.table, self.cache) = (None, Arc::default());
        renumber
    }

    /// A total table with its [`greedy_generators`]. The result means nothing unless the table is
    /// associative.
    pub(crate) fn from_total_table(
        table: Table,
        generators: Vec<Element>,
        pacer: &mut Pacer,
    ) -> Result<Semigroup> {
        let (order, letters) = (table.order(), generators.len());
        let product = |a: Element, b: Element| Element::from(table.row(a)[b as usize]);
        let right = CayleyGraph::from_fn(order, letters, pacer, |x, a| product(x, generators[a]))?;
        let right = Arc::new(right);
        let commute = |&a: &Element| generators.iter().all(|&b| product(a, b) == product(b, a));
        let mut left = Arc::clone(&right);
        for a in &generators {
            pacer.step(letters)?;
            if !commute(a) {
                let times = |x, a: usize| product(generators[a], x);
                left = Arc::new(CayleyGraph::from_fn(order, letters, pacer, times)?);
                break;
            }
        }
        let semigroup = Semigroup::from_graphs(generators, right, left, pacer)?;
        Ok(Semigroup { table: Some(Arc::new(table)), ..semigroup })
    }

    /// Green's relations, which are found on first use and kept.
    pub fn green(&self) -> &Green {
        Pacer::unstopped(|pacer| cached(&self.cache.green, || Green::paced(self, pacer)))
    }

    /// As [`green`](Self::green), stopping when `control` says.
    pub fn green_within(&self, control: &Control) -> Result<&Green> {
        cached(&self.cache.green, || Green::paced(self, &mut control.pacer()))
    }

    /// The partial order on the D-classes, which is found on first use and kept.
    pub fn d_order(&self, control: &Control) -> Result<&DOrder> {
        let green = self.green_within(control)?;
        cached(&self.cache.d_order, || DOrder::new(self, green, &mut control.pacer()))
    }

    /// Roughly the memory that it holds, with the table that it was copied from, if any.
    pub(crate) fn bytes(&self) -> usize {
        let graphs = if Arc::ptr_eq(&self.right, &self.left) { 1 } else { 2 };
        let cells = self.held_table().map_or(0, |table| table.cells().len());
        4 * graphs * self.right.targets.len() + 12 * self.order() + 4 * cells
    }

    /// The number of elements.
    #[inline]
    pub fn order(&self) -> usize {
        self.steps.len()
    }

    /// All elements.
    #[inline]
    pub fn elements(&self) -> std::ops::Range<Element> {
        0..self.order() as Element
    }

    /// The element that each letter stands for.
    #[inline]
    pub fn generators(&self) -> &[Element] {
        &self.generators
    }

    /// The graph of x ↦ xa.
    #[inline]
    pub fn right(&self) -> &CayleyGraph {
        &self.right
    }

    /// The graph of x ↦ ax.
    #[inline]
    pub fn left(&self) -> &CayleyGraph {
        &self.left
    }

    /// The elements in the order of their least words, so each comes after its prefix.
    #[inline]
    pub fn shortlex(&self) -> &[Element] {
        &self.shortlex
    }

    /// The least word of `x`, cut before its last letter: the prefix, if any, and that letter.
    #[inline]
    pub fn split_last(&self, x: Element) -> (Option<Element>, usize) {
        let Step { prefix, letter } = self.steps[x as usize];
        ((prefix != NO_PREFIX).then_some(prefix), letter as usize)
    }

    /// The shortlex-least non-empty word for `x`.
    pub fn word(&self, x: Element) -> Word {
        let mut word: Word = self.letters_backwards(x).collect();
        word.reverse();
        word
    }

    /// The letters of the least word of `x`, from the last to the first.
    #[inline]
    pub(crate) fn letters_backwards(&self, x: Element) -> impl Iterator<Item = u32> {
        // `NO_PREFIX` is past the last step, which ends the walk.
        let step = |x: Element| self.steps.get(x as usize);
        std::iter::successors(step(x), move |last| step(last.prefix)).map(|step| step.letter)
    }

    /// The product xy: a look-up if the table is held, else a walk as long as the word of `x`.
    #[inline]
    pub fn product(&self, x: Element, y: Element) -> Element {
        match &self.table {
            Some(table) => Element::from(table.row(x)[y as usize]),
            None => self.letters_backwards(x).fold(y, |z, a| self.left.target(z, a as usize)),
        }
    }

    /// Whether xy = yx throughout. O(|A|²).
    pub fn is_commutative(&self) -> bool {
        self.generators.iter().all(|&a| self.right.row(a) == self.left.row(a))
    }

    /// The idempotent power of `x`.
    pub fn omega(&self, x: Element) -> Element {
        // Floyd's cycle finding: the least k with xᵏ = x²ᵏ.
        let (mut power, mut square) = (x, self.product(x, x));
        while power != square {
            power = self.product(x, power);
            square = self.product(x, self.product(x, square));
        }
        power
    }

    /// The product xy for every y. O(|S|).
    pub fn row(&self, x: Element) -> Vec<Element> {
        let mut row = vec![0; self.order()];
        for &y in &self.shortlex {
            let (prefix, letter) = self.split_last(y);
            row[y as usize] = self.right.target(prefix.map_or(x, |p| row[p as usize]), letter);
        }
        row
    }

    /// The multiplication table, if it is held.
    #[inline]
    pub(crate) fn held_table(&self) -> Option<&Table> {
        self.table.as_deref()
    }

    /// The semigroup with the opposite product, on the same elements and generators.
    pub fn dual(&self) -> Semigroup {
        Pacer::unstopped(|pacer| self.paced_dual(pacer))
    }

    /// It shares the graphs, but not Green's relations, whose numbering follows the least words.
    pub(crate) fn paced_dual(&self, pacer: &mut Pacer) -> Result<Semigroup> {
        if Arc::ptr_eq(&self.right, &self.left) {
            return Ok(self.clone());
        }
        let table = self.held_table().map(|table| table.paced_transpose(pacer)).transpose()?;
        let (right, left) = (Arc::clone(&self.left), Arc::clone(&self.right));
        let dual = Semigroup::from_graphs(self.generators.clone(), right, left, pacer)?;
        Ok(Semigroup { table: table.map(Arc::new), ..dual })
    }
}

/// Breadth-first search from the generators, which meets elements in shortlex order.
fn spanning_tree(
    generators: &[Element],
    right: &CayleyGraph,
    pacer: &mut Pacer,
) -> Result<(Vec<Step>, Vec<Element>)> {
    const UNSEEN: u32 = u32::MAX;
    let mut steps = vec![Step { prefix: NO_PREFIX, letter: UNSEEN }; right.order()];
    let mut shortlex = Vec::with_capacity(right.order());
    let (mut prefix, mut row) = (NO_PREFIX, generators);
    for next in 0.. {
        for (letter, &target) in (0..).zip(row) {
            if steps[target as usize].letter == UNSEEN {
                steps[target as usize] = Step { prefix, letter };
                shortlex.push(target);
            }
        }
        pacer.step(row.len())?;
        let Some(&x) = shortlex.get(next) else { break };
        (prefix, row) = (x, right.row(x));
    }
    Ok((steps, shortlex))
}

/// Elements whose products, bracketed from the left, reach all of a total table. O(n²).
///
/// Those with most distinct multiples go first: they lie high in the J-order, so few are needed.
pub(crate) fn greedy_generators(table: &Table, pacer: &mut Pacer) -> Result<Vec<Element>> {
    let n = table.order();
    let mut reach = vec![0usize; n];
    let mut last_seen_by = vec![usize::MAX; n];
    let mut occurrences = vec![0usize; n];
    for (x, row) in table.cells().chunks_exact(n).enumerate() {
        pacer.step(n)?;
        last_seen_by[x] = x;
        for &cell in row {
            let cell = usize::from(cell);
            reach[x] += usize::from(std::mem::replace(&mut last_seen_by[cell], x) != x);
            occurrences[cell] += 1;
        }
    }
    let mut candidates: Vec<Element> = (0..n as Element).collect();
    // Elements that are no product are needed anyway, and an idempotent generates only itself.
    candidates.sort_by_key(|&x| {
        let idempotent = table.get(x, x) == Some(x);
        (occurrences[x as usize] > 0, std::cmp::Reverse(reach[x as usize]), idempotent)
    });
    let mut closure = Closure::new(n);
    for candidate in candidates {
        if !closure.contains(candidate) {
            closure.add(candidate, pacer, |x, _, a| table.row(x)[a as usize].into())?;
        }
    }
    Ok(closure.generators().to_vec())
}
