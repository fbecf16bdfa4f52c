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
    /// A semigroup that is made from others.
    Construction(Box<Construction>),
    /// A family's member, a name that ships with the program, or `smallsemi:N,K`. It is never a
    /// file or a stored name, so that it means the same everywhere.
    Reference(String),
}

/// A way to make a semigroup from others, which needs no multiplication table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// The direct product. Elements are numbered with the last factor varying fastest.
    Product(Vec<Description>),
    /// The 0-direct union: the zeros become one, and products across summands are that zero. A
    /// summand that has no zero gains one.
    ZeroUnion(Vec<Description>),
    /// With products reversed.
    Dual(Description),
    /// With a new identity.
    AdjoinOne(Description),
    /// With a new zero.
    AdjoinZero(Description),
    /// With a new identity, unless it has one.
    Monoid(Description),
    /// The non-empty subsets, under the product of sets.
    Power(Description),
    /// The wreath product. The second acts on its points if it is given by total transformations,
    /// and otherwise as in [`RegularWreath`](Self::RegularWreath).
    Wreath(Description, Description),
    /// The wreath product in which the second acts on itself, with an identity if it has none.
    RegularWreath(Description, Description),
    /// A group's ring with coefficients modulo a number, under multiplication. This is a table.
    GroupRing(Description, u32),
    /// The two-sided ideal that some elements generate.
    Ideal(Description, Elements),
    /// The Rees quotient by that ideal.
    ReesQuotient(Description, Elements),
    /// The subsemigroup that some elements generate.
    Subsemigroup(Description, Elements),
}

impl Construction {
    /// The semigroups that it is made from.
    pub fn operands(&self) -> Vec<&Description> {
        use Construction::*;
        match self {
            Product(all) | ZeroUnion(all) => all.iter().collect(),
            Wreath(s, t) | RegularWreath(s, t) => vec![s, t],
            Dual(s) | AdjoinOne(s) | AdjoinZero(s) | Monoid(s) | Power(s) | GroupRing(s, _) => {
                vec![s]
            }
            Ideal(s, _) | ReesQuotient(s, _) | Subsemigroup(s, _) => vec![s],
        }
    }
}

impl From<Construction> for Description {
    fn from(construction: Construction) -> Description {
        Description::Construction(Box::new(construction))
    }
}

/// Some elements of a semigroup that is yet to be built.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Elements {
    /// Words in its given generators. The empty word is its identity.
    Words(Vec<Word>),
    /// JSON text, as its universe prints them. Those of a table are numbers from 1.
    Values(Vec<String>),
    /// Elements of its universe, of the same degree.
    Generators(Generators),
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
    /// Bipartitions, each a list of blocks. Points keep their usual names, ±1 to ±n.
    Bipartitions(Vec<Vec<Vec<i64>>>),
    /// Matrices over a finite field.
    FieldMatrices {
        /// The number of elements of the field.
        order: u32,
        /// The matrices, with entries numbered as in [`FiniteField`](crate::universe::FiniteField).
        /// A negative number is the negative of an element. In a prime field, any number is reduced.
        matrices: Vec<Matrix<i64>>,
    },
    /// Partitioned binary relations: the points that each of 1 to n leads to, and each of -1 to -n.
    /// Points are named as in bipartitions.
    PartitionedRelations(Vec<[Vec<Vec<i64>>; 2]>),
    /// Words, as elements of a free band.
    FreeBandWords(Vec<Word>),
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

impl Presentation {
    /// Adds a last generator, called `0`, and the relations that make it a zero.
    pub fn with_zero(mut self) -> Presentation {
        let zero = self.generators.len() as u32;
        self.generators.push("0".to_owned());
        let products = (0..zero).flat_map(|a| [[a, zero], [zero, a]]).chain([[zero, zero]]);
        self.relations.extend(products.map(|product| (product.to_vec(), vec![zero])));
        self
    }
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
