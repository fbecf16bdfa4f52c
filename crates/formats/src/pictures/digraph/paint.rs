//! A labelled graph as a scene: edges bend round nodes, and labels go where there is room.

use std::collections::HashSet;
use std::f64::consts::{FRAC_PI_2, TAU};

use super::{Digraph, Edge, WIDEST_LABELS, stress};
use crate::pictures::geometry::{Curve, Point, Rectangle, point};
use crate::pictures::scene::{Anchor, Colour, Outline, Pen, Scene, Shape};
use crate::pictures::text::{SIZE, widest};

const NODE_HEIGHT: f64 = 19.0;
const LOOP_REACH: f64 = 30.0;
const HEAD_LENGTH: f64 = 5.5;
/// More room than this is no better.
const AMPLE: f64 = 5.0;

pub fn scene(graph: &Digraph) -> Scene {
    let nodes = place_nodes(graph);
    let ends: HashSet<(usize, usize)> =
        graph.edges.iter().map(|edge| (edge.from, edge.to)).collect();
    let route = |edge: &Edge| {
        let curve = if edge.from == edge.to {
            looped(edge.from, &nodes, &ends)
        } else {
            arc(edge, &nodes, ends.contains(&(edge.to, edge.from)))
        };
        curve.piece(crossing(curve, nodes[edge.from], 0.0), crossing(curve, nodes[edge.to], 1.0))
    };
    let curves: Vec<Curve> = graph.edges.iter().map(route).collect();

    let mut scene = Scene::default();
    for (edge, &curve) in graph.edges.iter().zip(&curves) {
        arrow(&mut scene, curve, edge.colour);
    }
    for (node, &extent) in graph.nodes.iter().zip(&nodes) {
        let (fill, pen) = (Some(node.fill), Some(Pen::line(Colour::INK)));
        scene.shapes.push(Shape::Path { outline: Outline::Ellipse(extent), fill, pen });
        scene.write(
            std::slice::from_ref(&node.label),
            extent.centre(),
            Anchor::Middle,
            Colour::INK,
        );
    }
    let dots = curves
        .iter()
        .flat_map(|curve| curve.samples())
        .map(|dot| Rectangle::around(dot, point(1.0, 1.0)));
    let mut obstacles: Vec<Rectangle> = nodes.iter().copied().chain(dots).collect();
    for (edge, &curve) in graph.edges.iter().zip(&curves) {
        let extent = place_label(edge, curve, &obstacles);
        obstacles.push(extent.grown(1.5));
        scene.write(
            std::slice::from_ref(&edge.label),
            extent.centre(),
            Anchor::Middle,
            edge.colour,
        );
    }
    scene.footnote(&graph.footnote);
    scene
}

fn place_nodes(graph: &Digraph) -> Vec<Rectangle> {
    let links = || graph.edges.iter().filter(|edge| edge.from != edge.to);
    let ends: Vec<(usize, usize)> = links().map(|edge| (edge.from, edge.to)).collect();
    let size = |width: f64| point((width + 9.0).max(NODE_HEIGHT), NODE_HEIGHT);
    let crowding = 8.0 * (ends.len() as f64 / graph.nodes.len() as f64).min(5.0);
    let labels = widest(graph.edges.iter().map(|edge| &edge.label)).min(WIDEST_LABELS);
    let unit =
        size(widest(graph.nodes.iter().map(|node| &node.label))).x + 26.0 + crowding + labels;
    let places = stress::places(graph.nodes.len(), &ends).into_iter().zip(&graph.nodes);
    places.map(|(place, node)| Rectangle::around(place * unit, size(node.label.width()))).collect()
}

/// The first of the candidates with the most room, up to [`AMPLE`].
fn roomiest<T: Copy>(
    mut candidates: impl Iterator<Item = T>,
    room: impl Fn(T) -> f64,
) -> Option<T> {
    let mut best = candidates.next().map(|first| (first, room(first)))?;
    while let Some(candidate) = candidates.next().filter(|_| best.1 < AMPLE) {
        let room = room(candidate);
        if room > best.1 + 0.01 {
            best = (candidate, room);
        }
    }
    Some(best.0)
}

fn clearance(extent: Rectangle, obstacles: impl IntoIterator<Item = Rectangle>) -> f64 {
    obstacles.into_iter().map(|obstacle| extent.gap_to(obstacle)).fold(AMPLE, f64::min)
}

/// Edges in opposite directions each bend to their own left, and so stay apart.
fn arc(edge: &Edge, nodes: &[Rectangle], has_opposite: bool) -> Curve {
    let bends: &[f64] = if has_opposite {
        &[7.0, 13.0, 19.0, 26.0]
    } else {
        &[0.0, 8.0, -8.0, 16.0, -16.0, 25.0, -25.0]
    };
    let curve = |bend: f64| Curve::bent(nodes[edge.from].centre(), nodes[edge.to].centre(), bend);
    let others = || {
        (0..nodes.len())
            .filter(|&node| node != edge.from && node != edge.to)
            .map(|node| nodes[node])
    };
    let room = |bend: f64| {
        let dots = curve(bend).samples().map(|dot| Rectangle::at(dot, Point::default()));
        dots.map(|dot| clearance(dot, others())).fold(AMPLE, f64::min)
    };
    curve(roomiest(bends.iter().copied(), room).unwrap_or(0.0))
}

/// A loop on the side that is furthest from the node's edges and from other nodes.
fn looped(node: usize, nodes: &[Rectangle], ends: &HashSet<(usize, usize)>) -> Curve {
    let centre = nodes[node].centre();
    let crowding = |angle: &f64| -> f64 {
        let tip = centre + Point::at_angle(*angle) * LOOP_REACH;
        let pressure = |other: usize| {
            let is_joined = ends.contains(&(node, other)) || ends.contains(&(other, node));
            let along = centre + (nodes[other].centre() - centre).unit() * LOOP_REACH;
            let nearest = if is_joined { along } else { nodes[other].centre() };
            (1.0 + (nearest - tip).length()).powi(-2)
        };
        (0..nodes.len()).filter(|&other| other != node).map(pressure).sum()
    };
    let angles = (0..24).map(|step| f64::from(step) * TAU / 24.0 - FRAC_PI_2);
    let angle = angles.min_by(|a, b| crowding(a).total_cmp(&crowding(b))).unwrap_or(0.0);
    let reach = LOOP_REACH + 8.0 + (nodes[node].size().x - NODE_HEIGHT) * 0.7 * angle.cos().abs();
    let handle = |turn: f64| centre + Point::at_angle(angle + turn) * reach;
    Curve([centre, handle(-0.65), handle(0.65), centre])
}

/// Where the curve crosses the ellipse of a node, between its middle and the end at `inside`.
fn crossing(curve: Curve, node: Rectangle, mut inside: f64) -> f64 {
    let mut outside = 0.5;
    for _ in 0..16 {
        let t = (inside + outside) / 2.0;
        let offset = curve.at(t) - node.centre();
        if point(offset.x / node.size().x, offset.y / node.size().y).length() < 0.5 {
            inside = t;
        } else {
            outside = t;
        }
    }
    outside
}

fn arrow(scene: &mut Scene, curve: Curve, colour: Colour) {
    let tip = curve.0[3];
    let mut steps = (0..100).rev().map(|step| f64::from(step) / 100.0);
    let neck = steps.find(|&t| (curve.at(t) - tip).length() > HEAD_LENGTH * 0.7).unwrap_or(0.5);
    let back = (curve.at(neck) - tip).unit() * HEAD_LENGTH;
    let wing = back.perpendicular() * 0.36;
    scene.stroke(Outline::Curve(curve.piece(0.0, neck)), Pen::line(colour));
    scene.fill(
        Outline::Lines(vec![tip, tip + back + wing, tip + back * 0.65, tip + back - wing]),
        colour,
    );
}

fn place_label(edge: &Edge, curve: Curve, obstacles: &[Rectangle]) -> Rectangle {
    let size = point(edge.label.width(), 0.8 * SIZE);
    let beside = |(t, side): (f64, f64)| {
        let normal = (curve.at(t + 0.01) - curve.at(t - 0.01)).unit().perpendicular() * side;
        let distance = (normal.x.abs() * size.x + normal.y.abs() * size.y) / 2.0 + 2.0;
        Rectangle::around(curve.at(t) + normal * distance, size)
    };
    let reach = Rectangle::holding(curve.samples()).grown(size.x + size.y + 2.0 * AMPLE);
    let near: Vec<Rectangle> =
        obstacles.iter().copied().filter(|&obstacle| reach.gap_to(obstacle) < 0.0).collect();
    // The left is the outside of a loop and of a pair of opposite edges.
    let candidates =
        [1.0, -1.0].into_iter().flat_map(|side| [0.5, 0.4, 0.6, 0.3, 0.7, 0.2].map(|t| (t, side)));
    // A label is always near its own edge, so only a collision counts against a place.
    let room = |place| clearance(beside(place), near.iter().copied()).min(0.5);
    beside(roomiest(candidates, room).unwrap_or((0.5, 1.0)))
}
