//! Structures as people give them, before anything is checked or computed.
//!
//! Points, states and letters count from 0 here; readers convert.

use crate::{Table, Word};

/// A map on the points `0..len`, as the image of each.
pub type Images = Vec<u32>;

/// A matrix, as its rows.
pub type Matrix<Entry> = Vec<Vec<Entry>>;

/// One way of giving a semigroup or semigroupoid.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Description {
    /// A multiplication table, possibly partial.
    Table(Table),
    /// All products of some elements of a universe.
    Generated {
        /// The elements.
        generators: Generators,
        /// Whether the universe's identity is adjoined.
        monoid: bool,
    },
    /// A Rees matrix semigroup.
    Rees(ReesMatrix),
    /// All maps along the arrows of a transitive graph.
    Full {
        /// The number of points at each object.
        degrees: Vec<u32>,
        /// Pairs of a source and a target.
        arrows: Vec<(u32, u32)>,
    },
    /// Generators and relations.
    Presentation(Presentation),
    /// The syntactic monoid of a regular expression.
    Regex {
        /// The expression.
        pattern: String,
        /// The letters, if they are not just those in the expression.
        alphabet: Option<String>,
    },
    /// The syntactic monoid of an automaton's language.
    Automaton(Automaton),
}

/// Elements of one universe.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generators {
    /// Total maps of one degree.
    Transformations(Vec<Images>),
    /// Partial maps of one degree.
    PartialTransformations(Vec<Vec<Option<u32>>>),
    /// Injective partial maps of one degree.
    PartialPermutations(Vec<Vec<Option<u32>>>),
    /// Binary relations.
    BooleanMatrices(Vec<Matrix<bool>>),
    /// Matrices over Z/nZ.
    ModularMatrices {
        /// The n.
        modulus: u64,
        /// The matrices, whose entries are yet to be reduced.
        matrices: Vec<Matrix<i64>>,
    },
    /// Matrices over 0..=t, with sums and products capped at t.
    CappedMatrices {
        /// The t.
        threshold: u64,
        /// The matrices.
        matrices: Vec<Matrix<i64>>,
    },
    /// Matrices over the integers.
    IntegerMatrices(Vec<Matrix<i64>>),
    /// Bipartitions, each a list of blocks. Here alone points keep their usual names, ±1 to ±n.
    Bipartitions(Vec<Vec<Vec<i64>>>),
    /// Maps between the point sets of objects.
    TypedTransformations(Vec<TypedTransformation>),
    /// Elements of a universe that a plugin offers.
    Plugin {
        /// The universe's name.
        universe: String,
        /// A JSON object of its parameters, such as `{"semiring":"max-plus"}`.
        parameters: String,
        /// Each element as JSON text.
        elements: Vec<String>,
    },
}

/// A map from the points of one object to those of another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypedTransformation {
    /// The object whose points are mapped.
    pub source: u32,
    /// The object that holds the images.
    pub target: u32,
    /// The image of each point.
    pub map: Images,
}

/// The triples (i, g, λ) with (i, g, λ)(j, h, μ) = (i, g·P\[λ\]\[j\]·h, μ).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReesMatrix {
    /// Transformations of one degree that generate the base, where g lives.
    pub over: Vec<Images>,
    /// Whether a zero is adjoined.
    pub zero: bool,
    /// P, a row for each λ. `None` is zero.
    pub matrix: Matrix<Option<Images>>,
}

/// The largest semigroup or monoid in which some relations hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Presentation {
    /// The name of each letter.
    pub generators: Vec<String>,
    /// Pairs of equal words.
    pub relations: Vec<(Word, Word)>,
    /// Whether the empty word is an element.
    pub monoid: bool,
}

/// A finite automaton, which may be incomplete and nondeterministic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// The name of each letter.
    pub alphabet: Vec<String>,
    /// The number of states.
    pub states: u32,
    /// Triples of a state, a letter (`None` for the empty word) and the next state.
    pub transitions: Vec<(u32, Option<u32>, u32)>,
    /// The initial states.
    pub initial: Vec<u32>,
    /// The accepting states.
    pub accepting: Vec<u32>,
}
