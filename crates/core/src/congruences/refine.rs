//! The greatest congruence inside an equivalence.

use crate::{CayleyGraph, Element, Pacer, Preimages, Result};

/// A run of `order`. Its first `marked` members are about to be split off.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

/// A class, numbered below the order, for each vertex: the coarsest partition that the letters
/// keep and in which each class has one colour.
///
/// Hopcroft's minimisation of automata, in O(edges · log vertices).
pub(super) fn coarsest<C: Ord>(
    graph: &CayleyGraph,
    colour: impl Fn(Element) -> C,
    pacer: &mut Pacer,
) -> Result<Vec<u32>> {
    let n = graph.order();
    let colours: Vec<C> = (0..n as Element).map(colour).collect();
    let mut order: Vec<Element> = (0..n as Element).collect();
    order.sort_unstable_by_key(|&x| &colours[x as usize]);
    let (mut block_of, mut place) = (vec![0; n], vec![0; n]);
    let (mut blocks, mut start) = (Vec::new(), 0);
    for run in order.chunk_by(|&x, &y| colours[x as usize] == colours[y as usize]) {
        for (at, &x) in (start..).zip(run) {
            (block_of[x as usize], place[x as usize]) = (blocks.len() as u32, at);
        }
        blocks.push(Block { start, end: start + run.len(), marked: 0 });
        start += run.len();
    }
    if blocks.len() == 1 || blocks.len() == n {
        return Ok(block_of);
    }
    let preimages = |letter| pacer.step(n).map(|()| Preimages::new(graph, letter));
    let preimages: Vec<Preimages> = (0..graph.letters()).map(preimages).collect::<Result<_>>()?;
    let mut splitters: Vec<usize> = (0..blocks.len()).collect();
    let (mut splitter, mut touched) = (Vec::new(), Vec::new());
    while let Some(next) = splitters.pop().filter(|_| blocks.len() < n) {
        splitter.clear();
        splitter.extend_from_slice(&order[blocks[next].start..blocks[next].end]);
        for letter in &preimages {
            pacer.step(splitter.len())?;
            for &x in splitter.iter().flat_map(|&target| letter.of(target)) {
                let number = block_of[x as usize] as usize;
                let block = &mut blocks[number];
                if block.marked == 0 {
                    touched.push(number);
                }
                let front = block.start + block.marked;
                block.marked += 1;
                let displaced = order[front];
                order.swap(front, place[x as usize]);
                place.swap(x as usize, displaced as usize);
            }
            for number in touched.drain(..) {
                let Block { start, end, marked } = blocks[number];
                let front = Block { start, end: start + marked, marked: 0 };
                let back = Block { start: start + marked, end, marked: 0 };
                // The smaller part gets the new number, and only it need split the others.
                let (small, large) =
                    if 2 * marked <= end - start { (front, back) } else { (back, front) };
                blocks[number] = large;
                if small.start < small.end {
                    let moved = &order[small.start..small.end];
                    moved.iter().for_each(|&x| block_of[x as usize] = blocks.len() as u32);
                    splitters.push(blocks.len());
                    blocks.push(small);
                }
            }
        }
    }
    Ok(block_of)
}
