//! The confluent presentation of a semigroup.

use crate::build::spell;
use crate::description::Presentation;
use crate::elements::identity_element;
use crate::{Description, Element, Error, Kind, Result, Structure, Word};

/// A reduced word: its value, and the word without its last or its first letter.
#[derive(Clone, Copy)]
struct Reduced {
    value: Option<Element>,
    prefix: u32,
    last: u32,
    suffix: u32,
}

/// The reduced confluent rewriting system for the shortlex order on the structure's generators
/// (Froidure and Pin, §3), each relation with its larger side first.
///
/// A monoid other than the trivial one is presented as a monoid, and its identity is not a
/// generator. O(|A||S|) and the length of the output.
pub fn confluent_presentation(structure: &Structure) -> Result<Description> {
    if structure.kind() != Kind::Semigroup {
        let message = "a semigroupoid has no presentation as a semigroup";
        return Err(Error::Invalid(message.to_owned()));
    }
    let semigroup = structure.semigroup();
    let identity = identity_element(semigroup).filter(|_| semigroup.order() > 1);
    let generators = semigroup.generators();
    let letters: Vec<usize> =
        (0..generators.len()).filter(|&a| Some(generators[a]) != identity).collect();

    let mut reduced = vec![Reduced { value: identity, prefix: 0, last: 0, suffix: 0 }];
    let mut number_of: Vec<Option<u32>> = vec![None; semigroup.order()];
    identity.into_iter().for_each(|one| number_of[one as usize] = Some(0));
    let times = |u: Reduced, a: usize| {
        u.value.map_or(generators[a], |x| semigroup.right().target(x, a)) as usize
    };
    let word = |reduced: &[Reduced], mut u: u32| {
        let mut word = Word::new();
        while u != 0 {
            word.push(reduced[u as usize].last);
            u = reduced[u as usize].prefix;
        }
        word.reverse();
        word
    };
    let mut relations = Vec::new();
    for prefix in 0.. {
        let Some(&u) = reduced.get(prefix as usize) else { break };
        for (last, &a) in (0..).zip(&letters) {
            // Only a word whose proper factors are all reduced is reduced or starts a rule.
            let suffix = match number_of[times(reduced[u.suffix as usize], a)] {
                _ if prefix == 0 => 0,
                Some(v @ 1..)
                    if (reduced[v as usize].prefix, reduced[v as usize].last)
                        == (u.suffix, last) =>
                {
                    v
                }
                _ => continue,
            };
            let value = times(u, a);
            if let Some(known) = number_of[value] {
                let mut larger = word(&reduced, prefix);
                larger.push(last);
                relations.push((larger, word(&reduced, known)));
            } else {
                number_of[value] = Some(reduced.len() as u32);
                reduced.push(Reduced { value: Some(value as Element), prefix, last, suffix });
            }
        }
    }
    Ok(Description::Presentation(Presentation {
        generators: (0..letters.len() as u32).map(|a| spell(&[a])).collect(),
        relations,
        monoid: identity.is_some(),
    }))
}
