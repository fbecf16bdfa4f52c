//! The canonical form of a model: a table with further operations, constants and relations.
//!
//! Individualisation and refinement, pruned by the automorphisms that equal leaves reveal. A round
//! of refinement takes O(k²nᵏ) for an operation of arity k, and the search is exponential only at
//! worst. No ID comes from this form, so it may change between releases.

use std::fmt;

use super::inverse;
use super::mix::mix;
use crate::{Control, Element, Error, Result, Table, UnionFind};

/// What an operation or a relation is called, and how many arguments it takes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol {
    /// Its name, such as `'` or `<=`.
    pub name: String,
    /// The number of arguments. An operation with none is a constant.
    pub arity: u32,
    /// Whether its values are 0 and 1 for false and true, and not elements.
    pub is_relation: bool,
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self {
            Symbol { is_relation: true, .. } => "relation",
            Symbol { arity: 0, .. } => "constant",
            Symbol { arity: 1, .. } => "unary operation",
            Symbol { arity: 2, .. } => "binary operation",
            _ => "operation",
        };
        let name: String = self.name.chars().filter(|c| !c.is_control()).take(40).collect();
        write!(f, "the {kind} `{name}`")
    }
}

/// An operation or a relation on the elements `0..order`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operation {
    symbol: Symbol,
    order: usize,
    values: Vec<u16>,
}

impl Operation {
    /// The most arguments. Only on one element could more be written out.
    pub const MAX_ARITY: u32 = 64;

    /// Checks the values, which are listed with the last argument varying fastest. Any of them may
    /// be [`Table::UNDEFINED`].
    pub fn new(symbol: Symbol, order: usize, values: Vec<u16>) -> Result<Operation> {
        let invalid = |fault: String| Err(Error::Invalid(format!("{symbol} {fault}")));
        let wanted = order.saturating_pow(symbol.arity);
        let bound = if symbol.is_relation { 2 } else { order };
        let is_stray = |&value: &u16| value != Table::UNDEFINED && usize::from(value) >= bound;
        if symbol.arity > Self::MAX_ARITY {
            invalid(format!("is past the limit of {} arguments", Self::MAX_ARITY))
        } else if values.len() != wanted {
            invalid(format!("has {} values, but order {order} needs {wanted}", values.len()))
        } else if let Some(at) = values.iter().position(is_stray) {
            invalid(format!("has a value out of range, in place {} of its list", at + 1))
        } else {
            Ok(Operation { symbol, order, values })
        }
    }

    /// What it is called.
    pub fn symbol(&self) -> &Symbol {
        &self.symbol
    }

    /// The values, with the last argument varying fastest.
    pub fn values(&self) -> &[u16] {
        &self.values
    }
}

/// Equal for two models exactly when they have the same symbols, in any order, and one bijection
/// carries the product and every operation and relation of the first to those of the second.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModelForm {
    symbols: Box<[Symbol]>,
    values: Box<[u16]>,
}

impl ModelForm {
    /// Finds the form. The product may be partial, and need not be associative.
    pub fn of(product: &Table, further: &[Operation], control: &Control) -> Result<ModelForm> {
        let order = product.order();
        if let Some(Operation { symbol, .. }) = further.iter().find(|it| it.order != order) {
            return Err(Error::Invalid(format!("{symbol} is not on the {order} elements")));
        }
        let mut further: Vec<&Operation> = further.iter().collect();
        further.sort_by_key(|&operation| &operation.symbol);
        let mut parts = vec![Part { arity: 2, is_relation: false, values: product.cells() }];
        parts.extend(further.iter().map(|Operation { symbol, values, .. }| Part {
            arity: symbol.arity as usize,
            is_relation: symbol.is_relation,
            values,
        }));
        let (path, leaves, automorphisms) = Default::default();
        let mut search = Search { order, parts, control, path, leaves, automorphisms };
        search.explore(vec![0; order])?;
        Ok(ModelForm {
            symbols: further.iter().map(|operation| operation.symbol.clone()).collect(),
            values: search.leaves.pop().map(|least| least.values).unwrap_or_default().into(),
        })
    }
}

/// The product, or a further operation.
struct Part<'a> {
    arity: usize,
    is_relation: bool,
    values: &'a [u16],
}

impl Part<'_> {
    /// Visits each tuple of arguments with its value, until `visit` says false.
    #[inline]
    fn all(&self, order: usize, mut visit: impl FnMut(&[u16], u16) -> bool) -> bool {
        let tuple = &mut [0; Operation::MAX_ARITY as usize][..self.arity];
        self.values.iter().all(|&value| {
            let goes_on = visit(tuple, value);
            for x in tuple.iter_mut().rev() {
                *x += 1;
                if usize::from(*x) < order {
                    break;
                }
                *x = 0;
            }
            goes_on
        })
    }

    fn is_element(&self, value: u16) -> bool {
        !self.is_relation && value != Table::UNDEFINED
    }

    /// Where a map of the elements takes a tuple, as a place among the values, and its value.
    #[inline]
    fn image(&self, map: &[Element], tuple: &[u16], value: u16) -> (usize, u16) {
        let place = tuple.iter().fold(0, |at, &x| at * map.len() + map[usize::from(x)] as usize);
        (place, if self.is_element(value) { map[usize::from(value)] as u16 } else { value })
    }
}

/// For each element, the number of elements in earlier cells. If all differ, it is a labelling.
type Colours = Vec<Element>;

struct Leaf {
    path: Vec<usize>,
    labelling: Colours,
    values: Vec<u16>,
}

struct Search<'a> {
    order: usize,
    parts: Vec<Part<'a>>,
    control: &'a Control,
    /// The elements individualised on the way to the current node.
    path: Vec<usize>,
    /// The first leaf, and then the least if that is another.
    leaves: Vec<Leaf>,
    automorphisms: Vec<Vec<Element>>,
}

impl Search<'_> {
    /// Searches below a node. Returns the depth of the ancestor at which the search goes on.
    fn explore(&mut self, mut colours: Colours) -> Result<usize> {
        let cell = loop {
            let Some(cell) = self.refine(&mut colours)? else { return Ok(self.leaf(colours)) };
            if !self.are_interchangeable(&cell)? {
                break cell;
            }
            // Every order of such a cell gives the same leaves.
            (0..).zip(cell).for_each(|(place, x)| colours[x] += place);
        };
        let (depth, mut orbits, mut merged) = (self.path.len(), UnionFind::new(self.order), 0);
        for (place, &x) in cell.iter().enumerate() {
            for map in &self.automorphisms[merged..] {
                if map.iter().zip(&colours).all(|(&y, &colour)| colours[y as usize] == colour) {
                    cell.iter().for_each(|&y| _ = orbits.union(y as Element, map[y]));
                }
            }
            merged = self.automorphisms.len();
            let orbit = orbits.find(x as Element);
            if cell[..place].iter().any(|&earlier| orbits.find(earlier as Element) == orbit) {
                continue;
            }
            let mut child = colours.clone();
            cell.iter().filter(|&&y| y != x).for_each(|&y| child[y] += 1);
            self.path.push(x);
            let ancestor = self.explore(child)?;
            self.path.pop();
            if ancestor < depth {
                return Ok(ancestor);
            }
        }
        Ok(depth)
    }

    /// Splits cells until none splits. Returns the first that still has several elements.
    fn refine(&self, colours: &mut Colours) -> Result<Option<Vec<usize>>> {
        let mut keys = Vec::with_capacity(self.order);
        loop {
            self.control.check()?;
            keys.clear();
            keys.extend(colours.iter().enumerate().map(|(x, &colour)| (colour, 0u64, x)));
            for (salt, part) in (0..).map(mix).zip(&self.parts) {
                part.all(self.order, |tuple, value| {
                    let result = part.is_element(value).then_some(usize::from(value));
                    let mut hash = salt ^ u64::from(result.map_or(value.into(), |y| colours[y]));
                    for (place, &x) in tuple.iter().enumerate() {
                        let repeats = u64::from(tuple[..place].contains(&x)) << 1;
                        let is_result = u64::from(result == Some(x.into()));
                        let colour = u64::from(colours[usize::from(x)]) << 2;
                        hash = hash.rotate_left(20).wrapping_add(colour | repeats | is_result);
                    }
                    hash = mix(hash);
                    for x in tuple.iter().map(|&x| usize::from(x)).chain(result) {
                        keys[x].1 = keys[x].1.wrapping_add(hash);
                        hash = hash.rotate_left(23) ^ hash >> 7;
                    }
                    true
                });
            }
            keys.sort_unstable();
            let (mut start, mut has_split, mut first) = (0, false, None);
            for cell in keys.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
                has_split |= cell[0].0 != start;
                first = first.or((cell.len() > 1).then_some(cell));
                cell.iter().for_each(|&(.., x)| colours[x] = start);
                start += cell.len() as Element;
            }
            if !has_split || first.is_none() {
                return Ok(first.map(|cell| cell.iter().map(|&(.., x)| x).collect()));
            }
        }
    }

    /// Whether every permutation of a cell is an automorphism. A swap and a cycle generate them.
    fn are_interchangeable(&self, cell: &[usize]) -> Result<bool> {
        self.control.check()?;
        Ok([&cell[..2], cell].into_iter().all(|cycle| {
            let mut map: Vec<Element> = (0..self.order as Element).collect();
            cycle.windows(2).for_each(|pair| map.swap(pair[0], pair[1]));
            self.parts.iter().all(|part| {
                part.all(self.order, |tuple, value| {
                    let (place, image) = part.image(&map, tuple, value);
                    part.values[place] == image
                })
            })
        }))
    }

    /// Compares a labelling with those kept. If it matches one, the rest of this branch of their
    /// common ancestor is the image of a branch already searched.
    fn leaf(&mut self, labelling: Colours) -> usize {
        let mut values = vec![0; self.parts.iter().map(|part| part.values.len()).sum()];
        let mut start = 0;
        for part in &self.parts {
            part.all(self.order, |tuple, value| {
                let (place, image) = part.image(&labelling, tuple, value);
                values[start + place] = image;
                true
            });
            start += part.values.len();
        }
        if let Some(same) = self.leaves.iter().find(|leaf| leaf.values == values) {
            let element_of = inverse(&same.labelling);
            self.automorphisms.push(labelling.iter().map(|&y| element_of[y as usize]).collect());
            return same.path.iter().zip(&self.path).take_while(|(x, y)| x == y).count();
        }
        if self.leaves.last().is_none_or(|least| values < least.values) {
            self.leaves.truncate(1);
            self.leaves.push(Leaf { path: self.path.clone(), labelling, values });
        }
        self.path.len()
    }
}
