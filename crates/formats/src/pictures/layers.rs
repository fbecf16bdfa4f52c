//! Places the boxes of a Hasse diagram in layers (Sugiyama, Tagawa and Toda, *Methods for visual
//! understanding of hierarchical system structures*).

use crate::pictures::geometry::{Point, Rectangle, point};

const GAP_ACROSS: f64 = 14.0;
const LEAST_GAP_DOWN: f64 = 18.0;
const MOST_GAP_DOWN: f64 = 64.0;
const SWEEPS: usize = 24;

/// The room that a box takes on each side of the axis on which its lines end.
#[derive(Clone, Copy, Default)]
pub struct Room {
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

pub struct Layout {
    /// For each box, the middle of its axis.
    pub centres: Vec<Point>,
    /// For each cover, the corners of its line.
    pub lines: Vec<Vec<Point>>,
}

/// A box, or the point at which a long line crosses a layer.
#[derive(Default)]
struct Node {
    room: Room,
    layer: usize,
    /// Those in the layer above, and those in the layer below.
    neighbours: [Vec<usize>; 2],
    centre: Point,
}

impl Node {
    fn extent(&self) -> Rectangle {
        let Room { left, right, height } = self.room;
        Rectangle::at(self.centre - point(left, height / 2.0), point(left + right, height))
    }
}

struct Layers {
    nodes: Vec<Node>,
    /// The nodes of each layer, from left to right.
    layers: Vec<Vec<usize>>,
}

/// Each cover is a pair of boxes, the earlier above the later, and they are sorted by the earlier.
/// Quadratic in the number of lines that cross a layer.
pub fn lay_out(rooms: &[Room], covers: &[(usize, usize)]) -> Layout {
    let node = |(&room, layer): (&Room, usize)| Node { room, layer, ..Node::default() };
    let mut nodes: Vec<Node> = rooms.iter().zip(layers_of(rooms.len(), covers)).map(node).collect();
    let mut paths = Vec::new();
    for &(upper, lower) in covers {
        let mut path = vec![upper];
        for layer in nodes[upper].layer + 1..nodes[lower].layer {
            path.push(nodes.len());
            nodes.push(Node { layer, ..Node::default() });
        }
        path.push(lower);
        for step in path.windows(2) {
            nodes[step[0]].neighbours[1].push(step[1]);
            nodes[step[1]].neighbours[0].push(step[0]);
        }
        paths.push(path);
    }
    let mut layers = vec![Vec::new(); nodes.iter().map(|node| node.layer + 1).max().unwrap_or(0)];
    nodes.iter().enumerate().for_each(|(number, node)| layers[node.layer].push(number));

    let mut graph = Layers { nodes, layers };
    graph.untangle();
    graph.place_across();
    let bands = graph.place_down();
    Layout {
        centres: graph.nodes[..rooms.len()].iter().map(|node| node.centre).collect(),
        lines: paths.iter().map(|path| graph.route(path, &bands, rooms.len())).collect(),
    }
}

/// As high as each box can go, except that one with more lines below than above sinks.
fn layers_of(count: usize, covers: &[(usize, usize)]) -> Vec<usize> {
    let mut layers = vec![0; count];
    for &(upper, lower) in covers {
        layers[lower] = layers[lower].max(layers[upper] + 1);
    }
    for node in (0..count).rev() {
        let below = covers.iter().filter(|cover| cover.0 == node).map(|cover| layers[cover.1]);
        if below.clone().count() > covers.iter().filter(|cover| cover.1 == node).count() {
            layers[node] = below.min().map_or(layers[node], |nearest| nearest - 1);
        }
    }
    layers
}

impl Layers {
    fn mean_x<'a>(&self, node: usize, others: impl IntoIterator<Item = &'a usize>) -> f64 {
        let add = |(sum, count), &other: &usize| (sum + self.nodes[other].centre.x, count + 1);
        match others.into_iter().fold((0.0, 0u32), add) {
            (_, 0) => self.nodes[node].centre.x,
            (sum, count) => sum / f64::from(count),
        }
    }

    /// Sorts each layer by the barycentres of its neighbours, and keeps the best order seen.
    fn untangle(&mut self) {
        let count = self.layers.len();
        (0..count).for_each(|layer| self.spread(layer, &|_, _| 0.0));
        let mut best = (self.crossings(), self.layers.clone());
        for side in (0..SWEEPS).map(|sweep| sweep % 2) {
            for layer in (1..count).map(|step| if side == 0 { step } else { count - 1 - step }) {
                let mut order = std::mem::take(&mut self.layers[layer]);
                let barycentre =
                    |&node: &usize| self.mean_x(node, &self.nodes[node].neighbours[side]);
                order.sort_by(|a, b| barycentre(a).total_cmp(&barycentre(b)));
                self.layers[layer] = order;
                self.spread(layer, &|_, _| 0.0);
            }
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.layers.clone());
            }
        }
        self.layers = best.1;
        (0..count).for_each(|layer| self.spread(layer, &|_, _| 0.0));
    }

    fn crossings(&self) -> usize {
        let under = |layer: &Vec<usize>| {
            let ends = layer.iter().map(|&node| &self.nodes[node].neighbours[1]);
            let (mut earlier, mut crossings) = (Vec::new(), 0);
            for ends in ends {
                let ends = ends.iter().map(|&end| self.nodes[end].centre.x);
                crossings += ends
                    .clone()
                    .map(|x| earlier.iter().filter(|&&other| other > x).count())
                    .sum::<usize>();
                earlier.extend(ends);
            }
            crossings
        };
        self.layers.iter().map(under).sum()
    }

    fn place_across(&mut self) {
        let count = self.layers.len();
        for layer in (0..SWEEPS).flat_map(|_| (0..count).chain((0..count).rev())) {
            self.spread(layer, &|graph, node| {
                graph.mean_x(node, graph.nodes[node].neighbours.iter().flatten())
            });
        }
    }

    /// Puts the nodes of a layer as near to where they want to be as their order and widths allow,
    /// in least squares, by pooling adjacent violators.
    fn spread(&mut self, layer: usize, wanted: &dyn Fn(&Layers, usize) -> f64) {
        let (mut offsets, mut edge) = (Vec::new(), 0.0);
        let mut pools: Vec<(f64, usize)> = Vec::new();
        let mean = |(sum, count): (f64, usize)| sum / count as f64;
        for &node in &self.layers[layer] {
            let Room { left, right, .. } = self.nodes[node].room;
            offsets.push(edge + left);
            let mut pool = (wanted(self, node) - edge - left, 1);
            while let Some((sum, count)) = pools.pop_if(|last| mean(*last) > mean(pool)) {
                pool = (pool.0 + sum, pool.1 + count);
            }
            pools.push(pool);
            edge += left + right + GAP_ACROSS;
        }
        let shifts = pools.into_iter().flat_map(|pool| std::iter::repeat_n(mean(pool), pool.1));
        for ((&node, offset), shift) in self.layers[layer].iter().zip(offsets).zip(shifts) {
            self.nodes[node].centre.x = offset + shift;
        }
    }

    /// Returns the top and bottom of each layer. Long slanting lines get a deeper gap.
    fn place_down(&mut self) -> Vec<[f64; 2]> {
        let (mut bands, mut top) = (Vec::new(), 0.0);
        for layer in &self.layers {
            let height = layer.iter().map(|&node| self.nodes[node].room.height).fold(0.0, f64::max);
            let mut gap = LEAST_GAP_DOWN;
            for &node in layer {
                self.nodes[node].centre.y = top + height / 2.0;
                for &lower in &self.nodes[node].neighbours[1] {
                    gap = gap
                        .max(0.3 * (self.nodes[lower].centre.x - self.nodes[node].centre.x).abs());
                }
            }
            bands.push([top, top + height]);
            top += height + gap.min(MOST_GAP_DOWN);
        }
        bands
    }

    /// A line that goes straight down through each layer meets no box. It is then pulled taut
    /// wherever it still meets none.
    fn route(&self, path: &[usize], bands: &[[f64; 2]], boxes: usize) -> Vec<Point> {
        let through = |&node: &usize| {
            bands[self.nodes[node].layer].map(|y| point(self.nodes[node].centre.x, y))
        };
        let mut corners: Vec<Point> = path.iter().flat_map(through).collect();
        let (ends, last) = ([path[0], path[path.len() - 1]], corners.len() - 1);
        corners[0].y = self.nodes[ends[0]].extent().most.y;
        corners[last].y = self.nodes[ends[1]].extent().least.y;
        let is_clear = |from: usize, to: usize| {
            let mut others = (0..boxes).filter(|node| !ends.contains(node));
            !others
                .any(|node| self.nodes[node].extent().grown(4.0).meets(corners[from], corners[to]))
        };
        let next =
            |&from: &usize| (from + 1..=last).rfind(|&to| to == from + 1 || is_clear(from, to));
        std::iter::successors(Some(0), next).map(|corner| corners[corner]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_box_meets_another_box_or_a_line() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (1..40).cycle().take(120) {
            let mut length = || f64::from(random.u8(8..90));
            let rooms: Vec<Room> = (0..count)
                .map(|_| Room { left: length(), right: length(), height: length() })
                .collect();
            let pairs =
                (0..count).flat_map(|upper| (upper + 1..count).map(move |lower| (upper, lower)));
            let covers: Vec<(usize, usize)> = pairs.filter(|_| random.usize(..count) < 3).collect();
            let Layout { centres, lines } = lay_out(&rooms, &covers);
            let extent = |node: usize| {
                Node { room: rooms[node], centre: centres[node], ..Node::default() }.extent()
            };
            for node in 0..count {
                assert!((0..node).all(|other| extent(node).gap_to(extent(other)) > 1.0));
                let mut segments = lines.iter().flat_map(|line| line.windows(2));
                assert!(!segments.any(|ends| extent(node).grown(-0.1).meets(ends[0], ends[1])));
            }
            assert!(
                covers.iter().all(|&(upper, lower)| extent(upper).most.y < extent(lower).least.y)
            );
        }
    }
}
