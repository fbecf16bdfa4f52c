//! Guards against a plugin whose product is not associative.
//!
//! The Froidure-Pin algorithm deduces most products from associativity, so without it the result
//! is some other semigroup, or none. Only the whole table could prove the law; these tests are
//! cheap enough to run every time.

use std::iter::successors;

use semicat_core::build::Built;
use semicat_core::froidure_pin::Enumeration;
use semicat_core::universe::{Generated, Universe};
use semicat_core::{Control, Element, Error, Result, Semigroup};

fn not_associative(evidence: &str) -> Error {
    Error::Universe(format!(
        "the plugin's product is not associative, or equal elements differ in their bytes: {evidence}"
    ))
}

fn multiply(universe: &dyn Universe, lefts: &[u8], rights: &[u8]) -> Result<Vec<u8>> {
    let mut products = vec![0; lefts.len()];
    universe.multiply(lefts, rights, &mut products).map(|()| products)
}

fn batch_length(universe: &dyn Universe) -> usize {
    ((1 << 16) / universe.element_size()).clamp(1, 32)
}

/// Fails if the two bracketings differ anywhere in a batch of triples.
fn compare(universe: &dyn Universe, [x, y, z]: [&[u8]; 3], xy_z: &[u8], x_yz: &[u8]) -> Result<()> {
    let Some(byte) = xy_z.iter().zip(x_yz).position(|(a, b)| a != b) else { return Ok(()) };
    let size = universe.element_size();
    let show = |batch: &[u8]| universe.print(&batch[byte / size * size..][..size]);
    let (x, y, z) = (show(x)?, show(y)?, show(z)?);
    Err(not_associative(&format!("(xy)z ≠ x(yz) for x = {x}, y = {y}, z = {z}")))
}

/// Tries random triples of generators, then of their products, and so on.
pub(crate) fn test_generators(
    universe: &dyn Universe,
    generators: &[Vec<u8>],
    control: &Control,
) -> Result<()> {
    const ROUNDS: usize = 5;
    let size = universe.element_size();
    let triples = batch_length(universe);
    let mut pool = generators.to_vec();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..ROUNDS {
        let [x, y, z]: [Vec<u8>; 3] = std::array::from_fn(|_| {
            (0..triples).flat_map(|_| &pool[random.usize(..pool.len())]).copied().collect()
        });
        let times = |x: &[u8], y: &[u8]| control.check().and_then(|()| multiply(universe, x, y));
        let xy_z = times(&x, &y).and_then(|xy| times(&xy, &z));
        let x_yz = times(&y, &z).and_then(|yz| times(&x, &yz));
        control.check()?;
        // The enumeration reports such a failure, if it gets as far as these long words.
        let (Ok(xy_z), Ok(x_yz)) = (xy_z, x_yz) else { break };
        compare(universe, [&x, &y, &z], &xy_z, &x_yz)?;
        pool.extend(xy_z.chunks_exact(size).map(<[u8]>::to_vec));
    }
    Ok(())
}

/// Enumerates generators in a plugin's universe, and applies [`check_associative`].
pub fn enumerate(generated: &Generated, control: &Control) -> Result<Built> {
    let built = Built::generated(generated, control)?;
    if let Some(enumeration) = built.enumeration() {
        check_associative(generated, enumeration, control)?;
    }
    Ok(built)
}

/// Fails, naming a triple, unless the Cayley graphs are those of a semigroup, which takes
/// O(|A|²|S|), and its products are the plugin's own. In a small semigroup all products are
/// compared, which proves the law. In a large one a sample is.
pub fn check_associative(
    generated: &Generated,
    enumeration: &Enumeration,
    control: &Control,
) -> Result<()> {
    let (semigroup, universe) = (enumeration.structure().semigroup(), &**generated.universe());
    let products = Products { universe, enumeration, semigroup, control };
    let (generators, right) = (semigroup.generators().to_vec(), semigroup.right().clone());
    let rebuilt = Semigroup::from_right_graph_within(generators, right, control);
    control.check()?;
    let evidence = if !rebuilt.is_ok_and(|rebuilt| rebuilt.left() == semigroup.left()) {
        "the elements form no semigroup".to_owned()
    } else if let Some([x, y]) = products.wrong_pair()? {
        // If the graphs are right, x·y goes wrong at some letter of y.
        let cuts = successors(Some(y), |&y| semigroup.split_last(y).0).filter_map(|y| {
            let (prefix, letter) = semigroup.split_last(y);
            Some([x, prefix?, semigroup.generators()[letter]])
        });
        products.test(cuts)?;
        let (x, y) = (enumeration.value(x)?, enumeration.value(y)?);
        format!("{x} times {y} is not what their words give")
    } else {
        return Ok(());
    };
    // Each edge of the graphs was either computed, or deduced from (ax)b = a(xb) for letters a, b.
    let letters = semigroup.generators();
    let around = |x| letters.iter().flat_map(move |&a| letters.iter().map(move |&b| [a, x, b]));
    products.test(semigroup.elements().flat_map(around))?;
    Err(not_associative(&evidence))
}

/// Tuples, and the bytes of all their first members, their second, and so on.
type Batch<const N: usize> = (Vec<[Element; N]>, [Vec<u8>; N]);

/// The plugin's own products of enumerated elements.
struct Products<'a> {
    universe: &'a dyn Universe,
    enumeration: &'a Enumeration,
    semigroup: &'a Semigroup,
    control: &'a Control,
}

impl Products<'_> {
    fn batch<const N: usize>(
        &self,
        tuples: &mut impl Iterator<Item = [Element; N]>,
    ) -> Result<Batch<N>> {
        self.control.check()?;
        let batch: Vec<_> = tuples.take(batch_length(self.universe)).collect();
        let column = |i| {
            let elements =
                batch.iter().map(|tuple: &[Element; N]| self.enumeration.bytes(tuple[i]));
            elements.collect::<Vec<_>>().concat()
        };
        let columns = std::array::from_fn(column);
        Ok((batch, columns))
    }

    /// Two elements whose product is not the one that the graphs give.
    fn wrong_pair(&self) -> Result<Option<[Element; 2]>> {
        const SAMPLE: usize = 256;
        let (size, all) = (self.universe.element_size(), || self.semigroup.elements());
        let mut random = fastrand::Rng::with_seed(1);
        // Large elements are slow to multiply.
        let most_pairs = ((1 << 20) / size).clamp(SAMPLE, 1 << 16);
        let mut pairs: Box<dyn Iterator<Item = [Element; 2]>> =
            if self.semigroup.order() <= most_pairs.isqrt() {
                Box::new(all().flat_map(|x| all().map(move |y| [x, y])))
            } else {
                Box::new((0..SAMPLE).map(|_| [(); 2].map(|()| random.u32(all()))))
            };
        loop {
            let (batch, [x, y]) = self.batch(&mut pairs)?;
            if batch.is_empty() {
                return Ok(None);
            }
            let products = multiply(self.universe, &x, &y)?;
            for ([x, y], product) in batch.into_iter().zip(products.chunks_exact(size)) {
                if product != self.enumeration.bytes(self.semigroup.product(x, y)) {
                    return Ok(Some([x, y]));
                }
            }
        }
    }

    /// Fails at the first of the triples that breaks the law.
    fn test(&self, mut triples: impl Iterator<Item = [Element; 3]>) -> Result<()> {
        let times = |x: &[u8], y: &[u8]| multiply(self.universe, x, y);
        loop {
            let (batch, [x, y, z]) = self.batch(&mut triples)?;
            if batch.is_empty() {
                return Ok(());
            }
            let (xy_z, x_yz) = (times(&times(&x, &y)?, &z)?, times(&x, &times(&y, &z)?)?);
            compare(self.universe, [&x, &y, &z], &xy_z, &x_yz)?;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    /// Addition modulo 12, except that 5 + 7 is 1. No product by a generator shows that.
    struct AlmostSums;

    impl Universe for AlmostSums {
        fn element_size(&self) -> usize {
            1
        }

        fn identity(&self) -> Option<Vec<u8>> {
            None
        }

        fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
            for ((&x, &y), xy) in lefts.iter().zip(rights).zip(products) {
                *xy = (x + y) % 12 + u8::from(x.min(y) == 5 && x.max(y) == 7);
            }
            Ok(())
        }

        fn print(&self, element: &[u8]) -> Result<String> {
            Ok(element[0].to_string())
        }
    }

    /// As [`AlmostSums`], and cancels at the first product that no enumeration of 2 takes.
    struct Cancelling(Control);

    impl Universe for Cancelling {
        fn element_size(&self) -> usize {
            1
        }

        fn identity(&self) -> Option<Vec<u8>> {
            None
        }

        fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
            if lefts.iter().zip(rights).any(|(&x, &y)| x != 2 && y != 2) {
                self.0.cancel();
            }
            AlmostSums.multiply(lefts, rights, products)
        }

        fn print(&self, element: &[u8]) -> Result<String> {
            AlmostSums.print(element)
        }
    }

    #[test]
    fn the_sample_of_products_can_be_stopped() {
        let control = Control::default();
        let universe = Arc::new(Cancelling(control.clone()));
        let generated = Generated::new(universe, vec![vec![2]], false).unwrap();
        assert_eq!(enumerate(&generated, &control).err(), Some(Error::Cancelled));
        assert_eq!(test_generators(&AlmostSums, &[vec![2]], &control), Err(Error::Cancelled));
    }

    #[test]
    fn a_product_that_the_enumeration_never_takes_is_still_compared() {
        let powers = |x: u8| {
            let generated = Generated::new(Arc::new(AlmostSums), vec![vec![x]], false)?;
            enumerate(&generated, &Control::default()).map(|built| built.structure().order())
        };
        assert_eq!(powers(2), Ok(6));
        assert!(powers(1).unwrap_err().to_string().contains("(xy)z ≠ x(yz) for x = "));
    }

    /// A table of order 6.
    struct Magma([[u8; 6]; 6]);

    impl Universe for Magma {
        fn element_size(&self) -> usize {
            1
        }

        fn identity(&self) -> Option<Vec<u8>> {
            None
        }

        fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
            for ((&x, &y), xy) in lefts.iter().zip(rights).zip(products) {
                *xy = self.0[usize::from(x)][usize::from(y)];
            }
            Ok(())
        }

        fn print(&self, element: &[u8]) -> Result<String> {
            Ok(element[0].to_string())
        }
    }

    #[test]
    fn each_wrong_cell_of_a_group_is_refused_with_a_triple_that_fails() {
        for (row, column, shift) in (0..180).map(|n| (n % 6, n / 6 % 6, 1 + n as u8 / 36)) {
            let mut table = [0, 1, 2, 3, 4, 5].map(|x| [0, 1, 2, 3, 4, 5].map(|y| (x + y) % 6));
            table[row][column] = (table[row][column] + shift) % 6;
            let generators = vec![vec![1], vec![2], vec![3]];
            let generated = Generated::new(Arc::new(Magma(table)), generators, false).unwrap();
            let message = enumerate(&generated, &Control::default()).unwrap_err().to_string();
            let digits = message.chars().filter_map(|c| Some(c.to_digit(10)? as usize));
            let [x, y, z] = digits.collect::<Vec<_>>()[..] else { panic!("{message}") };
            let times = |x: usize, y: usize| usize::from(table[x][y]);
            assert_ne!(times(times(x, y), z), times(x, times(y, z)), "{message}");
        }
    }
}
