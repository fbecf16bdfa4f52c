//! The canonical form of a table with further operations, against trying every permutation.

use std::collections::HashMap;

use semicat_core::canonical::{ModelForm, Operation, Symbol};
use semicat_core::{Control, Error, Table};

/// The arity of each part, whether it is a relation, and its values. The product comes first.
type Model = Vec<(u32, bool, Vec<u16>)>;

fn form(order: usize, model: &Model) -> ModelForm {
    let operation = |(place, (arity, is_relation, values)): (usize, (u32, bool, Vec<u16>))| {
        let symbol = Symbol { name: place.to_string(), arity, is_relation };
        Operation::new(symbol, order, values).unwrap()
    };
    let further: Vec<_> = model.iter().cloned().enumerate().skip(1).map(operation).collect();
    let product = Table::new(order, model[0].2.clone()).unwrap();
    ModelForm::of(&product, &further, &Control::default()).unwrap()
}

fn relabelled(model: &Model, map: &[u16]) -> Model {
    let n = map.len();
    let mut image = model.clone();
    for ((arity, is_relation, values), (.., images)) in model.iter().zip(&mut image) {
        for (place, &value) in values.iter().enumerate() {
            let digit = |k| usize::from(map[place / n.pow(k) % n]) * n.pow(k);
            let is_kept = *is_relation || value == Table::UNDEFINED;
            images[(0..*arity).map(digit).sum::<usize>()] =
                if is_kept { value } else { map[usize::from(value)] };
        }
    }
    image
}

fn permutations(n: u16) -> Vec<Vec<u16>> {
    let Some(last) = n.checked_sub(1) else { return vec![Vec::new()] };
    let longer = |short: Vec<u16>| {
        (0..=short.len()).map(move |at| [&short[..at], &[last], &short[at..]].concat())
    };
    permutations(last).into_iter().flat_map(longer).collect()
}

/// The number of classes, once the forms are seen to part the models as the brute force does.
fn classes(order: usize, models: impl Iterator<Item = Model>) -> usize {
    let maps = permutations(order as u16);
    let (mut by_least, mut by_form) = (HashMap::new(), HashMap::new());
    for (number, model) in models.enumerate() {
        let least = maps.iter().map(|map| relabelled(&model, map)).min().unwrap();
        let first = *by_least.entry(least).or_insert(number);
        assert_eq!(*by_form.entry(form(order, &model)).or_insert(number), first, "{model:?}");
    }
    by_form.len()
}

fn table(n: usize, entry: impl Fn(usize, usize) -> usize) -> Vec<u16> {
    (0..n * n).map(|at| entry(at / n, at % n) as u16).collect()
}

fn left_zero(n: usize) -> (u32, bool, Vec<u16>) {
    (2, false, table(n, |a, _| a))
}

#[test]
fn on_a_left_zero_semigroup_the_classes_are_those_of_the_further_part() {
    let all = |n: usize, arity: u32, is_relation: bool| {
        let (base, length) = (if is_relation { 2 } else { n }, n.pow(arity) as u32);
        (0..base.pow(length)).map(move |code| {
            let values = (0..length).map(|k| (code / base.pow(k) % base) as u16).collect();
            vec![left_zero(n), (arity, is_relation, values)]
        })
    };
    // The numbers of unlabelled maps, binary relations and magmas.
    assert_eq!(classes(5, all(5, 1, false)), 47);
    assert_eq!(classes(3, all(3, 2, true)), 104);
    assert_eq!(classes(3, all(3, 2, false)), 3330);
    assert_eq!(classes(2, all(2, 3, false)), 136);
    assert_eq!(classes(4, all(4, 0, false)), 1);
}

#[test]
fn nearly_symmetric_models_are_parted_as_by_brute_force() {
    let mut random = fastrand::Rng::with_seed(1);
    for n in (1..=5).cycle().take(60) {
        let products = [table(n, |a, _| a), table(n, |_, _| 0), table(n, |a, b| (a + b) % n)];
        let product = random.choice(products).unwrap();
        let shapes: Vec<_> =
            (0..random.usize(1..3)).map(|_| (random.u32(0..4), random.bool())).collect();
        let model = |_| {
            let mut model = vec![(2, false, product.clone())];
            for &(arity, is_relation) in &shapes {
                let bound = if is_relation { 2 } else { n };
                let mut values: Vec<u16> = (0..n.pow(arity))
                    .map(|at| if is_relation { 0 } else { at % n } as u16)
                    .collect();
                for _ in 0..random.usize(0..3) {
                    let (at, value) = (random.usize(..values.len()), random.usize(..=bound));
                    values[at] = if value == bound { Table::UNDEFINED } else { value as u16 };
                }
                model.push((arity, is_relation, values));
            }
            let mut map: Vec<u16> = (0..n as u16).collect();
            random.shuffle(&mut map);
            relabelled(&model, &map)
        };
        classes(n, (0..40).map(model));
    }
}

/// Refinement splits none of these, so the search and its pruning do all the work.
#[test]
fn regular_models_keep_their_forms_under_relabelling() {
    let graph = |edge: &dyn Fn(usize, usize) -> bool| {
        vec![left_zero(16), (2, true, table(16, |a, b| usize::from(a != b && edge(a, b))))]
    };
    let cycles = |lengths: &[u16]| {
        let mut next: Vec<u16> = Vec::new();
        for &length in lengths {
            let start = next.len() as u16;
            next.extend((1..=length).map(|step| start + step % length));
        }
        graph(&|a, b| usize::from(next[a]) == b || usize::from(next[b]) == a)
    };
    let step = |a: usize, b: usize| ((4 + a / 4 - b / 4) % 4, (4 + a % 4 - b % 4) % 4);
    let models = [
        // The rook's graph and Shrikhande's, which are strongly regular with equal parameters.
        graph(&|a, b| a / 4 == b / 4 || a % 4 == b % 4),
        graph(&|a, b| matches!(step(a, b), (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3))),
        cycles(&[3, 3, 4, 6]),
        cycles(&[3, 3, 5, 5]),
        cycles(&[4, 4, 4, 4]),
        cycles(&[3, 3, 3, 3, 4]),
        cycles(&[4, 4, 8]),
        vec![(2, false, table(16, |a, b| a ^ b)), (0, false, vec![0])],
        vec![(2, false, table(16, |a, b| a ^ b)), (0, false, vec![5])],
    ];
    let forms = models.each_ref().map(|model| form(16, model));
    let (mut random, mut map) = (fastrand::Rng::with_seed(2), Vec::from_iter(0..16));
    for (place, model) in models.iter().enumerate() {
        assert!(!forms[..place].contains(&forms[place]), "{place}");
        for _ in 0..30 {
            random.shuffle(&mut map);
            assert_eq!(form(16, &relabelled(model, &map)), forms[place], "{place}");
        }
    }
}

#[test]
fn symbols_are_matched_by_name_and_bad_operations_are_refused() {
    let constant = |name: &str, order, value| {
        let symbol = Symbol { name: name.to_owned(), arity: 0, is_relation: false };
        Operation::new(symbol, order, vec![value])
    };
    let (product, control) = (Table::new(2, vec![0, 0, 0, 1]).unwrap(), Control::default());
    let form = |constants: [(&str, u16); 2]| {
        let further = constants.map(|(name, value)| constant(name, 2, value).unwrap());
        ModelForm::of(&product, &further, &control).unwrap()
    };
    assert_eq!(form([("a", 0), ("b", 1)]), form([("b", 1), ("a", 0)]));
    assert_ne!(form([("a", 0), ("b", 1)]), form([("b", 0), ("a", 1)]));
    assert!(constant("a", 2, 2).is_err());
    assert!(ModelForm::of(&product, &[constant("a", 3, 2).unwrap()], &control).is_err());
    control.cancel();
    assert!(matches!(ModelForm::of(&product, &[], &control), Err(Error::Cancelled)));
}
