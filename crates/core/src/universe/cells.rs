//! Lists of natural numbers as bytes.

/// How many bytes each number takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Width {
    One = 1,
    Two = 2,
    Four = 4,
    Eight = 8,
}

#[inline]
pub(super) fn widen<const N: usize>(cell: [u8; N]) -> u64 {
    let mut bytes = [0; 8];
    bytes[..N].copy_from_slice(&cell);
    u64::from_le_bytes(bytes)
}

fn read<const N: usize>(bytes: &[u8], numbers: &mut Vec<u64>) {
    numbers.extend(bytes.as_chunks::<N>().0.iter().map(|&cell| widen(cell)));
}

fn write<const N: usize>(numbers: &[u64], bytes: &mut [u8]) {
    for (cell, number) in bytes.as_chunks_mut::<N>().0.iter_mut().zip(numbers) {
        cell.copy_from_slice(&number.to_le_bytes()[..N]);
    }
}

impl Width {
    /// The least that holds `largest`.
    pub fn holding(largest: u64) -> Width {
        match largest {
            0..=0xff => Width::One,
            0x100..=0xffff => Width::Two,
            0x1_0000..=0xffff_ffff => Width::Four,
            _ => Width::Eight,
        }
    }

    /// Replaces the contents of `numbers`.
    pub fn read(self, bytes: &[u8], numbers: &mut Vec<u64>) {
        numbers.clear();
        match self {
            Width::One => read::<1>(bytes, numbers),
            Width::Two => read::<2>(bytes, numbers),
            Width::Four => read::<4>(bytes, numbers),
            Width::Eight => read::<8>(bytes, numbers),
        }
    }

    pub fn write(self, numbers: &[u64], bytes: &mut [u8]) {
        match self {
            Width::One => write::<1>(numbers, bytes),
            Width::Two => write::<2>(numbers, bytes),
            Width::Four => write::<4>(numbers, bytes),
            Width::Eight => write::<8>(numbers, bytes),
        }
    }

    pub fn decode(self, bytes: &[u8]) -> Vec<u64> {
        let mut numbers = Vec::new();
        self.read(bytes, &mut numbers);
        numbers
    }

    pub fn encode(self, numbers: impl IntoIterator<Item = u64>) -> Vec<u8> {
        let numbers: Vec<u64> = numbers.into_iter().collect();
        let mut bytes = vec![0; numbers.len() * self as usize];
        self.write(&numbers, &mut bytes);
        bytes
    }
}
