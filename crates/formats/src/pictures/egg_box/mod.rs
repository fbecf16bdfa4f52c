//! The egg-box diagram: what goes into each box, and which boxes are joined.

mod class;
mod levels;
mod paint;

use semicat_core::canonical::Canonical;
use semicat_core::green::Green;
use semicat_core::rees::SchutzenbergerGroup;
use semicat_core::{Control, Result, names, within_limits};

use super::scene::{Colour, Scene};
use super::text::Text;
use super::{Model, PictureFormat, Subject, dot};

/// Past these numbers of classes or of lines between them, levels are drawn instead.
const MOST_LAID_OUT: (usize, usize) = (64, 256);
const MOST_FOR_GRAPHVIZ: (usize, usize) = (1000, 10_000);

pub struct Diagram {
    /// Each comes before those below it.
    boxes: Vec<EggBox>,
    /// Pairs of a box and one just below it.
    covers: Vec<(usize, usize)>,
    footnote: Vec<Text>,
}

struct EggBox {
    rows: Vec<Vec<Cell>>,
    /// What the cells do not say, to be set beside them.
    caption: Vec<Text>,
    /// Whether the cells are too many to hold text.
    is_pattern: bool,
}

#[derive(Default)]
struct Cell {
    lines: Vec<Text>,
    is_group: bool,
}

/// What is said of the H-classes of one D-class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    /// The class is not regular.
    None,
    Trivial,
    Named(&'static str),
    /// It has no name in the list, or was not identified within the budget.
    OfOrder(u32),
}

/// A structure with its D-classes found.
struct Survey<'a> {
    subject: &'a Subject<'a>,
    green: &'a Green,
    /// One budget for naming all the groups.
    naming: Control,
}

impl Survey<'_> {
    fn group(&self, d: u32) -> Result<Group> {
        let order = self.green.d_classes()[d as usize].h_order;
        let Some(&idempotent) = self.green.idempotents_of(d).first() else {
            return Ok(Group::None);
        };
        if order == 1 {
            return Ok(Group::Trivial);
        }
        let identified = self.naming.check().and_then(|()| {
            let group = SchutzenbergerGroup::at(
                self.subject.structure.semigroup(),
                idempotent,
                &self.naming,
            )?;
            Canonical::of(group.structure(), &self.naming)
        });
        let name =
            within_limits(identified)?.and_then(|group| names::of(group.id()).first().copied());
        Ok(name.map_or(Group::OfOrder(order), Group::Named))
    }

    /// Such as "group S₃" or "not regular".
    fn describe(group: Group, h_order: u32) -> Text {
        match group {
            Group::None if h_order == 1 => Text::plain("not regular"),
            Group::None => Text::plain(&format!("not regular, |H| = {h_order}")),
            Group::Trivial => Text::plain("trivial group"),
            Group::Named(name) => Text::plain("group ").and(Text::symbol(name)),
            Group::OfOrder(order) => Text::plain(&format!("group of order {order}")),
        }
    }
}

impl Diagram {
    pub fn of(subject: &Subject, format: PictureFormat, control: &Control) -> Result<Diagram> {
        let semigroup = subject.structure.semigroup();
        let survey =
            Survey { subject, green: semigroup.green_within(control)?, naming: control.budgeted() };
        let order = semigroup.d_order(control)?;
        let is_drawn =
            |&d: &u32| subject.holds(survey.green.d_classes()[d as usize].representative);
        let classes: Vec<u32> = order.top_down().iter().copied().filter(is_drawn).collect();
        let (most_classes, most_covers) =
            if format == PictureFormat::Dot { MOST_FOR_GRAPHVIZ } else { MOST_LAID_OUT };
        control.check()?;
        if classes.len() <= most_classes {
            let mut covers = Vec::new();
            for (upper, &d) in classes.iter().enumerate() {
                let place = |lower: u32| classes.iter().position(|&class| class == lower);
                covers.extend(
                    order.covers(d).into_iter().filter_map(place).map(|lower| (upper, lower)),
                );
            }
            if covers.len() <= most_covers {
                let boxes = classes.iter().map(|&d| survey.egg_box(d)).collect::<Result<_>>()?;
                return Ok(Diagram { boxes, covers, footnote: Vec::new() });
            }
        }
        survey.levels(&classes, &order.depths())
    }
}

impl Cell {
    fn colour(&self) -> Colour {
        if self.is_group { Colour::SHADE } else { Colour::PAPER }
    }
}

impl Model for Diagram {
    fn scene(&self) -> Scene {
        paint::scene(self)
    }

    fn dot_statements(&self) -> Vec<String> {
        let mut statements = vec!["ranksep=0.3".to_owned(), "edge [dir=none]".to_owned()];
        for (place, EggBox { rows, caption, is_pattern }) in self.boxes.iter().enumerate() {
            let cell = |cell: &Cell| {
                dot::cell(&cell.lines, cell.colour(), if *is_pattern { 6 } else { 18 })
            };
            let rows = rows.iter().map(|row| row.iter().map(cell).collect());
            statements.push(dot::table(&format!("d{}", place + 1), rows, caption));
        }
        let edge = |(upper, lower): &(usize, usize)| {
            format!("d{}:grid:s -> d{}:grid:n", upper + 1, lower + 1)
        };
        statements.extend(self.covers.iter().map(edge).chain(dot::footnote(&self.footnote)));
        statements
    }
}
