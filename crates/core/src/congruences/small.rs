//! Congruences of small tables, with no allocation for each.

use std::sync::LazyLock;

use super::Side;
use crate::SmallTable;

/// The largest order at which all partitions are tried. It has 4,140.
const MAX_ORDER: usize = 8;
const WORDS: usize = 4140usize.div_ceil(64);

/// The number of a pair of distinct elements.
#[inline]
fn pair(x: u8, y: u8) -> usize {
    let (low, high) = (usize::from(x.min(y)), usize::from(x.max(y)));
    high * (high - 1) / 2 + low
}

fn pairs(order: usize) -> impl Iterator<Item = (u8, u8)> {
    (1..order as u8).flat_map(|y| (0..y).map(move |x| (x, y)))
}

/// The partitions of one order.
struct Partitions {
    count: usize,
    /// For each pair, a bit for each partition that relates it.
    relating: Vec<[u64; WORDS]>,
}

static PARTITIONS: LazyLock<Vec<Partitions>> = LazyLock::new(|| {
    let mut all: Vec<Vec<u8>> = vec![Vec::new()];
    let of_next_order = |order| {
        let extensions = |labels: &Vec<u8>| {
            let new = labels.iter().max().map_or(0, |last| last + 1);
            (0..=new).map(|label| [&labels[..], &[label]].concat()).collect::<Vec<_>>()
        };
        all = all.iter().flat_map(extensions).collect();
        let relating = |(x, y): (u8, u8)| {
            let mut bits = [0; WORDS];
            for (at, labels) in all.iter().enumerate() {
                bits[at / 64] |= u64::from(labels[x as usize] == labels[y as usize]) << (at % 64);
            }
            bits
        };
        Partitions { count: all.len(), relating: pairs(order).map(relating).collect() }
    };
    (1..=MAX_ORDER).map(of_next_order).collect()
});

/// The number of congruences, up to order 8. It tests 64 partitions at a time.
pub(crate) fn count(table: &SmallTable, side: Side) -> Option<u64> {
    let partitions = PARTITIONS.get(table.order().checked_sub(1)?)?;
    let words = partitions.count.div_ceil(64);
    let mut failing = [0u64; WORDS];
    for (x, y) in pairs(table.order()) {
        let (mut implied, mut is_barred) = (0u32, false);
        let mut imply = |u: u8, v: u8| match u.max(v) {
            _ if u == v => {}
            SmallTable::UNDEFINED => is_barred = true,
            _ => implied |= 1 << pair(u, v),
        };
        for s in 0..table.order() as u8 {
            if side != Side::Left {
                imply(table.cell(x, s), table.cell(y, s));
            }
            if side != Side::Right {
                imply(table.cell(s, x), table.cell(s, y));
            }
        }
        let premise = &partitions.relating[pair(x, y)][..words];
        if is_barred {
            failing.iter_mut().zip(premise).for_each(|(fails, holds)| *fails |= holds);
        }
        while implied != 0 {
            let conclusion = &partitions.relating[implied.trailing_zeros() as usize];
            for ((fails, premise), conclusion) in failing.iter_mut().zip(premise).zip(conclusion) {
                *fails |= premise & !conclusion;
            }
            implied &= implied - 1;
        }
    }
    let failures: u32 = failing[..words].iter().map(|word| word.count_ones()).sum();
    Some(partitions.count as u64 - u64::from(failures))
}

/// A label for each element of a semigroup, for the two-sided congruence that (x, y) generates.
fn principal(table: &SmallTable, x: u8, y: u8) -> [u8; 16] {
    let mut labels: [u8; 16] = std::array::from_fn(|x| x as u8);
    // Each pair here merged two classes, so there are fewer than 15.
    let (mut merged, mut count, mut next) = ([(x, y); 16], 1, 0);
    labels[y as usize] = x;
    while next < count {
        let (x, y) = merged[next];
        next += 1;
        for s in 0..table.order() as u8 {
            for (u, v) in
                [(table.cell(x, s), table.cell(y, s)), (table.cell(s, x), table.cell(s, y))]
            {
                let (kept, lost) = (labels[u as usize], labels[v as usize]);
                if kept != lost {
                    labels = labels.map(|label| if label == lost { kept } else { label });
                    merged[count] = (u, v);
                    count += 1;
                }
            }
        }
    }
    labels
}

pub(crate) fn is_congruence_free(table: &SmallTable) -> bool {
    pairs(table.order()).all(|(x, y)| {
        let labels = principal(table, x, y);
        labels[..table.order()].iter().all(|&label| label == labels[0])
    })
}

/// Whether some pair lies in every principal congruence.
pub(crate) fn is_subdirectly_irreducible(table: &SmallTable) -> bool {
    let mut common = u128::MAX;
    table.order() > 1
        && pairs(table.order()).all(|(x, y)| {
            let labels = principal(table, x, y);
            let related =
                pairs(table.order()).map(|(u, v)| labels[u as usize] == labels[v as usize]);
            common &= related.fold(0, |bits, is_related| bits << 1 | u128::from(is_related));
            common != 0
        })
}

pub(crate) fn is_fundamental(table: &SmallTable) -> bool {
    let n = table.order() as u8;
    // Elements are H-related when they have the same right ideal and the same left ideal.
    let mut ideals = [0u32; 16];
    for x in 0..n {
        let multiples = (0..n).map(|s| 1 << table.cell(x, s) | 0x1_0000 << table.cell(s, x));
        ideals[x as usize] = multiples.fold(0x1_0001 << x, |all, more| all | more);
    }
    pairs(table.order()).filter(|&(x, y)| ideals[x as usize] == ideals[y as usize]).all(|(x, y)| {
        let labels = principal(table, x, y);
        (0..n as usize).any(|z| ideals[z] != ideals[labels[z] as usize])
    })
}
