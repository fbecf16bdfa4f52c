//! Canonical forms, and the automorphisms that finding one reveals.
//!
//! IDs are hashes of these forms, so the definition, in docs/canonical-form.md, is frozen. Only the
//! way the search tree is walked and pruned may change.

mod classified;
mod form;
mod large;
mod mix;
mod model;
mod small;

use num_bigint::BigUint;

pub use classified::Classified;
pub use form::{Form, small_id};
pub use model::{ModelForm, Operation, Symbol};
pub use small::{SmallCanonical, small};

use crate::{Control, Element, Error, Id, Result, SmallTable, Structure};

/// A permutation, as each element that it moves and that element's image.
type Moves = Vec<(Element, Element)>;

/// The canonical form of a structure, the isomorphism onto it, and the automorphism group.
#[derive(Clone, Debug)]
pub struct Canonical {
    form: Form,
    id: Id,
    labelling: Vec<Element>,
    aut_order: BigUint,
    automorphisms: Vec<Moves>,
}

impl Canonical {
    /// Finds the form. No table is built for a large structure with few generators.
    pub fn of(structure: &Structure, control: &Control) -> Result<Canonical> {
        match structure.as_small() {
            Some(table) => Ok(Canonical::of_small(table)),
            None => large::canonical(structure, control, large::ALL_HASH_BITS),
        }
    }

    fn of_small(table: &SmallTable) -> Canonical {
        let mut automorphisms = Vec::new();
        let found = small::small_with_automorphisms(table, &mut |images| {
            let pairs = (0..).zip(images.map(Element::from));
            automorphisms.push(pairs.filter(|(x, image)| x != image).collect());
        });
        Canonical {
            form: Form::Small(found.table),
            id: small_id(&found.table),
            labelling: found.labelling[..table.order()].iter().map(|&x| x.into()).collect(),
            aut_order: found.aut_order.into(),
            automorphisms,
        }
    }

    /// The canonical form.
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// The ID of the isomorphism class.
    pub fn id(&self) -> Id {
        self.id
    }

    /// For each given element, the element of the form that it becomes.
    pub fn labelling(&self) -> &[Element] {
        &self.labelling
    }

    /// The number of automorphisms.
    pub fn aut_order(&self) -> &BigUint {
        &self.aut_order
    }

    /// Generators of the automorphism group, each as the images of the given elements.
    pub fn automorphisms(&self) -> Vec<Vec<Element>> {
        let spell_out = |moves: &Moves| {
            let mut images: Vec<Element> = (0..self.labelling.len() as Element).collect();
            for &(x, image) in moves {
                images[x as usize] = image;
            }
            images
        };
        self.automorphisms.iter().map(spell_out).collect()
    }

    /// An isomorphism from the structure behind `self` to that behind `other`, if there is one.
    pub fn isomorphism_to(&self, other: &Canonical) -> Option<Vec<Element>> {
        (self.form == other.form).then(|| {
            let element_of = inverse(&other.labelling);
            self.labelling.iter().map(|&label| element_of[label as usize]).collect()
        })
    }
}

/// The inverse of a permutation.
pub(crate) fn inverse(permutation: &[Element]) -> Vec<Element> {
    let mut inverse = vec![0; permutation.len()];
    for (x, &image) in (0..).zip(permutation) {
        inverse[image as usize] = x;
    }
    inverse
}

/// The image of each element of `from` under an isomorphism onto `to`, if there is one.
///
/// The map is checked against both structures before it is returned.
pub fn isomorphism(
    from: &Structure,
    to: &Structure,
    control: &Control,
) -> Result<Option<Vec<Element>>> {
    if (from.kind(), from.order()) != (to.kind(), to.order()) {
        return Ok(None);
    }
    let map = Canonical::of(from, control)?.isomorphism_to(&Canonical::of(to, control)?);
    match map {
        Some(map) if !is_isomorphism(from, to, &map) => {
            Err(Error::FailedCheck("equal canonical forms gave no isomorphism".to_owned()))
        }
        map => Ok(map),
    }
}

/// Whether `map` is a bijection that respects products, undefined ones too. O(|A||S|).
pub fn is_isomorphism(from: &Structure, to: &Structure, map: &[Element]) -> bool {
    let n = from.order();
    let mut is_image = vec![false; n];
    let is_new = |&y: &Element| {
        is_image.get_mut(y as usize).is_some_and(|seen| !std::mem::replace(seen, true))
    };
    if (from.kind(), n, n) != (to.kind(), to.order(), map.len()) || !map.iter().all(is_new) {
        return false;
    }
    // The sink, if there is one, maps to the sink.
    let image = |x: Element| map.get(x as usize).copied().unwrap_or(x);
    let (from, to) = (from.semigroup(), to.semigroup());
    from.generators().iter().enumerate().all(|(letter, &a)| {
        let row = to.row(image(a));
        from.elements().all(|x| image(from.left().target(x, letter)) == row[image(x) as usize])
    })
}
