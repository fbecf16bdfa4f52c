//! An ordered partition whose cells split by signatures, and merge back.

use super::super::mix::mix;

/// An element, or after the elements an R- or L-class.
pub(super) type Vertex = u32;

/// What a round of refinement reads and writes for one vertex, in one cache line.
#[derive(Clone, Copy, Default)]
struct State {
    signature: u64,
    colour: u32,
    fresh: bool,
    signed: bool,
}

/// A cell that was split, and the size of the fragment that kept its colour.
struct Split {
    start: u32,
    size: u32,
    kept: u32,
}

/// The *colour* of a vertex is the position at which its cell starts. A vertex is *fresh* if the
/// last split put it in a fragment other than the largest: only those can cause further splits
/// (Hopcroft, 1971), and each vertex is fresh O(log n) times.
pub(super) struct Partition {
    states: Vec<State>,
    arrangement: Vec<Vertex>,
    positions: Vec<u32>,
    /// The size of the cell that starts at each position.
    sizes: Vec<u32>,
    fresh: Vec<Vertex>,
    signed: Vec<Vertex>,
    trail: Vec<Split>,
    /// Scratch space for sorting signed vertices.
    keys: Vec<(u32, u64, Vertex)>,
}

impl Partition {
    /// One cell that holds all vertices.
    pub(super) fn new(len: usize) -> Partition {
        let mut sizes = vec![0; len];
        sizes[0] = len as u32;
        Partition {
            states: vec![State::default(); len],
            arrangement: (0..len as Vertex).collect(),
            positions: (0..len as u32).collect(),
            sizes,
            fresh: Vec::new(),
            signed: Vec::new(),
            trail: Vec::new(),
            keys: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn colour(&self, vertex: Vertex) -> u32 {
        self.states[vertex as usize].colour
    }

    #[inline]
    pub(super) fn is_fresh(&self, vertex: Vertex) -> bool {
        self.states[vertex as usize].fresh
    }

    pub(super) fn fresh(&self) -> &[Vertex] {
        &self.fresh
    }

    /// The vertices, cell after cell.
    pub(super) fn arrangement(&self) -> &[Vertex] {
        &self.arrangement
    }

    pub(super) fn positions(&self) -> &[u32] {
        &self.positions
    }

    pub(super) fn cell(&self, colour: u32) -> &[Vertex] {
        &self.arrangement[colour as usize..][..self.sizes[colour as usize] as usize]
    }

    /// The colours and cells, in order.
    pub(super) fn cells(&self) -> impl Iterator<Item = (u32, &[Vertex])> {
        let next = |&colour: &u32| {
            Some(colour + self.sizes[colour as usize]).filter(|&c| (c as usize) < self.sizes.len())
        };
        std::iter::successors(Some(0), next).map(|colour| (colour, self.cell(colour)))
    }

    /// The first position from `start`, itself the start of a cell, whose cell is no singleton.
    pub(super) fn skip_singletons(&self, start: usize) -> usize {
        start + self.sizes[start..].iter().take_while(|&&size| size == 1).count()
    }

    /// Adds to the signature of a vertex.
    #[inline]
    pub(super) fn sign(&mut self, vertex: Vertex, hash: u64) {
        let state = &mut self.states[vertex as usize];
        state.signature = state.signature.wrapping_add(hash);
        if !state.signed {
            state.signed = true;
            self.signed.push(vertex);
        }
    }

    /// A hash of the colours and signatures, whatever vertices bear them.
    pub(super) fn digest(&self) -> u64 {
        let states = self.signed.iter().map(|&vertex| self.states[vertex as usize]);
        states
            .filter(|state| state.signature != 0)
            .map(|state| mix(state.signature.wrapping_add(state.colour.into())))
            .fold(0, u64::wrapping_add)
    }

    /// Orders each cell by signature and cuts it where signatures differ, then clears them.
    /// O(s log s) for s signed vertices.
    pub(super) fn split(&mut self) {
        let mut keys = std::mem::take(&mut self.keys);
        keys.clear();
        for &vertex in &self.signed {
            let State { signature, colour, .. } = self.states[vertex as usize];
            if signature != 0 && self.sizes[colour as usize] > 1 {
                keys.push((colour, signature, vertex));
            }
        }
        self.clear_marks();
        keys.sort_unstable_by_key(|&(colour, signature, _)| {
            u128::from(colour) << 64 | u128::from(signature)
        });
        for signed in keys.chunk_by(|a, b| a.0 == b.0) {
            self.split_cell(signed);
        }
        self.keys = keys;
    }

    fn split_cell(&mut self, signed: &[(u32, u64, Vertex)]) {
        let start = signed[0].0;
        let size = self.sizes[start as usize];
        let unsigned = size - signed.len() as u32;
        if unsigned == 0 && signed[0].1 == signed[signed.len() - 1].1 {
            return;
        }
        self.sizes[start as usize] = unsigned;
        let (mut largest, mut position) = (start, start + unsigned);
        for fragment in signed.chunk_by(|a, b| a.1 == b.1) {
            let colour = position;
            self.sizes[colour as usize] = fragment.len() as u32;
            if fragment.len() as u32 > self.sizes[largest as usize] {
                largest = colour;
            }
            for &(_, _, vertex) in fragment {
                self.place(vertex, position);
                self.states[vertex as usize].colour = colour;
                position += 1;
            }
        }
        self.trail.push(Split { start, size, kept: self.sizes[start as usize] });
        let after_largest = largest + self.sizes[largest as usize];
        for position in (start..largest).chain(after_largest..start + size) {
            let vertex = self.arrangement[position as usize];
            self.states[vertex as usize].fresh = true;
            self.fresh.push(vertex);
        }
    }

    fn place(&mut self, vertex: Vertex, position: u32) {
        let vacated = std::mem::replace(&mut self.positions[vertex as usize], position);
        let displaced = std::mem::replace(&mut self.arrangement[position as usize], vertex);
        self.arrangement[vacated as usize] = displaced;
        self.positions[displaced as usize] = vacated;
    }

    fn clear_marks(&mut self) {
        for vertex in self.fresh.drain(..) {
            self.states[vertex as usize].fresh = false;
        }
        for vertex in self.signed.drain(..) {
            let state = &mut self.states[vertex as usize];
            (state.signature, state.signed) = (0, false);
        }
    }

    /// The number of splits so far.
    pub(super) fn splits(&self) -> usize {
        self.trail.len()
    }

    /// Undoes all but the first `splits` splits.
    pub(super) fn rewind(&mut self, splits: usize) {
        self.clear_marks();
        for Split { start, size, kept } in self.trail.drain(splits..).rev() {
            self.sizes[start as usize] = size;
            for &vertex in &self.arrangement[(start + kept) as usize..(start + size) as usize] {
                self.states[vertex as usize].colour = start;
            }
        }
    }
}
