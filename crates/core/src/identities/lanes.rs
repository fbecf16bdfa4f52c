//! Evaluation in a small table, one assignment to each byte of a vector.
#![allow(unsafe_code)]

use super::program::{Program, Step};
use crate::SmallTable;

const LANES: usize = 64;
type Block = [u8; LANES];

/// A block that straddles two cache lines is slow to read back after it is written.
#[repr(align(64))]
struct Aligned<Blocks>(Blocks);

/// Up to three variables vary across at most eight blocks. The rest are constant within a block.
const INNER_VARIABLES: usize = 3;
const INNER_BLOCKS: usize = 8;

const MAX_STEPS: usize = 64;
const MAX_ASSIGNMENTS: u64 = 1 << 20;

/// For each order n and each block, the last three base-n digits of every lane's number.
static DIGITS: Aligned<[[[Block; INNER_VARIABLES]; INNER_BLOCKS]; 16]> = {
    let mut digits = [[[[0; LANES]; INNER_VARIABLES]; INNER_BLOCKS]; 16];
    let mut n = 1;
    while n < 16 {
        let mut lane = 0;
        while lane < INNER_BLOCKS * LANES {
            let block = &mut digits[n][lane / LANES];
            block[0][lane % LANES] = (lane % n) as u8;
            block[1][lane % LANES] = (lane / n % n) as u8;
            block[2][lane % LANES] = (lane / n / n % n) as u8;
            lane += 1;
        }
        n += 1;
    }
    Aligned(digits)
};

/// Whether all sides agree wherever they are defined, or `None` if the program is too large.
pub(super) fn holds(program: &Program, table: &SmallTable) -> Option<bool> {
    if program.variables >= 3 && program.only_long_products && is_three_nilpotent(table) {
        return Some(true);
    }
    let assignments = (table.order() as u64).checked_pow(program.variables as u32)?;
    if program.steps.len() > MAX_STEPS || assignments > MAX_ASSIGNMENTS {
        return None;
    }
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return Some(unsafe { avx2::holds(program, table) });
    }
    Some(holds_portably(program, table))
}

/// Whether every product of three elements is the same, as in nearly all small semigroups.
fn is_three_nilpotent(table: &SmallTable) -> bool {
    let (n, rows) = (table.order(), table.rows());
    let inside = (1u128 << (8 * n)) - 1;
    let zero = table.cell(table.cell(0, 0), 0);
    let is_constant = |row: &[u8; 16]| {
        (u128::from_le_bytes(*row) ^ u128::from_le_bytes([zero; 16])) & inside == 0
    };
    let annihilators = (0..n).fold(0u16, |set, x| set | u16::from(is_constant(&rows[x])) << x);
    let products = |row: &[u8; 16]| row[..n].iter().fold(0u16, |set, &xy| set | 1 << (xy & 15));
    zero != SmallTable::UNDEFINED && rows[..n].iter().all(|row| products(row) & !annihilators == 0)
}

fn holds_portably(program: &Program, table: &SmallTable) -> bool {
    let product = |x: &Block, y: &Block| std::array::from_fn(|i| table.cell(x[i], y[i]));
    let apply = |map: &[u8; 16], x: &Block| x.map(|x| map[usize::from(x & 15)]);
    run(program, table, product, apply)
}

#[inline(always)]
fn run(
    program: &Program,
    table: &SmallTable,
    product: impl Fn(&Block, &Block) -> Block,
    apply: impl Fn(&[u8; 16], &Block) -> Block,
) -> bool {
    // Clearing the larger array would take as long as testing a short identity.
    let (mut few, mut many);
    let values: &mut [Block] = if program.steps.len() <= 12 {
        few = Aligned([[0; LANES]; 12]);
        &mut few.0
    } else {
        many = Aligned([[0; LANES]; MAX_STEPS]);
        &mut many.0
    };
    let Some((one, zero)) = constants(program, table) else { return false };
    let [omega, omega_minus_one] = if program.uses_omega { powers(table) } else { [[0; 16]; 2] };

    let n = table.order();
    let inner = program.variables.min(if n <= 8 { 3 } else { 2 });
    let blocks = &DIGITS.0[n][..n.pow(inner as u32).div_ceil(LANES)];
    loop {
        for digits in blocks {
            for (value, digit) in values.iter_mut().zip(digits).take(inner) {
                *value = *digit;
            }
            for (at, step) in program.steps.iter().enumerate().skip(program.variables) {
                values[at] = match *step {
                    Step::Variable => continue,
                    Step::One => [one; LANES],
                    Step::Zero => [zero; LANES],
                    Step::Product(x, y) => product(&values[x], &values[y]),
                    Step::Omega(x) => apply(&omega, &values[x]),
                    Step::OmegaMinusOne(x) => apply(&omega_minus_one, &values[x]),
                };
            }
            for pair in program.sides.windows(2) {
                let lanes = values[pair[0]].iter().zip(&values[pair[1]]);
                let clash = |(&x, &y): (&u8, &u8)| (x != y) & (x.max(y) != SmallTable::UNDEFINED);
                if lanes.fold(0, |any, lane| any | u8::from(clash(lane))) != 0 {
                    return false;
                }
            }
        }
        let outer = &mut values[inner..program.variables];
        let Some(carry) = outer.iter().position(|value| usize::from(value[0]) + 1 < n) else {
            return true;
        };
        outer[..carry].fill([0; LANES]);
        outer[carry] = [outer[carry][0] + 1; LANES];
    }
}

/// The identity element and the zero, or `None` if the program uses one that is missing.
#[inline]
fn constants(program: &Program, table: &SmallTable) -> Option<(u8, u8)> {
    let elements = || 0..table.order() as u8;
    let acts = |c: u8, x: u8, result: u8| table.cell(c, x) == result && table.cell(x, c) == result;
    let one = elements().find(|&c| !program.uses_one || elements().all(|x| acts(c, x, x)))?;
    let zero = elements().find(|&c| !program.uses_zero || elements().all(|x| acts(c, x, c)))?;
    Some((one, zero))
}

/// The maps x ↦ x^ω and x ↦ x^(ω-1). If x^k is idempotent, these are x^k and x^(2k-1).
#[inline]
pub(crate) fn powers(table: &SmallTable) -> [[u8; 16]; 2] {
    let mut maps = [[SmallTable::UNDEFINED; 16]; 2];
    for x in 0..table.order() as u8 {
        let (mut power, mut inverse, square) = (x, x, table.cell(x, x));
        // The bound only matters for a table that is not associative.
        for _ in 0..16 {
            if table.cell(power, power) == power {
                break;
            }
            (power, inverse) = (table.cell(power, x), table.cell(inverse, square));
        }
        (maps[0][usize::from(x)], maps[1][usize::from(x)]) = (power, inverse);
    }
    maps
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{Block, Program, SmallTable};

    #[target_feature(enable = "avx2")]
    pub(super) fn holds(program: &Program, table: &SmallTable) -> bool {
        let spread = |row: &[u8; 16]| _mm256_broadcastsi128_si256(cast(*row));
        let product = |x: &Block, y: &Block| -> Block {
            let (x, y): ([__m256i; 2], [__m256i; 2]) = (cast(*x), cast(*y));
            let mut products = [_mm256_set1_epi8(SmallTable::UNDEFINED as i8); 2];
            let mut element = _mm256_setzero_si256();
            for row in &table.rows()[..table.order()] {
                for half in 0..2 {
                    let in_row = _mm256_cmpeq_epi8(x[half], element);
                    let entries = _mm256_shuffle_epi8(spread(row), y[half]);
                    products[half] = _mm256_blendv_epi8(products[half], entries, in_row);
                }
                element = _mm256_add_epi8(element, _mm256_set1_epi8(1));
            }
            cast(products)
        };
        let apply = |map: &[u8; 16], x: &Block| -> Block {
            let [low, high]: [__m256i; 2] = cast(*x);
            cast([_mm256_shuffle_epi8(spread(map), low), _mm256_shuffle_epi8(spread(map), high)])
        };
        if table.order() >= 8 {
            return super::run(program, table, product, apply);
        }
        // With "undefined" as 7, the table is four vectors. A shuffle gives 0 for a negative index,
        // so the differences of those up to the wanted one add up to it.
        let (mut differences, mut previous) = ([_mm256_setzero_si256(); 4], _mm256_setzero_si256());
        for (difference, rows) in differences.iter_mut().zip(table.rows().chunks_exact(2)) {
            let quarter = _mm256_unpacklo_epi64(spread(&rows[0]), spread(&rows[1]));
            (*difference, previous) = (_mm256_xor_si256(quarter, previous), quarter);
        }
        let packed_product = |x: &Block, y: &Block| -> Block {
            let (x, y): ([__m256i; 2], [__m256i; 2]) = (cast(*x), cast(*y));
            let (seven, mut products) = (_mm256_set1_epi8(7), [_mm256_setzero_si256(); 2]);
            for half in 0..2 {
                let row = _mm256_slli_epi16::<3>(_mm256_and_si256(x[half], seven));
                let mut index = _mm256_or_si256(row, _mm256_and_si256(y[half], seven));
                for difference in differences {
                    products[half] =
                        _mm256_xor_si256(products[half], _mm256_shuffle_epi8(difference, index));
                    index = _mm256_sub_epi8(index, _mm256_set1_epi8(16));
                }
            }
            cast(products)
        };
        super::run(program, table, packed_product, apply)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::identities::Identity;

    #[test]
    fn the_portable_kernel_finds_the_exponent_of_a_cyclic_group() {
        for n in 1..=15 {
            let group = SmallTable::from_fn(n.into(), |a, b| (a + b) % n).unwrap();
            let identity = Identity::parse("x^(w-1) y^6 x z t = tz").unwrap();
            assert_eq!(holds_portably(&identity.program, &group), 6 % n == 0);
        }
    }
}
