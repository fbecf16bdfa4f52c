//! Some elements of a structure as a structure of their own.

use std::cell::Cell;

use super::Subsemigroup;
use crate::closure::Closure;
use crate::elements::check_elements;
use crate::{CayleyGraph, Control, Element, Error, Kind, Result, Semigroup, Structure};

/// A semigroup on some elements of another, in their order, and perhaps a zero after them.
pub(crate) struct Section {
    pub semigroup: Semigroup,
    /// Whether a product other than the parent's last element was replaced by the zero.
    escapes: bool,
}

impl Section {
    /// The zero stands for each product that is not among `elements`. It is there if there is such
    /// a product, or if `with_zero`. The elements must be distinct, and be a subsemigroup less an
    /// ideal of it. O(generators × order) products.
    pub(crate) fn of(
        parent: &Semigroup,
        elements: &[Element],
        with_zero: bool,
        control: &Control,
    ) -> Result<Section> {
        let zero = elements.len() as Element;
        let mut numbers = vec![zero; parent.order()];
        (0..).zip(elements).for_each(|(number, &x)| numbers[x as usize] = number);
        let escapes = Cell::new(false);
        let product = |x: Element, y: Element| {
            let (Some(&x), Some(&y)) = (elements.get(x as usize), elements.get(y as usize)) else {
                return zero;
            };
            let xy = parent.product(x, y) as usize;
            escapes.set(escapes.get() || numbers[xy] == zero && xy + 1 < numbers.len());
            numbers[xy]
        };

        // An element cannot help to generate those strictly above it.
        let (green, order) = (parent.green_within(control)?, parent.d_order(control)?);
        let mut candidates: Vec<Element> = (0..zero).collect();
        candidates.sort_by_key(|&x| order.place(green.d_class(elements[x as usize])));
        candidates.extend(with_zero.then_some(zero));
        let (mut closure, mut pacer) = (Closure::new(elements.len() + 1), control.pacer());
        for candidate in candidates {
            if !closure.contains(candidate) {
                closure.add(candidate, &mut pacer, |x, _, generator| product(generator, x))?;
            }
        }

        let (order, generators) = (closure.len(), closure.generators());
        let letters = generators.len();
        control.check_memory(
            8 * order * letters,
            format_args!("a semigroup of order {order} on {letters} generators"),
        )?;
        let [mut right, mut left] = [(); 2].map(|()| Vec::with_capacity(order * letters));
        for x in 0..order as Element {
            pacer.step(16 * letters)?;
            right.extend(generators.iter().map(|&a| product(x, a)));
            left.extend(generators.iter().map(|&a| product(a, x)));
        }
        let [right, left] = [right, left].map(|it| CayleyGraph::from_valid_edges(letters, it));
        let semigroup = Semigroup::from_graphs(generators.to_vec(), right, left, &mut pacer)?;
        Ok(Section { semigroup, escapes: escapes.get() })
    }
}

impl Subsemigroup {
    /// The substructure on `elements`, numbered as they are. They must increase, and hold each
    /// product of theirs that is defined.
    pub fn on(parent: &Structure, elements: Vec<Element>, control: &Control) -> Result<Self> {
        let invalid = || Error::Invalid("the elements are not those of a subsemigroup".to_owned());
        check_elements(parent.order(), &elements)?;
        if elements.is_empty() || !elements.is_sorted_by(|x, y| x < y) {
            return Err(invalid());
        }
        let Section { semigroup, escapes } =
            Section::of(parent.semigroup(), &elements, false, control)?;
        let kind = match parent.kind() {
            _ if semigroup.order() == elements.len() => Kind::Semigroup,
            Kind::Semigroupoid if !escapes => Kind::Semigroupoid,
            _ => return Err(invalid()),
        };
        Ok(Subsemigroup { structure: Structure::from_sunk(kind, semigroup), elements })
    }
}
