//! The values of one field for a run of consecutive keys, and their bytes.
//!
//! The bytes are: the number of distinct values, in two bytes; each of them, as a tag and any
//! digits; then a code for each key, in one byte if there are under 256 values, else in two. Code 0
//! is a key with no value, and code i is the i-th value. All numbers are little-endian.

use num_bigint::BigUint;
use semicat_core::fields::FieldValue;

/// A block is numbered by its keys, less this many bits. So it lies within one profile.
pub(super) const BITS: u32 = 12;
pub(super) const KEYS: usize = 1 << BITS;

const NO: u8 = 0;
const YES: u8 = 1;
const NUMBER: u8 = 2;
const DOES_NOT_APPLY: u8 = 3;
/// Read back as no value at all, so that a later run, which may have more time, tries again.
const NOT_COMPUTED: u8 = 4;

#[derive(Default)]
pub(super) struct Block {
    values: Vec<FieldValue>,
    codes: Vec<u16>,
    /// The number of keys with a value.
    filled: u64,
}

impl Block {
    pub(super) fn get(&self, place: usize) -> Option<&FieldValue> {
        self.values.get(usize::from(*self.codes.get(place)?).checked_sub(1)?)
    }

    /// Gives a key its value, unless it has one.
    pub(super) fn set(&mut self, place: usize, value: FieldValue) {
        if self.codes.len() <= place {
            self.codes.resize(place + 1, 0);
        }
        if self.codes[place] == 0 {
            let index = self.values.iter().position(|known| *known == value).unwrap_or_else(|| {
                self.values.push(value);
                self.values.len() - 1
            });
            self.codes[place] = index as u16 + 1;
            self.filled += 1;
        }
    }

    pub(super) fn filled(&self) -> u64 {
        self.filled
    }

    /// For each key, 0 if it has no value. Keys with equal codes have equal values.
    pub(super) fn codes(&self) -> &[u16] {
        &self.codes
    }

    pub(super) fn is_constant(&self) -> bool {
        self.values.len() == 1
    }

    pub(super) fn encode(&self) -> Vec<u8> {
        let mut bytes = (self.values.len() as u16).to_le_bytes().to_vec();
        for value in &self.values {
            let (tag, number) = match value {
                FieldValue::Bool(truth) => (if *truth { YES } else { NO }, None),
                FieldValue::Number(number) => (NUMBER, Some(BigUint::from(*number).to_bytes_le())),
                FieldValue::Large(number) => (NUMBER, Some(number.to_bytes_le())),
                FieldValue::DoesNotApply => (DOES_NOT_APPLY, None),
                _ => (NOT_COMPUTED, None),
            };
            bytes.push(tag);
            if let Some(digits) = number {
                bytes.extend((digits.len() as u32).to_le_bytes());
                bytes.extend(digits);
            }
        }
        if self.values.len() < 256 {
            bytes.extend(self.codes.iter().map(|&code| code as u8));
        } else {
            bytes.extend(self.codes.iter().flat_map(|code| code.to_le_bytes()));
        }
        bytes
    }

    /// `None` if the bytes are malformed.
    pub(super) fn decode(mut bytes: &[u8]) -> Option<Block> {
        let mut take = |length: usize| bytes.split_off(..length);
        let count = u16::from_le_bytes(take(2)?.try_into().ok()?);
        let mut values = Vec::new();
        for _ in 0..count {
            values.push(match take(1)?[0] {
                tag @ (NO | YES) => FieldValue::Bool(tag == YES),
                NUMBER => {
                    let length = u32::from_le_bytes(take(4)?.try_into().ok()?);
                    BigUint::from_bytes_le(take(length as usize)?).into()
                }
                DOES_NOT_APPLY => FieldValue::DoesNotApply,
                NOT_COMPUTED => FieldValue::NotComputed,
                _ => return None,
            });
        }
        let mut codes: Vec<u16> = match bytes.as_chunks() {
            _ if count < 256 => bytes.iter().map(|&code| code.into()).collect(),
            (pairs, []) => pairs.iter().copied().map(u16::from_le_bytes).collect(),
            _ => return None,
        };
        let highest = codes.iter().copied().fold(0, u16::max);
        if codes.len() > KEYS || values.len() > KEYS + 1 || highest > count {
            return None;
        }
        if let Some(index) = values.iter().position(|value| *value == FieldValue::NotComputed) {
            values.remove(index);
            let gone = index as u16 + 1;
            for code in &mut codes {
                *code = if *code == gone { 0 } else { *code - u16::from(*code > gone) };
            }
        }
        let filled = codes.iter().filter(|&&code| code != 0).count() as u64;
        Some(Block { values, codes, filled })
    }
}

/// FNV-1a over all that a row says. Each step is a bijection, so any change to one byte shows.
pub(super) fn checksum(field: &str, version: &str, block: i64, cells: &[u8]) -> i64 {
    let parts = [field.as_bytes(), &[0], version.as_bytes(), &[0], &block.to_le_bytes(), cells];
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    parts.into_iter().flatten().fold(0xcbf2_9ce4_8422_2325, step) as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_reads_back_but_those_not_computed() {
        for distinct in [1, 250, 251, 252, KEYS as u64] {
            let value = |place: usize| match place {
                0 => Some(FieldValue::Bool(true)),
                1 => Some(FieldValue::NotComputed),
                2 => None,
                3 => Some(FieldValue::DoesNotApply),
                4 => Some((BigUint::from(3u8) << 200u8).into()),
                5 => Some(FieldValue::Bool(false)),
                _ => Some(FieldValue::Number(u64::MAX - place as u64 % distinct)),
            };
            let mut block = Block::default();
            for place in 0..KEYS {
                value(place).into_iter().for_each(|value| block.set(place, value));
            }
            let read = Block::decode(&block.encode()).unwrap();
            assert_eq!((block.filled(), read.filled()), (KEYS as u64 - 1, KEYS as u64 - 2));
            for place in 0..KEYS {
                assert_eq!(read.get(place).cloned(), value(place).filter(|_| place != 1));
            }
        }
    }

    #[test]
    fn malformed_bytes_are_refused() {
        let samples: [&[u8]; 5] =
            [&[], &[1, 0], &[1, 0, 9], &[1, 0, YES, 2], &[1, 0, NUMBER, 255, 255, 255, 255, 1]];
        assert!(samples.iter().all(|bytes| Block::decode(bytes).is_none()));
    }
}
