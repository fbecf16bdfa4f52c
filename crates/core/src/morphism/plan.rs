//! The source of a homomorphism, compiled into the steps that extend a map from its generators.

use crate::{Control, Element, Result, Structure};

/// The product of `element` and `generator`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub element: Element,
    pub generator: Element,
    pub product: Product,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Product {
    /// Met for the first time, so the step gives its image.
    New(Element),
    /// Met before, so the step is a relation to check.
    Old(Element),
    Undefined,
}

/// What follows from the image of one more generator, short words first.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub generator: Element,
    pub steps: Vec<Step>,
}

/// One stage for each generator that the earlier ones do not give. O(|A||S|).
pub(super) fn stages(source: &Structure, control: &Control) -> Result<Vec<Stage>> {
    let semigroup = source.semigroup();
    let (order, edges) = (source.order(), semigroup.right().targets().len());
    control.check_memory(
        edges.saturating_mul(size_of::<Step>()),
        format_args!("a search for homomorphisms from {order} elements"),
    )?;
    let is_arrow = |x: Element| (x as usize) < source.order();
    let mut found: Vec<Element> = Vec::with_capacity(source.order());
    let mut is_found = vec![false; source.order()];
    let (mut stages, mut letters) = (Vec::new(), Vec::new());
    for (letter, &generator) in semigroup.generators().iter().enumerate() {
        if !is_arrow(generator) || std::mem::replace(&mut is_found[generator as usize], true) {
            continue;
        }
        letters.push(letter);
        let (old, mut steps) = (found.len(), Vec::new());
        found.push(generator);
        // Old elements need only the new letter. Taking old and new in turn lets a short relation
        // reject a candidate before much is computed.
        let (mut next_old, mut next_new) = (0, old);
        while next_old < old || next_new < found.len() {
            if (next_new - old).is_multiple_of(1024) && next_new < found.len() {
                control.check()?;
            }
            let older = found[next_old..old].first().map(|&x| (x, letters.len() - 1));
            let newer = found.get(next_new).map(|&x| (x, 0));
            next_old += usize::from(older.is_some());
            next_new += usize::from(newer.is_some());
            for (element, first_letter) in older.into_iter().chain(newer) {
                for &letter in &letters[first_letter..] {
                    let product = match semigroup.right().target(element, letter) {
                        sink if !is_arrow(sink) => Product::Undefined,
                        x if std::mem::replace(&mut is_found[x as usize], true) => Product::Old(x),
                        x => {
                            found.push(x);
                            Product::New(x)
                        }
                    };
                    steps.push(Step {
                        element,
                        generator: semigroup.generators()[letter],
                        product,
                    });
                }
            }
        }
        stages.push(Stage { generator, steps });
    }
    Ok(stages)
}

/// The numbers of the R-class, the L-class and the D-class of each element. O(|A||S|).
pub(super) fn classes(structure: &Structure) -> Vec<[u32; 3]> {
    let green = structure.semigroup().green();
    structure.elements().map(|x| [green.r_class(x), green.l_class(x), green.d_class(x)]).collect()
}

/// For each element, the member of each of its [`classes`] that `stages` meet first.
pub(super) fn leaders(source: &Structure, stages: &[Stage]) -> Vec<[Element; 3]> {
    let classes = classes(source);
    let mut firsts = vec![[None; 3]; source.semigroup().order()];
    let mut leaders = vec![[0; 3]; source.order()];
    for stage in stages {
        let products = stage.steps.iter().filter_map(|step| match step.product {
            Product::New(x) => Some(x),
            Product::Old(_) | Product::Undefined => None,
        });
        for x in std::iter::once(stage.generator).chain(products) {
            leaders[x as usize] = std::array::from_fn(|relation| {
                *firsts[classes[x as usize][relation] as usize][relation].get_or_insert(x)
            });
        }
    }
    leaders
}
