//! Hopcroft's partition refinement (1971), in O(|A| n log n).

use semicat_core::Preimages;
use semicat_core::{CayleyGraph, Control, Result};

use super::Dfa;

/// The minimal automaton of a complete one whose initial state is 0.
pub(super) fn minimise(graph: &CayleyGraph, accepting: &[bool], control: &Control) -> Result<Dfa> {
    let mut pacer = control.pacer();
    let preimages = |a| pacer.step(graph.order()).map(|()| Preimages::new(graph, a));
    let preimages = (0..graph.letters()).map(preimages).collect::<Result<Vec<_>>>()?;
    let mut partition = Partition::new(graph.order());
    partition.split((0..graph.order() as u32).filter(|&state| accepting[state as usize]));
    // A split numbers its smaller half last, so every block but the first is a splitter once.
    let (mut next, mut splitter) = (1, Vec::new());
    while let Some(block) = partition.blocks.get(next) {
        control.check()?;
        splitter.clear();
        splitter.extend_from_slice(&partition.states[block.start as usize..block.end as usize]);
        for preimages in &preimages {
            pacer.step(splitter.len())?;
            partition.split(splitter.iter().flat_map(|&state| preimages.of(state)).copied());
        }
        next += 1;
    }

    let mut number_of_block = vec![None; partition.blocks.len()];
    number_of_block[partition.block_of[0] as usize] = Some(0);
    let (mut representatives, mut targets) = (vec![0], Vec::new());
    for next in 0.. {
        let Some(&state) = representatives.get(next) else { break };
        pacer.step(graph.letters())?;
        for &target in graph.row(state) {
            let number = &mut number_of_block[partition.block_of[target as usize] as usize];
            targets.push(*number.get_or_insert_with(|| {
                representatives.push(target);
                representatives.len() as u32 - 1
            }));
        }
    }
    Ok(Dfa {
        transitions: CayleyGraph::new(graph.letters(), targets)?,
        accepting: representatives.iter().map(|&state| accepting[state as usize]).collect(),
    })
}

/// A range of `Partition::states`, whose marked states come first.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    first_unmarked: u32,
    end: u32,
}

impl Block {
    fn new(start: u32, end: u32) -> Block {
        Block { start, first_unmarked: start, end }
    }
}

struct Partition {
    states: Vec<u32>,
    position: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
}

impl Partition {
    fn new(len: usize) -> Partition {
        let states: Vec<u32> = (0..len as u32).collect();
        let blocks = vec![Block::new(0, len as u32)];
        Partition { position: states.clone(), states, block_of: vec![0; len], blocks }
    }

    /// Parts the `marked` states, which must be distinct, from the rest of their blocks.
    fn split(&mut self, marked: impl Iterator<Item = u32>) {
        let mut touched = Vec::new();
        for state in marked {
            let number = self.block_of[state as usize] as usize;
            let block = &mut self.blocks[number];
            if block.first_unmarked == block.start {
                touched.push(number);
            }
            let (from, to) = (self.position[state as usize], block.first_unmarked);
            self.position.swap(state as usize, self.states[to as usize] as usize);
            self.states.swap(from as usize, to as usize);
            block.first_unmarked += 1;
        }
        for number in touched {
            let Block { start, first_unmarked, end } = self.blocks[number];
            let mut halves = [Block::new(start, first_unmarked), Block::new(first_unmarked, end)];
            halves.sort_by_key(|half| half.end - half.start);
            let [smaller, larger] = halves;
            self.blocks[number] = larger;
            if smaller.start < smaller.end {
                for &state in &self.states[smaller.start as usize..smaller.end as usize] {
                    self.block_of[state as usize] = self.blocks.len() as u32;
                }
                self.blocks.push(smaller);
            }
        }
    }
}
