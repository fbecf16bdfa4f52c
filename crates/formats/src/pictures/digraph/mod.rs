//! Labelled graphs: the two Cayley graphs, and a semigroupoid's objects and arrows.

mod paint;
mod stress;

use std::collections::{BTreeMap, HashSet};

use semicat_core::semigroupoid::Types;
use semicat_core::{Element, Error, Result};

use super::scene::{Colour, Scene};
use super::text::Text;
use super::{Model, PictureFormat, Subject, dot};

/// Nodes, and edges before parallel ones are merged.
const MOST_LAID_OUT: (usize, usize) = (150, 1500);
const MOST_FOR_GRAPHVIZ: (usize, usize) = (100_000, 1_000_000);

/// Past this many labels on one edge, or this width, only their number is given.
const MOST_LABELS: usize = 8;
const WIDEST_LABELS: f64 = 90.0;

/// One for each of the first generators, told apart with any common colour blindness.
const COLOURS: [u32; 6] = [0x00_62A3, 0xC4_4E00, 0x00_7F5C, 0x99_3C88, 0x8A_6D00, 0x33_2288];

pub struct Digraph {
    nodes: Vec<Node>,
    /// At most one from any node to any node.
    edges: Vec<Edge>,
    footnote: Vec<Text>,
}

struct Node {
    label: Text,
    fill: Colour,
}

struct Edge {
    from: usize,
    to: usize,
    label: Text,
    colour: Colour,
}

/// The elements that lead from one node to another.
type Bundles = BTreeMap<(usize, usize), Vec<Element>>;

fn check_size(nodes: usize, edges: usize, format: PictureFormat) -> Result<()> {
    let (most, advice) = match format {
        PictureFormat::Dot => (MOST_FOR_GRAPHVIZ, "the egg-box view has no limit"),
        _ => (MOST_LAID_OUT, "the dot format takes larger graphs"),
    };
    if nodes > most.0 || edges > most.1 {
        return Err(Error::TooLarge(format!(
            "the graph has {nodes} nodes and {edges} edges, past the limit of {} and {} for \
             {format}; {advice}",
            most.0, most.1
        )));
    }
    Ok(())
}

fn edges(
    subject: &Subject,
    bundles: Bundles,
    noun: &str,
    colour: &dyn Fn(&[Element]) -> Colour,
) -> Vec<Edge> {
    let edge = |((from, to), mut elements): (_, Vec<Element>)| {
        elements.sort_unstable();
        let listed = || Text::joined(elements.iter().map(|&x| subject.text(x)), ", ");
        let label = match elements.len() {
            count @ 2.. if count > MOST_LABELS || listed().width() > WIDEST_LABELS => {
                Text::plain(&format!("{count} {noun}"))
            }
            _ => listed(),
        };
        Edge { from, to, label, colour: colour(&elements) }
    };
    bundles.into_iter().map(edge).collect()
}

impl Digraph {
    /// `factors` puts an element and a generator in the order in which they are multiplied.
    pub fn cayley(
        subject: &Subject,
        format: PictureFormat,
        factors: fn(Element, Element) -> (Element, Element),
    ) -> Result<Digraph> {
        let structure = subject.structure;
        let mut seen = HashSet::new();
        let is_new = |&a: &Element| subject.holds(a) && seen.insert(a);
        let generators: Vec<Element> = subject.generators.iter().copied().filter(is_new).collect();
        check_size(structure.order(), structure.order() * generators.len(), format)?;
        let mut bundles = Bundles::new();
        for x in structure.elements() {
            for &a in &generators {
                let (left, right) = factors(x, a);
                if let Some(product) = structure.product(left, right) {
                    bundles.entry((x as usize, product as usize)).or_default().push(a);
                }
            }
        }
        let colour = |letters: &[Element]| {
            let place = generators.iter().take(COLOURS.len()).position(|&a| letters == [a]);
            place.map_or(Colour::FAINT, |place| Colour(COLOURS[place]))
        };
        let node = |x: Element| {
            let fill =
                if structure.product(x, x) == Some(x) { Colour::SHADE } else { Colour::PAPER };
            Node { label: subject.text(x), fill }
        };
        let edges = edges(subject, bundles, "generators", &colour);
        Ok(Digraph { nodes: structure.elements().map(node).collect(), edges, footnote: Vec::new() })
    }

    /// The table alone may leave the objects open. These are the fewest that fit it.
    pub fn objects(subject: &Subject, format: PictureFormat) -> Result<Digraph> {
        let finest = Types::finest(subject.structure);
        let types = finest.coarsest();
        let mut bundles = Bundles::new();
        for arrow in subject.structure.elements() {
            let ends = (types.source(arrow) as usize, types.target(arrow) as usize);
            bundles.entry(ends).or_default().push(arrow);
        }
        check_size(types.objects(), bundles.len(), format)?;
        let node = |object: usize| Node {
            label: Text::symbol(&format!("X{}", object + 1)),
            fill: Colour::PAPER,
        };
        let footnote = (finest.objects() > types.objects()).then(|| {
            Text::plain(&format!("The table also fits up to {} objects.", finest.objects()))
        });
        Ok(Digraph {
            nodes: (0..types.objects()).map(node).collect(),
            edges: edges(subject, bundles, "arrows", &|_| Colour::INK),
            footnote: Vec::from_iter(footnote),
        })
    }
}

impl Model for Digraph {
    fn scene(&self) -> Scene {
        paint::scene(self)
    }

    fn dot_statements(&self) -> Vec<String> {
        let markup = |label: &Text| dot::markup(std::slice::from_ref(label));
        let node = |(number, Node { label, fill }): (usize, &Node)| {
            format!("n{} [label=<{}>, fillcolor=\"#{fill}\"]", number + 1, markup(label))
        };
        let edge = |Edge { from, to, label, colour }: &Edge| {
            let (from, to, label) = (from + 1, to + 1, markup(label));
            format!(
                "n{from} -> n{to} [label=<{label}>, color=\"#{colour}\", fontcolor=\"#{colour}\"]"
            )
        };
        let defaults =
            ["node [style=filled, width=0.3, height=0.3, margin=0.03]", "edge [arrowsize=0.6]"];
        let nodes = self.nodes.iter().enumerate().map(node);
        let edges = self.edges.iter().map(edge);
        defaults
            .map(str::to_owned)
            .into_iter()
            .chain(nodes)
            .chain(edges)
            .chain(dot::footnote(&self.footnote))
            .collect()
    }
}
