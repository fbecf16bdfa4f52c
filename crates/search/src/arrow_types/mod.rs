//! Arrow-type semigroupoids: transitive directed graphs with no isolated object, up to isomorphism
//! (Egri-Nagy and Nehaniv, *Computational exploration of finite semigroupoids*, section 4.3).
//!
//! Such a graph is a multiset of connected ones, and a connected one is a connected poset of strong
//! components. Only the posets need canonical forms, and they are far fewer than the graphs.

mod component;
mod poset;

use std::collections::BTreeMap;
use std::ops::{Add, ControlFlow, RangeInclusive};

use rayon::prelude::*;
use semicat_core::{Control, Element, Error, Result, Table};

use component::{Weights, for_each_weighting};
use poset::Poset;

/// Graphs of up to this many arrows can be enumerated, whatever their objects.
pub const MAX_ARROWS: usize = 15;

/// Graphs of up to this many objects can be enumerated, whatever their arrows.
pub const MAX_OBJECTS: usize = 10;

/// A cell of the table of counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    /// The number of arrows, loops included.
    pub arrows: usize,
    /// The number of objects.
    pub objects: usize,
}

impl Size {
    fn fits(self, limit: Size) -> bool {
        self.arrows <= limit.arrows && self.objects <= limit.objects
    }
}

impl Add for Size {
    type Output = Size;

    fn add(self, other: Size) -> Size {
        Size { arrows: self.arrows + other.arrows, objects: self.objects + other.objects }
    }
}

/// The number of graphs of each size that has any.
pub type Census = BTreeMap<Size, u64>;

/// The sizes wanted. A range that ends at `usize::MAX` sets no limit.
#[derive(Clone, Debug)]
pub struct Selection {
    /// The numbers of arrows.
    pub arrows: RangeInclusive<usize>,
    /// The numbers of objects.
    pub objects: RangeInclusive<usize>,
}

impl Selection {
    /// Whether graphs of this size are wanted.
    pub fn contains(&self, size: Size) -> bool {
        self.arrows.contains(&size.arrows) && self.objects.contains(&size.objects)
    }

    /// Fails if the selection is past [`MAX_ARROWS`] and [`MAX_OBJECTS`].
    pub fn validate(&self) -> Result<()> {
        self.limit().map(drop)
    }

    /// The most arrows and objects that a selected graph can have.
    fn limit(&self) -> Result<Size> {
        let (&arrows, &objects) = (self.arrows.end(), self.objects.end());
        let limit = Size {
            arrows: arrows.min(objects.saturating_mul(objects)),
            objects: objects.min(arrows.saturating_mul(2)),
        };
        if limit.arrows < *self.arrows.start() || limit.objects < *self.objects.start() {
            Ok(Size::default())
        } else if limit.arrows <= MAX_ARROWS || limit.objects <= MAX_OBJECTS {
            Ok(limit)
        } else {
            Err(Error::TooLarge(format!(
                "arrow-types are enumerated with at most {MAX_ARROWS} arrows or at most \
                 {MAX_OBJECTS} objects"
            )))
        }
    }
}

fn connected_posets(
    limit: Size,
    control: &Control,
    visit: impl FnMut(&[Poset]) -> Result<()>,
) -> Result<()> {
    poset::connected(limit.objects.min(limit.arrows + 1), limit.arrows, control, visit)
}

/// Counts the selected graphs, without listing those that are not connected.
pub fn count(selection: &Selection, control: &Control) -> Result<Census> {
    let limit = selection.limit()?;
    let columns = limit.objects + 1;
    let blank = || vec![0u64; (limit.arrows + 1) * columns];
    let add = |a: Vec<u64>, b: Vec<u64>| a.iter().zip(b).map(|(a, b)| a + b).collect();
    let mut connected = blank();
    connected_posets(limit, control, |posets| {
        let count = |mut counts: Vec<u64>, poset| {
            for_each_weighting(poset, limit, &mut |_, size| {
                counts[size.arrows * columns + size.objects] += 1;
            });
            control.check().map(|()| counts)
        };
        let counts =
            posets.par_iter().try_fold(blank, count).try_reduce(blank, |a, b| Ok(add(a, b)))?;
        connected = add(std::mem::take(&mut connected), counts);
        Ok(())
    })?;

    // The Euler transform: k components, from c kinds of one size, come in C(c + k − 1, k) ways.
    let mut census = Census::from([(Size::default(), 1)]);
    for (at, kinds) in connected.into_iter().enumerate().filter(|&(_, kinds)| kinds > 0) {
        let component = Size { arrows: at / columns, objects: at % columns };
        for (mut size, mut ways) in census.clone() {
            for k in 1.. {
                size = size + component;
                if !size.fits(limit) {
                    break;
                }
                ways = ways * (kinds + k - 1) / k;
                *census.entry(size).or_default() += ways;
            }
        }
    }
    census.retain(|&size, _| size.arrows > 0 && selection.contains(size));
    Ok(census)
}

/// A transitive graph with no isolated object.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ArrowType {
    objects: u8,
    arrows: Vec<(u8, u8)>,
}

impl ArrowType {
    /// The numbers of arrows and objects.
    pub fn size(&self) -> Size {
        Size { arrows: self.arrows.len(), objects: self.objects.into() }
    }

    /// The source and target of each arrow, in increasing order.
    pub fn arrows(&self) -> &[(u8, u8)] {
        &self.arrows
    }

    /// The composition table. Graphs that differ only in how they share objects that no composite
    /// passes through can have the same one.
    pub fn to_table(&self) -> Result<Table> {
        Table::from_fn(self.arrows.len(), |a, b| {
            let ((source, via), (from, target)) =
                (self.arrows[a as usize], self.arrows[b as usize]);
            let composite =
                (via == from).then(|| self.arrows.binary_search(&(source, target)).ok());
            composite.flatten().map(|arrow| arrow as Element)
        })
    }
}

/// A connected graph, by the number of its poset.
type Component = (u32, Weights);

/// Hands each selected graph to `sink`, always in the same order, until the sink stops it. The
/// connected graphs within the limits are held in memory, at 20 bytes each.
pub fn list(
    selection: &Selection,
    sink: &mut dyn FnMut(&ArrowType) -> ControlFlow<()>,
    control: &Control,
) -> Result<()> {
    let limit = selection.limit()?;
    let mut posets = Vec::new();
    let mut by_size: BTreeMap<Size, Vec<Component>> = BTreeMap::new();
    let mut held = 0;
    connected_posets(limit, control, |level| {
        for poset in level {
            for_each_weighting(poset, limit, &mut |weights, size| {
                by_size.entry(size).or_default().push((posets.len() as u32, *weights));
                held += size_of::<Component>();
            });
            posets.push(*poset);
            if held > control.memory() {
                return Err(Error::TooLarge("too many arrow-types to list in memory".to_owned()));
            }
            control.check()?;
        }
        Ok(())
    })?;
    let by_size = Vec::from_iter(by_size);
    let mut lister =
        Lister { selection, limit, posets, graph: ArrowType::default(), sink, control };
    lister.extend(&by_size, 0).map(drop)
}

struct Lister<'a> {
    selection: &'a Selection,
    limit: Size,
    posets: Vec<Poset>,
    graph: ArrowType,
    sink: &'a mut dyn FnMut(&ArrowType) -> ControlFlow<()>,
    control: &'a Control,
}

impl Lister<'_> {
    /// Adds components in every way, from number `first` of the first size on. Says whether the
    /// sink stopped it.
    fn extend(&mut self, by_size: &[(Size, Vec<Component>)], first: usize) -> Result<bool> {
        let before = self.graph.size();
        for (at, (size, components)) in by_size.iter().enumerate() {
            if !(before + *size).fits(self.limit) {
                continue;
            }
            for (number, (poset, weights)) in
                components.iter().enumerate().skip(if at == 0 { first } else { 0 })
            {
                self.control.check()?;
                component::append(&mut self.graph, &self.posets[*poset as usize], weights);
                let wanted = self.selection.contains(self.graph.size());
                if wanted && (self.sink)(&self.graph).is_break()
                    || self.extend(&by_size[at..], number)?
                {
                    return Ok(true);
                }
                self.graph.arrows.truncate(before.arrows);
                self.graph.objects = before.objects as u8;
            }
        }
        Ok(false)
    }
}
