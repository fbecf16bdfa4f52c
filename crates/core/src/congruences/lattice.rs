//! The order on a list of congruences.

use super::Congruence;
use crate::{Control, Error, Result};

/// For each congruence, the places of those just below it in the list, in increasing order: the
/// Hasse diagram. The list must be sorted, with no repeat. Quadratic in its length.
pub fn covers(sorted: &[Congruence], control: &Control) -> Result<Vec<Vec<usize>>> {
    let order = sorted.first().map_or(0, |first| first.class_of().len());
    if !sorted.is_sorted_by(|a, b| a < b) || sorted.iter().any(|it| it.class_of().len() != order) {
        return Err(Error::Invalid("the congruences are not a sorted list".to_owned()));
    }
    let length = sorted.len();
    control.check_memory(
        length.saturating_mul(length / 16 + 8 * order),
        format_args!("a lattice of {length} congruences"),
    )?;
    let pairs: Vec<_> = sorted.iter().map(Congruence::spanning_pairs).collect();
    let (mut covers, mut all_below) = (Vec::new(), Vec::<Vec<u64>>::new());
    for (upper, congruence) in sorted.iter().enumerate() {
        control.report("ordering congruences", upper as u64, Some(length as u64))?;
        let (mut lower_covers, mut below) = (Vec::new(), vec![0u64; upper / 64 + 1]);
        // From the coarsest down, whatever is inside it and is under no cover so far is a cover.
        for lower in (0..sorted.partition_point(|it| it.index() > congruence.index())).rev() {
            if below[lower / 64] >> (lower % 64) & 1 == 0
                && pairs[lower].iter().all(|&[x, y]| congruence.relates(x, y))
            {
                lower_covers.push(lower);
                below.iter_mut().zip(&all_below[lower]).for_each(|(word, more)| *word |= more);
            }
        }
        below[upper / 64] |= 1 << (upper % 64);
        lower_covers.reverse();
        covers.push(lower_covers);
        all_below.push(below);
    }
    Ok(covers)
}
