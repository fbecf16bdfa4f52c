//! Runs [code](super::code) on a small semigroup, one assignment to each byte of a vector.
#![allow(unsafe_code)]

use bytemuck::cast;

use super::code::{Code, Instruction, Join, OMEGA, REGISTERS, Target};
use crate::SmallTable;
use crate::identities::lanes::powers;

type Block = [u8; 64];
type Map = [u8; 16];

/// A block that straddles two cache lines is slow to read back after it is written.
#[repr(align(64))]
struct Aligned<Blocks>(Blocks);

/// A word with 1 in every byte.
const ONES: u64 = u64::MAX / 255;

/// For each order, the value of each axis in each lane. Spare lanes repeat the last element, which
/// changes no quantifier.
static AXES: Aligned<[[Block; 2]; 16]> = {
    let mut axes = [[[0; 64]; 2]; 16];
    let mut at = 64;
    while at < 16 * 64 {
        let (n, lane) = (at / 64, at % 64);
        let (inner, outer) = if n <= 8 { (lane % 8, lane / 8) } else { (lane, 0) };
        axes[n][0][lane] = if inner < n { inner } else { n - 1 } as u8;
        axes[n][1][lane] = if outer < n { outer } else { n - 1 } as u8;
        at += 1;
    }
    Aligned(axes)
};

/// What differs between processors.
struct Kernel<Product, Apply, Equal> {
    product: Product,
    apply: Apply,
    /// A bit for each lane in which two blocks agree.
    equal: Equal,
}

/// The table must be total, and `code` the one for its order.
#[inline]
pub(super) fn holds(code: &Code, table: &SmallTable) -> bool {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { avx2::holds(code, table) };
    }
    holds_portably(code, table)
}

fn holds_portably(code: &Code, table: &SmallTable) -> bool {
    let kernel = Kernel {
        product: |x: &Block, y: &Block| std::array::from_fn(|i| table.cell(x[i], y[i])),
        apply: |map: &Map, x: &Block| x.map(|x| map[usize::from(x & 15)]),
        equal: |x: &Block, y: &Block| (0..64).fold(0, |all, i| all | u64::from(x[i] == y[i]) << i),
    };
    kernel.run::<REGISTERS>(code, table)
}

impl<Product, Apply, Equal> Kernel<Product, Apply, Equal>
where
    Product: Fn(&Block, &Block) -> Block,
    Apply: Fn(&Map, &Block) -> Block,
    Equal: Fn(&Block, &Block) -> u64,
{
    /// `N` is a power of two, and at least the number of registers that the code uses.
    #[inline(always)]
    fn run<const N: usize>(&self, code: &Code, table: &SmallTable) -> bool {
        let Some(constants) = constants(code, table) else { return false };
        let mut maps = [[0; 16]; 8];
        if code.uses_omega {
            maps[usize::from(OMEGA)..].copy_from_slice(&powers(table));
        }
        if code.uses_ideals[0] && table.order() <= 8 {
            self.narrow_ideals(table, code.uses_ideals[1], &mut maps);
        } else if code.uses_ideals[0] {
            wide_ideals(table, &mut maps);
        }
        let (Aligned(blocks), mut words) = (&mut Aligned([[0; 64]; N]), [u64::MAX; N]);
        blocks[..2].copy_from_slice(&AXES.0[table.order()]);
        let at = |register: u8| usize::from(register) % N;
        let mut next = 0;
        while let Some(instruction) = code.instructions.get(next) {
            next += 1;
            let mut take = |target: Target, offset: u8| {
                std::mem::replace(&mut words[at(target.word + offset)], u64::MAX)
            };
            let (truth, target) = match *instruction {
                Instruction::Constant { block, which } => {
                    blocks[at(block)] = [constants[usize::from(which & 1)]; 64];
                    continue;
                }
                Instruction::Product { block, left, right } => {
                    blocks[at(block)] = (self.product)(&blocks[at(left)], &blocks[at(right)]);
                    continue;
                }
                Instruction::Map { block, map, of } => {
                    blocks[at(block)] = (self.apply)(&maps[usize::from(map & 7)], &blocks[at(of)]);
                    continue;
                }
                Instruction::Equal { left, right, target } => {
                    ((self.equal)(&blocks[at(left)], &blocks[at(right)]), target)
                }
                Instruction::Same { map, left, right, target } => {
                    let map = &maps[usize::from(map & 7)];
                    let x = (self.apply)(map, &blocks[at(left)]);
                    ((self.equal)(&x, &(self.apply)(map, &blocks[at(right)])), target)
                }
                Instruction::Within { map, left, right, target } => {
                    let map = &maps[usize::from(map & 7)];
                    let x = (self.apply)(map, &blocks[at(left)]);
                    let mut both = (self.apply)(map, &blocks[at(right)]);
                    both.iter_mut().zip(&x).for_each(|(both, x)| *both &= x);
                    ((self.equal)(&x, &both), target)
                }
                Instruction::End { join, target } => {
                    let word = take(target, 1);
                    let truth = match join {
                        Join::None => word,
                        Join::Bytes => {
                            // Adding 127 to the low bits of a byte carries if any is set.
                            let high = ((word & (127 * ONES)) + 127 * ONES) | word;
                            (high >> 7 & ONES) * 255
                        }
                        Join::Whole => spread(word != 0),
                    };
                    (truth, target)
                }
                Instruction::Iff { target } => (!(take(target, 1) ^ take(target, 2)), target),
                Instruction::First { block } => {
                    blocks[at(block)] = [0; 64];
                    continue;
                }
                Instruction::Next { block, start, target } => {
                    let (found, value) = (take(target, 1) != 0, blocks[at(block)][0] + 1);
                    if !found && usize::from(value) < table.order() {
                        (blocks[at(block)], next) = ([value; 64], start.into());
                        continue;
                    }
                    (spread(found), target)
                }
            };
            let word = &mut words[at(target.word)];
            *word &= truth ^ spread(target.negated);
            if *word == 0 {
                next = target.exit.into();
            }
        }
        words[0] != 0
    }

    /// Up to order 8 a set of elements is a byte, and the ideals of all elements are one word.
    #[inline(always)]
    fn narrow_ideals(&self, table: &SmallTable, two_sided: bool, maps: &mut [Map; 8]) {
        const SINGLES: u64 = 0x8040_2010_0804_0201;
        let widen = |word: u64| u128::from(word).to_le_bytes();
        let cells: [[u8; 8]; 8] =
            std::array::from_fn(|x| cast::<_, [[u8; 8]; 2]>(table.rows()[x])[0]);
        let rows: [[u8; 8]; 8] = cast((self.apply)(&widen(SINGLES), &cast(cells)));
        let (mut right, mut left) = (SINGLES, SINGLES);
        for (x, row) in rows.map(u64::from_le_bytes).into_iter().enumerate() {
            let union = [32, 16, 8].into_iter().fold(row, |all, shift| all | all >> shift);
            (right, left) = (right | (union & 255) << (8 * x), left | row);
        }
        (maps[0], maps[2]) = (widen(right), widen(left));
        if two_sided {
            let through = |y: usize| (left >> y & ONES) * (right >> (8 * y) & 255);
            maps[4] = widen((0..8).fold(0, |all, y| all | through(y)));
        }
    }
}

#[inline(always)]
fn spread(truth: bool) -> u64 {
    u64::from(truth).wrapping_neg()
}

fn wide_ideals(table: &SmallTable, maps: &mut [Map; 8]) {
    let elements = || 0..table.order() as u8;
    let right = |x: u8| elements().fold(1u16 << x, |set, y| set | 1 << table.cell(x, y));
    let rights: [u16; 16] = std::array::from_fn(|x| right(x as u8));
    for x in elements() {
        let (place, multiples) = (usize::from(x), || elements().map(|y| table.cell(y, x)));
        let left = multiples().fold(1 << x, |set, yx| set | 1 << yx);
        let both = multiples().fold(rights[place], |set, yx| set | rights[usize::from(yx)]);
        for (ideal, set) in [rights[place], left, both].into_iter().enumerate() {
            [maps[2 * ideal][place], maps[2 * ideal + 1][place]] = set.to_le_bytes();
        }
    }
}

/// The identity element and the zero, or `None` if the code uses one that is missing.
#[inline(always)]
fn constants(code: &Code, table: &SmallTable) -> Option<[u8; 2]> {
    let elements = || 0..table.order() as u8;
    let acts = |c: u8, x: u8, result: u8| table.cell(c, x) == result && table.cell(x, c) == result;
    let one = match code.constants[0] {
        true => elements().find(|&c| elements().all(|x| acts(c, x, x)))?,
        false => 0,
    };
    let zero = match code.constants[1] {
        true => elements().find(|&c| elements().all(|x| acts(c, x, c)))?,
        false => 0,
    };
    Some([one, zero])
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Block, Code, Kernel, Map, REGISTERS, SmallTable, cast};

    #[target_feature(enable = "avx2")]
    pub(super) fn holds(code: &Code, table: &SmallTable) -> bool {
        let spread = |row: &Map| _mm256_broadcastsi128_si256(cast(*row));
        let apply = |map: &Map, x: &Block| -> Block {
            let [low, high]: [__m256i; 2] = cast(*x);
            cast([_mm256_shuffle_epi8(spread(map), low), _mm256_shuffle_epi8(spread(map), high)])
        };
        let equal = |x: &Block, y: &Block| -> u64 {
            let (x, y): ([__m256i; 2], [__m256i; 2]) = (cast(*x), cast(*y));
            let low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(x[0], y[0])) as u32;
            let high = _mm256_movemask_epi8(_mm256_cmpeq_epi8(x[1], y[1])) as u32;
            u64::from(low) | u64::from(high) << 32
        };
        if table.order() > 8 {
            // One axis fills the first sixteen lanes, and the rest repeat the last of them.
            let product = |x: &Block, y: &Block| -> Block {
                let (x, y): ([__m256i; 2], [__m256i; 2]) = (cast(*x), cast(*y));
                let mut products = _mm256_setzero_si256();
                for (element, row) in (0..).zip(&table.rows()[..table.order()]) {
                    let in_row = _mm256_cmpeq_epi8(x[0], _mm256_set1_epi8(element));
                    let entries = _mm256_shuffle_epi8(spread(row), y[0]);
                    products = _mm256_blendv_epi8(products, entries, in_row);
                }
                cast([products, _mm256_permute2x128_si256::<0x11>(products, products)])
            };
            return Kernel { product, apply, equal }.run::<REGISTERS>(code, table);
        }
        // The table is four vectors. A shuffle gives 0 for a negative index, so the differences of
        // those up to the wanted one add up to it.
        let (mut differences, mut previous) = ([_mm256_setzero_si256(); 4], _mm256_setzero_si256());
        for (difference, rows) in differences.iter_mut().zip(table.rows().chunks_exact(2)) {
            let quarter = _mm256_unpacklo_epi64(spread(&rows[0]), spread(&rows[1]));
            (*difference, previous) = (_mm256_xor_si256(quarter, previous), quarter);
        }
        let product = |x: &Block, y: &Block| -> Block {
            let (x, y): ([__m256i; 2], [__m256i; 2]) = (cast(*x), cast(*y));
            let mut products = [_mm256_setzero_si256(); 2];
            for half in 0..2 {
                let mut index = _mm256_or_si256(_mm256_slli_epi16::<3>(x[half]), y[half]);
                for difference in differences {
                    products[half] =
                        _mm256_xor_si256(products[half], _mm256_shuffle_epi8(difference, index));
                    index = _mm256_sub_epi8(index, _mm256_set1_epi8(16));
                }
            }
            cast(products)
        };
        let kernel = Kernel { product, apply, equal };
        // Clearing all the registers would take as long as a short sentence.
        match code.registers {
            ..=16 => kernel.run::<16>(code, table),
            _ => kernel.run::<REGISTERS>(code, table),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Body, Sentence};
    use super::*;

    #[test]
    fn the_portable_kernel_knows_the_integers_modulo_n() {
        let is_squarefree = |n: u8| !n.is_multiple_of(4) && !n.is_multiple_of(9);
        let is_prime_power = |n: u8| ![6, 10, 12, 14, 15].contains(&n);
        let facts: [(&str, &dyn Fn(u8) -> bool); 4] = [
            ("forall x exists y: xyx = x", &is_squarefree),
            ("x <=_J y or y <=_R x", &is_prime_power),
            ("x^w = 0 or x H 1", &is_prime_power),
            ("xy = xz implies x = 0 or y = z", &|n| (2..n).all(|d| !n.is_multiple_of(d))),
        ];
        for (text, expected) in facts {
            let sentence = Sentence::parse(text).unwrap();
            let Body::General(general) = &*sentence.body else { panic!("{text}") };
            for n in 1..=15 {
                let table = SmallTable::from_fn(n.into(), |a, b| a * b % n).unwrap();
                let code = general.code[usize::from(n > 8)].as_ref().unwrap();
                assert_eq!(holds_portably(code, &table), expected(n), "{text}, {n}");
            }
        }
    }
}
