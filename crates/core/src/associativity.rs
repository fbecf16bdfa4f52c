//! Whether a total table is associative.

use rayon::prelude::*;

use crate::{Control, Element, Result, Table};

/// A triple with (xa)y ≠ x(ay), if there is one. Products of `generators`, bracketed from the left,
/// must reach every element.
///
/// By Light's test (see Clifford and Preston), a need only be a generator: O(|A| n²). The
/// work for one a is cut to O(n(|Sa| + |aS|)) by taking one y for each value of ay, after checking
/// that each element of Sa treats all y with that value alike.
pub(crate) fn failing_triple(
    table: &Table,
    generators: &[Element],
    control: &Control,
) -> Result<Option<[Element; 3]>> {
    let n = table.order();
    let row = |x: u16| table.row(Element::from(x));
    let elements = || (0..n as u16).into_par_iter().with_min_len(256);
    // For each y, the first element with the same ay; and the rows known to respect that.
    let (mut kernel, mut respects) = (Vec::new(), vec![false; n]);
    for (done, &a) in (0..).zip(generators) {
        control.report("checking associativity", done, Some(generators.len() as u64))?;
        let (firsts, values) = kernel_of(table.row(a));
        if firsts != kernel {
            kernel = firsts;
            respects.fill(false);
        }
        let column: Vec<u16> = (0..n as u16).map(|x| row(x)[a as usize]).collect();
        let is_new = |&xa: &u16| !std::mem::replace(&mut respects[usize::from(xa)], true);
        let unchecked: Vec<u16> = column.iter().copied().filter(is_new).collect();
        let respects_kernel = |&xa: &u16| {
            let row = row(xa);
            row.iter().zip(&kernel).all(|(&cell, &first)| cell == row[usize::from(first)])
        };
        let associates = |x: u16| {
            let (x_row, xa_row) = (row(x), row(column[usize::from(x)]));
            values.iter().all(|&(y, ay)| xa_row[usize::from(y)] == x_row[usize::from(ay)])
        };
        let is_injective = values.len() == n;
        // One generator can take n² steps, so the scans end early once they are stopped.
        let goes_on = |x: u16| !x.is_multiple_of(256) || control.check().is_ok();
        let respects_kernel = |xa: &u16| goes_on(*xa) && respects_kernel(xa);
        if !((is_injective || unchecked.par_iter().with_min_len(64).all(respects_kernel))
            && elements().all(|x| goes_on(x) && associates(x)))
        {
            control.check()?;
            return Ok(elements().find_map_first(|x| {
                let differs = |(&xa_y, &ay): (&u16, &u16)| xa_y != row(x)[usize::from(ay)];
                let y = row(column[usize::from(x)]).iter().zip(table.row(a)).position(differs)?;
                Some([x.into(), a, y as Element])
            }));
        }
    }
    Ok(None)
}

/// For each place in a row, the first with the same value; and each such first place with its value.
fn kernel_of(row: &[u16]) -> (Vec<u16>, Vec<(u16, u16)>) {
    let (mut first_with, mut values) = (vec![None; row.len()], Vec::new());
    let first = |(place, &value): (u16, &u16)| {
        *first_with[usize::from(value)].get_or_insert_with(|| {
            values.push((place, value));
            place
        })
    };
    ((0..).zip(row).map(first).collect(), values)
}

#[cfg(test)]
mod tests {
    use crate::{Control, Element, Error, Structure, Table};

    #[test]
    fn a_changed_cell_is_judged_as_by_trying_every_triple() {
        const N: Element = 18;
        let products: [fn(Element, Element) -> Element; 6] = [
            |a, _| a,
            |_, b| b,
            Element::min,
            |a, b| (a + b) % N,
            |a, b| a - a % 3 + b % 3,
            |a, b| Element::from(a > 1 && b > 1 && (a * b) % 3 == 0),
        ];
        let (mut random, mut verdicts) = (fastrand::Rng::with_seed(1), [0, 0]);
        for product in products.into_iter().cycle().take(3000) {
            let [x, y, value] = [N, N, random.u32(1..=N)].map(|bound| random.u32(0..bound));
            let times = |a, b| if (a, b) == (x, y) { value } else { product(a, b) };
            let fails = |[a, b, c]: [Element; 3]| times(times(a, b), c) != times(a, times(b, c));
            let is_associative =
                !(0..N.pow(3)).any(|code| fails([code / N / N, code / N % N, code % N]));
            let table = Table::from_fn(N as usize, |a, b| Some(times(a, b))).unwrap();
            match Structure::from_table(&table, &Control::default()) {
                Err(Error::NotAssociative { triple, .. }) => assert!(fails(triple)),
                outcome => assert!(outcome.is_ok() && is_associative, "{table:?}"),
            }
            verdicts[usize::from(is_associative)] += 1;
        }
        assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
    }
}
