//! All congruences, or all up to an index: counted, listed or visited.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::action::Action;
use super::extend::{Bound, Extensions, Step};
use super::inner::Exits;
use super::layers::Layers;
use super::low_index::LowIndex;
use super::tally::Tally;
use super::{Congruence, Side};
use crate::{Control, Error, Result, Structure, within_limits};

const TASK: &str = "finding congruences";

/// Progress is reported once for this many congruences.
const BATCH: u64 = 1 << 14;

/// The number of congruences, or of those with at most `max_index` classes. None is kept.
///
/// Without a bound it runs in parallel, in O(|A||S|²) for each at worst and usually in O(|S|).
pub fn count(
    structure: &Structure,
    side: Side,
    max_index: Option<usize>,
    control: &Control,
) -> Result<BigUint> {
    let action = Action::new(structure, side, control)?;
    if let Some(most) = max_index.filter(|&most| most < structure.order()) {
        let add = |count: &mut u64, _: &dyn Fn() -> Congruence| {
            *count += 1;
            Ok(())
        };
        return up_to_index(&action, most, add, control).map(BigUint::from);
    }
    let layers = Layers::new(&action, Exits::Any, control)?;
    let (end, cut) = (layers.first_tip, cut(&layers, control)?);
    let worker = || (Extensions::new(&layers, Bound::None, end), Tally::default(), control.pacer());
    let done = AtomicU64::new(0);
    let count_above = |worker: &mut (Extensions, Tally, _), settled: Result<Vec<u32>>| {
        let (search, tally, pacer) = worker;
        search.restart(cut..end, &settled?);
        let mut found = 0;
        while search.advance(pacer)? {
            tally.add(&layers, search, pacer)?;
            found += 1;
            if found % BATCH == 0 {
                control.report(TASK, done.fetch_add(BATCH, Ordering::Relaxed) + BATCH, None)?;
            }
        }
        Ok(tally.take())
    };
    let (mut below, mut pacer) = (Extensions::new(&layers, Bound::None, cut), control.pacer());
    let starts = std::iter::from_fn(|| {
        let found = below.advance(&mut pacer);
        found.map(|found| found.then(|| below.settled().to_vec())).transpose()
    });
    if cut == 0 {
        let mut worker = worker();
        return starts.map(|settled| count_above(&mut worker, settled)).sum();
    }
    let counts = starts.par_bridge().map_init(worker, count_above);
    counts.try_reduce(BigUint::default, |a, b| Ok(a + b))
}

/// The number of layers whose congruences are enough jobs to share out, or 0 for one job.
fn cut(layers: &Layers, control: &Control) -> Result<usize> {
    // Jobs differ in size by orders of magnitude.
    let jobs = 512 * rayon::current_num_threads();
    let is_enough = |end: usize| {
        let (mut search, mut pacer) = (Extensions::new(layers, Bound::None, end), control.pacer());
        (0..jobs).try_fold(true, |more, _| Ok::<_, Error>(more && search.advance(&mut pacer)?))
    };
    let (mut low, mut high) = (0, layers.first_tip.saturating_sub(1));
    if rayon::current_num_threads() == 1 || layers.graph.order() < 10 || !is_enough(high)? {
        return Ok(0);
    }
    while high - low > 1 {
        let middle = (low + high) / 2;
        *if is_enough(middle)? { &mut high } else { &mut low } = middle;
    }
    Ok(high)
}

/// Every congruence, or those with at most `max_index` classes, from the finest to the coarsest.
/// It fails if they do not fit in memory.
pub fn all(
    structure: &Structure,
    side: Side,
    max_index: Option<usize>,
    control: &Control,
) -> Result<Vec<Congruence>> {
    let mut all = Vec::new();
    if let Some(most) = max_index.filter(|&most| most < structure.order()) {
        let add = |all: &mut Vec<_>, found: &dyn Fn() -> Congruence| keep(all, found(), control);
        all = up_to_index(&Action::new(structure, side, control)?, most, add, control)?;
    } else {
        let layers = Layers::new(&Action::new(structure, side, control)?, Exits::Any, control)?;
        let search = || Extensions::new(&layers, Bound::None, layers.layers.len());
        // Counting first spares filling the memory only to fail.
        let (mut counting, mut listing, mut pacer) = (search(), search(), control.pacer());
        let mut count = 0;
        while counting.advance(&mut pacer)? {
            count += 1;
            check_room(count, structure.order(), control)?;
        }
        all.reserve_exact(count);
        while listing.advance(&mut pacer)? {
            pacer.step(structure.order())?;
            all.push(layers.congruence(&listing.class_of));
        }
    }
    all.sort_unstable();
    Ok(all)
}

/// Adds to a list, unless that makes it too long for the memory.
pub(super) fn keep(list: &mut Vec<Congruence>, found: Congruence, control: &Control) -> Result<()> {
    check_room(list.len() + 1, found.class_of().len(), control)?;
    list.push(found);
    Ok(())
}

pub(super) fn check_room(congruences: usize, order: usize, control: &Control) -> Result<()> {
    let room = control.memory() / (4 * order + 96);
    if congruences > room {
        let message = format!("there are more than {room} congruences, too many to hold in memory");
        return Err(Error::TooLarge(message));
    }
    Ok(())
}

/// Hands each congruence to `visit`, in no useful order, until that breaks with a value.
pub fn for_each<B>(
    structure: &Structure,
    side: Side,
    visit: impl FnMut(Congruence) -> Result<ControlFlow<B>>,
    control: &Control,
) -> Result<Option<B>> {
    for_each_within(structure, side, Bound::None, visit, control)
}

pub(super) fn for_each_within<B>(
    structure: &Structure,
    side: Side,
    bound: Bound,
    mut visit: impl FnMut(Congruence) -> Result<ControlFlow<B>>,
    control: &Control,
) -> Result<Option<B>> {
    let layers = Layers::new(&Action::new(structure, side, control)?, Exits::Any, control)?;
    let mut search = Extensions::new(&layers, bound, layers.layers.len());
    let (mut pacer, mut found) = (control.pacer(), 0);
    while search.advance(&mut pacer)? {
        pacer.step(structure.order())?;
        if let ControlFlow::Break(value) = visit(layers.congruence(&search.class_of))? {
            return Ok(Some(value));
        }
        found += 1;
        if found % BATCH == 0 {
            control.report(TASK, found, None)?;
        }
    }
    Ok(None)
}

/// Folds the congruences with at most `most` classes, in no fixed order.
///
/// The low-index search is far the quicker for few classes, and the search by layers for many, and
/// where they cross cannot be told beforehand. So they take turns, and the first to finish answers.
fn up_to_index<T: Default>(
    action: &Action,
    most: usize,
    add: impl Fn(&mut T, &dyn Fn() -> Congruence) -> Result<()>,
    control: &Control,
) -> Result<T> {
    let mut pacer = control.pacer();
    let (mut low_index, mut by_edges) = (LowIndex::new(action, most, control)?, T::default());
    let mut found = 0;
    let mut edge_step = || {
        let step = low_index.step(&mut pacer)?;
        if step == Step::Found {
            add(&mut by_edges, &|| low_index.congruence())?;
            found += 1;
            if found % BATCH == 0 {
                control.report(TASK, found, None)?;
            }
        }
        Ok(step)
    };
    let mut turn = Duration::from_millis(2);
    let layers = loop {
        if finishes_within(turn, &mut edge_step)? {
            return Ok(by_edges);
        }
        let limited = control.clone().with_time_limit(turn);
        if let Some(layers) = within_limits(Layers::new(action, Exits::Any, &limited))? {
            break layers;
        }
        turn *= 2;
    };
    let mut search = Extensions::new(&layers, Bound::Index(most), layers.layers.len());
    let (mut pacer, mut by_layers) = (control.pacer(), T::default());
    let mut layer_step = || {
        let step = search.step(&mut pacer)?;
        if step == Step::Found {
            add(&mut by_layers, &|| layers.congruence(&search.class_of))?;
        }
        Ok(step)
    };
    loop {
        if finishes_within(turn, &mut layer_step)? {
            return Ok(by_layers);
        }
        if finishes_within(turn, &mut edge_step)? {
            return Ok(by_edges);
        }
    }
}

fn finishes_within(time: Duration, step: &mut impl FnMut() -> Result<Step>) -> Result<bool> {
    let start = Instant::now();
    while start.elapsed() < time {
        for _ in 0..32 {
            if step()? == Step::Done {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::Built;
    use crate::{Table, families};

    /// From outside, a test cannot choose which of the two searches answers.
    #[test]
    fn each_bounded_search_finds_what_the_unbounded_one_does() {
        let control = Control::default();
        let family = |name| {
            Built::new(&families::parse(name).unwrap().unwrap(), &control).unwrap().into_structure()
        };
        // Two objects: a null semigroup of loops, and arrows from it.
        let partial = Table::from_fn(6, |a, b| (a < 3).then_some(b / 3 * 3)).unwrap();
        let partial = Structure::from_table(&partial, &control).unwrap();
        for structure in [family("T(3)"), family("Brandt(3)"), family("Null(5)"), partial] {
            for side in [Side::TwoSided, Side::Left, Side::Right] {
                let every = all(&structure, side, None, &control).unwrap();
                let action = Action::new(&structure, side, &control).unwrap();
                let layers = Layers::new(&action, Exits::Any, &control).unwrap();
                for most in 0..structure.order().min(12) {
                    let (mut pacer, mut by_edges, mut by_layers) =
                        (control.pacer(), vec![], vec![]);
                    let mut search = LowIndex::new(&action, most, &control).unwrap();
                    loop {
                        match search.step(&mut pacer).unwrap() {
                            Step::Found => by_edges.push(search.congruence()),
                            Step::Working => {}
                            Step::Done => break,
                        }
                    }
                    let mut search =
                        Extensions::new(&layers, Bound::Index(most), layers.layers.len());
                    while search.advance(&mut pacer).unwrap() {
                        by_layers.push(layers.congruence(&search.class_of));
                    }
                    for mut found in [by_edges, by_layers] {
                        found.sort();
                        assert_eq!(found, every[every.partition_point(|it| it.index() > most)..]);
                    }
                }
            }
        }
    }
}
