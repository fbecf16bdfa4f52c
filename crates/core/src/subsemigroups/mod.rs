//! Subsemigroups: the one that some elements generate, local monoids, the group radical, the
//! maximal ones, and all of them.

mod all;
mod local;
mod maximal;
mod radical;
mod section;

pub use all::{count_subsemigroups, for_each_subsemigroup, list_subsemigroups};
pub use local::{local_monoid, local_monoids};
pub use maximal::{count_maximal_subsemigroups, maximal_subsemigroups};
pub use radical::group_radical;
pub(crate) use section::Section;

use crate::closure::Closure;
use crate::elements::check_elements;
use crate::{CayleyGraph, Control, Element, Error, Result, Semigroup, Structure};

/// A subsemigroup as a semigroup in its own right.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subsemigroup {
    /// The subsemigroup, with its own numbering and generators.
    pub structure: Structure,
    /// What each of its elements is in the parent.
    pub elements: Vec<Element>,
}

impl Subsemigroup {
    /// All products of `elements`, of which there must be at least one.
    ///
    /// It picks generators among them greedily, and takes O(generators × order) products.
    pub fn generated_by(
        parent: &Semigroup,
        mut elements: Vec<Element>,
        control: &Control,
    ) -> Result<Subsemigroup> {
        if elements.is_empty() {
            return Err(Error::Invalid("a subsemigroup needs an element".to_owned()));
        }
        check_elements(parent.order(), &elements)?;
        let closure = closure_of(parent, &mut elements, control)?;
        let (members, generators) = (closure.members(), closure.generators());
        let (order, letters) = (members.len(), generators.len());
        control.check_memory(
            8 * order * letters,
            format_args!("a subsemigroup of order {order} on {letters} generators"),
        )?;
        let mut numbers = vec![0; parent.order()];
        (0..).zip(members).for_each(|(number, &x)| numbers[x as usize] = number);
        let number = |x: Element| numbers[x as usize];
        let [mut right, mut left] = [(); 2].map(|()| Vec::with_capacity(order * letters));
        for &x in members {
            control.check()?;
            right.extend(generators.iter().map(|&a| number(parent.product(x, a))));
            left.extend(generators.iter().map(|&a| number(parent.product(a, x))));
        }
        let semigroup = Semigroup::from_graphs(
            generators.iter().copied().map(number).collect(),
            CayleyGraph::from_valid_edges(letters, right),
            CayleyGraph::from_valid_edges(letters, left),
            &mut control.pacer(),
        )?;
        let structure = Structure::from_semigroup(semigroup);
        Ok(Subsemigroup { structure, elements: members.to_vec() })
    }
}

/// The products of `elements`. Each is tried before all those strictly J-below it, which cannot
/// help to generate it.
fn closure_of(parent: &Semigroup, elements: &mut [Element], control: &Control) -> Result<Closure> {
    let (green, depths) = (parent.green_within(control)?, parent.d_order(control)?.depths());
    elements.sort_by_key(|&x| depths[green.d_class(x) as usize]);
    let mut closure = Closure::new(parent.order());
    closure.include(parent, elements, &mut control.pacer())?;
    Ok(closure)
}

/// Every non-empty subset that is closed under the defined products, by size and then in
/// dictionary order. The order may be at most 128; [`list_subsemigroups`] takes any.
pub fn subsemigroups(structure: &Structure, control: &Control) -> Result<Vec<Vec<Element>>> {
    let order = structure.order();
    if order > 128 {
        let message = format!("subsemigroups are listed up to order 128, and this has {order}");
        return Err(Error::TooLarge(message));
    }
    Ok(list_subsemigroups(structure, control.max_elements(64 + 4 * order), control)?.collect())
}
