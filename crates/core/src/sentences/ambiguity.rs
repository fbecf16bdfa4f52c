//! Warnings for sentences that are well formed, but that their writer may have meant otherwise.

use super::formula::{Formula, Relation};
use super::tokens::green;

/// For text that reads as an identity, in which R, L, H, D and J are variables.
pub(super) fn in_identity(text: &str) -> Vec<String> {
    let text: Vec<char> = text.chars().collect();
    let looks_like_green = |run: &&[char]| match **run {
        [.., '<' | '>', '=', letter, ' '] | [.., '≤' | '≥', letter, ' '] => {
            green(letter).is_some()
        }
        _ => false,
    };
    let warning = |run: &[char]| {
        let letter = run[2];
        format!("`{letter}` was read as a variable; Green's preorder is written `x <=_{letter} y`")
    };
    text.windows(4).find(looks_like_green).map(warning).into_iter().collect()
}

pub(super) fn in_formula(formula: &Formula, names: &[String]) -> Vec<String> {
    let (free, mut warnings) = (formula.free(), Vec::new());
    if !free.is_empty()
        && matches!(formula, Formula::Not(_) | Formula::Atom(_, Relation::Unequal, _))
    {
        let list: Vec<&str> = free.iter().map(|&it| names[it as usize].as_str()).collect();
        let (text, list) = (formula.text(names), list.join(", "));
        warnings.push(format!(
            "`{text}` was read as holding for all {list}; put `exists {list}:` before it if once is \
             enough, or `forall {list}:` if not"
        ));
    }
    quantifiers(formula, names, &free, &mut warnings);
    for (constant, (symbol, noun)) in [("1", "identity element"), ("0", "zero")].iter().enumerate()
    {
        if formula.constants()[constant] && truth_without(constant, formula) != Some(false) {
            warnings.push(format!(
                "`{}` mentions {symbol}, so it is false where there is no {noun}",
                formula.text(names)
            ));
        }
    }
    warnings.dedup();
    warnings
}

fn quantifiers(formula: &Formula, names: &[String], free: &[u32], warnings: &mut Vec<String>) {
    if let Formula::Quantified(quantifier, body) = formula {
        let name = &names[quantifier.variable as usize];
        if free.contains(&quantifier.variable) {
            warnings.push(format!(
                "`{name}` also stands outside its quantifier, where it is another variable, and \
                 universal"
            ));
        } else if !body.free().contains(&quantifier.variable) {
            warnings.push(format!("a quantifier on `{name}` binds nothing"));
        }
    }
    formula.parts().iter().for_each(|part| quantifiers(part, names, free, warnings));
}

/// Its truth under the other usual reading of a missing constant, that nothing is equal or related
/// to it. `None` if that does not settle it.
fn truth_without(constant: usize, formula: &Formula) -> Option<bool> {
    let parts: Vec<_> = formula.parts().iter().map(|it| truth_without(constant, it)).collect();
    let junction = |parts: &[Option<bool>], decisive: bool| match parts.contains(&Some(decisive)) {
        true => Some(decisive),
        false => (!parts.contains(&None)).then_some(!decisive),
    };
    match formula {
        Formula::Atom(_, relation, _) => {
            formula.constants()[constant].then_some(*relation == Relation::Unequal)
        }
        Formula::Not(_) => parts[0].map(|truth| !truth),
        Formula::And(_) => junction(&parts, false),
        Formula::Or(_) => junction(&parts, true),
        Formula::Implies(_) => junction(&[parts[0].map(|truth| !truth), parts[1]], true),
        Formula::Iff(_) => Some(parts[0]? == parts[1]?),
        Formula::Quantified(..) => parts[0],
    }
}
