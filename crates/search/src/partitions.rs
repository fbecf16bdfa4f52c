//! Partitions of an integer, as the cycle types of permutations.

/// Every list of positive parts, largest first, that sums to `total`.
pub(crate) fn of(total: usize) -> Vec<Vec<usize>> {
    fn extend(parts: &mut Vec<usize>, left: usize, all: &mut Vec<Vec<usize>>) {
        if left == 0 {
            all.push(parts.clone());
        }
        for part in 1..=left.min(parts.last().copied().unwrap_or(left)) {
            parts.push(part);
            extend(parts, left - part, all);
            parts.pop();
        }
    }
    let mut all = Vec::new();
    extend(&mut Vec::new(), total, &mut all);
    all
}

/// A permutation with these cycle lengths, as the image of each point.
pub(crate) fn permutation(cycles: &[usize]) -> Vec<usize> {
    let mut images = Vec::new();
    for &length in cycles {
        let start = images.len();
        images.extend((1..=length).map(|step| start + step % length));
    }
    images
}
