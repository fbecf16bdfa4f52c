//! Hasse diagrams of ideals, subsemigroups and congruences.

use std::ops::ControlFlow;

use semicat_core::canonical::Canonical;
use semicat_core::congruences::{self, Congruence, Side};
use semicat_core::ideals::{Ideal, list_ideals};
use semicat_core::subsemigroups::{Subsemigroup, list_subsemigroups};
use semicat_core::{Control, Element, Error, Result, Structure, names, within_limits};

use super::geometry::{Rectangle, point};
use super::layers::{Room, lay_out};
use super::scene::{Anchor, Colour, Outline, Pen, Scene};
use super::text::{LEADING, Text, widest};
use super::{Model, PictureFormat, dot};

/// The most nodes that are laid out here, and that are left to Graphviz.
const MOST_LAID_OUT: usize = 256;
const MOST_FOR_GRAPHVIZ: usize = 2000;

pub struct Hasse {
    /// The lines of each node, which comes before those below it.
    nodes: Vec<Vec<Text>>,
    /// Pairs of a node and one just below it, sorted by the upper.
    covers: Vec<(usize, usize)>,
}

impl Hasse {
    pub fn of_ideals(whole: &Structure, format: PictureFormat, control: &Control) -> Result<Hasse> {
        let ideals = within(format, |most| list_ideals(whole, most, control))?;
        let shown = |ideal: &Ideal| part(whole, ideal.elements(whole), control);
        Hasse::new(&ideals, Ideal::lies_in, shown, control)
    }

    pub fn of_subsemigroups(
        whole: &Structure,
        format: PictureFormat,
        control: &Control,
    ) -> Result<Hasse> {
        let sets = Vec::from_iter(within(format, |most| list_subsemigroups(whole, most, control))?);
        let lies_in = |a: &Vec<_>, b: &Vec<_>| a.iter().all(|x| b.binary_search(x).is_ok());
        Hasse::new(&sets, lies_in, |set| part(whole, set.clone(), control), control)
    }

    pub fn of_congruences(
        whole: &Structure,
        side: Side,
        format: PictureFormat,
        control: &Control,
    ) -> Result<Hasse> {
        let mut all = Vec::new();
        within(format, |most| {
            let keep = |found: Congruence| {
                if all.len() == most {
                    return Err(Error::TooLarge(format!("there are more than {most} congruences")));
                }
                all.push(found);
                Ok(ControlFlow::<()>::Continue(()))
            };
            congruences::for_each(whole, side, keep, control)
        })?;
        all.sort();
        let shown = |found: &Congruence| {
            let name =
                (side == Side::TwoSided).then(|| name(&found.quotient(whole, control)?, control));
            Ok((name.transpose()?.flatten(), format!("index {}", found.index())))
        };
        Hasse::new(&all, Congruence::is_inside, shown, control)
    }

    /// `members` come as their listing numbers them, each after those that lie in it. A node shows
    /// that number, with the name and the size that `shown` gives.
    fn new<T>(
        members: &[T],
        lies_in: impl Fn(&T, &T) -> bool,
        shown: impl Fn(&T) -> Result<(Option<Text>, String)>,
        control: &Control,
    ) -> Result<Hasse> {
        let (mut nodes, mut covers) = (Vec::new(), Vec::new());
        let top_down: Vec<(usize, &T)> = members.iter().enumerate().rev().collect();
        for (upper, &(place, member)) in top_down.iter().enumerate() {
            control.report("drawing", upper as u64, Some(members.len() as u64))?;
            let (name, size) = shown(member)?;
            let about = Text::plain(&format!("#{}, {size}", place + 1));
            nodes.push(name.into_iter().chain([about]).collect());
            let mut covered: Vec<&T> = Vec::new();
            for (lower, &(_, other)) in top_down.iter().enumerate().skip(upper + 1) {
                if lies_in(other, member) && !covered.iter().any(|cover| lies_in(other, cover)) {
                    covered.push(other);
                    covers.push((upper, lower));
                }
            }
        }
        Ok(Hasse { nodes, covers })
    }
}

/// Lists no more members than a picture holds.
fn within<T>(format: PictureFormat, list: impl FnOnce(usize) -> Result<T>) -> Result<T> {
    let (most, advice) = match format {
        PictureFormat::Dot => (MOST_FOR_GRAPHVIZ, ""),
        _ => (MOST_LAID_OUT, "; the dot format takes larger diagrams"),
    };
    list(most).map_err(|error| match error {
        Error::TooLarge(cause) => Error::TooLarge(format!("too large to draw: {cause}{advice}")),
        other => other,
    })
}

fn part(
    whole: &Structure,
    elements: Vec<Element>,
    control: &Control,
) -> Result<(Option<Text>, String)> {
    let part = Subsemigroup::on(whole, elements, control)?.structure;
    Ok((name(&part, control)?, format!("order {}", part.order())))
}

/// The name, or failing that the ID, if that is found within one budget.
fn name(structure: &Structure, control: &Control) -> Result<Option<Text>> {
    let found = within_limits(Canonical::of(structure, &control.budgeted()))?;
    Ok(found.map(|found| match names::of(found.id()).first() {
        Some(name) => Text::symbol(name),
        None => Text::plain(&found.id().to_string()),
    }))
}

impl Model for Hasse {
    fn scene(&self) -> Scene {
        let room = |lines: &Vec<Text>| {
            // A viewer without Times falls back on a wider face.
            let half = 0.56 * widest(lines) + 4.0;
            Room { left: half, right: half, height: lines.len() as f64 * LEADING + 6.0 }
        };
        let rooms: Vec<Room> = self.nodes.iter().map(room).collect();
        let (layout, mut scene) = (lay_out(&rooms, &self.covers), Scene::default());
        for line in layout.lines {
            scene.stroke(Outline::Lines(line), Pen::line(Colour::FAINT));
        }
        for ((lines, room), centre) in self.nodes.iter().zip(rooms).zip(layout.centres) {
            let frame = Rectangle::around(centre, point(room.left + room.right, room.height));
            scene.fill(Outline::Rectangle(frame), Colour::PAPER);
            scene.stroke(Outline::Rectangle(frame), Pen::BOLD);
            scene.write(lines, centre, Anchor::Middle, Colour::INK);
        }
        scene
    }

    fn dot_statements(&self) -> Vec<String> {
        let number = |node: usize| self.nodes.len() - node;
        let nodes = (self.nodes.iter().enumerate())
            .map(|(node, lines)| format!("n{} [label=<{}>]", number(node), dot::markup(lines)));
        let edges = (self.covers.iter())
            .map(|&(upper, lower)| format!("n{} -> n{}", number(upper), number(lower)));
        let settings = ["node [shape=box]", "edge [dir=none]"].map(str::to_owned);
        settings.into_iter().chain(nodes).chain(edges).collect()
    }
}
