//! Warnings for text that is well formed, but that its writer may have meant otherwise.

use num_bigint::BigInt;
use semicat_core::Kind;
use semicat_core::fields::FurtherField;

use crate::syntax::{Atom, Comparison, Expression, Operand};
use crate::{Datum, Field, Query};

/// The number in `field = 3`, or in one end of a range.
fn number(test: &Expression, wanted: Comparison) -> Option<&BigInt> {
    match test {
        Expression::Atom(Atom::Compare {
            comparison,
            right: Operand::Constant(Datum::Number(number)),
            ..
        }) if *comparison == wanted => Some(number),
        _ => None,
    }
}

/// The ends of `2..5`.
fn ends(member: &Expression) -> Option<(&BigInt, &BigInt)> {
    let [first, last] = member.conjuncts() else { return None };
    number(first, Comparison::AtLeast).zip(number(last, Comparison::AtMost))
}

/// For the list or range after `in`, given as written and as one test for each member.
pub(crate) fn in_list(written: &str, members: &[Expression]) -> Option<String> {
    if let Some((first, last)) = members.iter().filter_map(ends).find(|(first, last)| first > last)
    {
        return Some(format!("`{first}..{last}` is empty; did you mean `{last}..{first}`?"));
    }
    let [first, second] = members else { return None };
    let first = number(first, Comparison::Equal).filter(|_| !written.starts_with('{'))?;
    match (number(second, Comparison::Equal), ends(second)) {
        (Some(last), _) if first + 1 < *last => Some(format!(
            "`{written}` was read as the two values {first} and {last}, not as an interval; write \
             `{first}..{last}` for all from one to the other, or `{{{first}, {last}}}` for the two"
        )),
        (_, Some((second, last))) if written.starts_with('[') && first + 1 < *second => {
            Some(format!(
                "`{written}` was read as {first} and all from {second} to {last}, not in steps as \
                 GAP reads it; write `{{{first}, {second}..{last}}}` if that is meant"
            ))
        }
        _ => None,
    }
}

/// For a chain of comparisons such as `a != b != c`.
pub(crate) fn in_chain(written: &str, comparisons: &[Comparison]) -> Option<String> {
    comparisons.windows(2).any(|pair| pair == [Comparison::Unequal; 2]).then(|| {
        format!("`{written}` compares only neighbours, so the first and the third may be equal")
    })
}

impl Query {
    /// If the query asks for proper semigroupoids: a warning for each invariant in it that is unknown
    /// for them all, and has a counterpart that is not.
    #[doc(hidden)]
    pub fn warnings_on_semigroupoids(&self) -> Vec<String> {
        let warning = |field: &Field| {
            let meant = FurtherField::from_name(&format!("{field}_semigroupoid"))?;
            Some(format!("`{field}` is asked of semigroups only; did you mean `{meant}`?"))
        };
        let kind = Datum::Text(Kind::Semigroupoid.name().to_owned());
        let proper = Query::all().and(Expression::comparing(Field::Kind, Comparison::Equal, kind));
        let asks = |part: &Query| part.fields() == [Field::Kind] && part.implies(&proper);
        let mut warnings: Vec<String> = self.fields().iter().filter_map(warning).collect();
        if !warnings.is_empty() && !self.conjuncts().iter().any(asks) {
            warnings.clear();
        }
        warnings
    }
}
