//! The tree of a query, and its normal form as text.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use semicat_core::fields::{FurtherField, Property};
use semicat_core::invariants::Invariant;
use semicat_core::sentences::Sentence;
use semicat_core::{Id, IdPrefix, Structure};

pub use crate::relation::Relation;
pub use crate::remarks::Remark;
use crate::{Datum, DatumType, Defined};

/// Something that can be compared, sorted by or grouped by.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Field {
    /// A stored invariant.
    Invariant(Invariant),
    /// `semigroup` or `semigroupoid`.
    Kind,
    /// The ID.
    Id,
    /// Any one of an entry's names.
    Name,
    /// Any one of an entry's tags.
    Tag,
    /// A stored result, `analysis.field`.
    Analysis {
        /// The part before the dot.
        analysis: String,
        /// The part after it.
        field: String,
    },
    /// A field that is computed when it is first asked for.
    Further(FurtherField),
    /// A query that the user has given a name.
    Defined(Arc<Defined>),
    /// Any one of an entry's notes.
    Note,
    /// Any one of the places from which an entry came.
    Origin,
    /// The number in GAP's Smallsemi, which a semigroup shares with its dual.
    Smallsemi,
}

impl From<Property> for Field {
    fn from(property: Property) -> Field {
        match property {
            Property::Stored(invariant) => Field::Invariant(invariant),
            Property::Further(field) => Field::Further(field),
        }
    }
}

impl Field {
    /// Every field that needs no analysis, with its meaning.
    pub fn built_in() -> impl Iterator<Item = (Field, &'static str)> {
        let others = [
            (Field::Kind, "\"semigroup\" if every product is defined, else \"semigroupoid\""),
            (Field::Id, "the permanent ID, or the start of it"),
            (Field::Name, "a name that ships with the program or was given on import"),
            (Field::Tag, "a tag put on with `semicat tag`"),
            (Field::Note, "a note, given on import or with `semicat tag --note`"),
            (
                Field::Origin,
                "a file that it was imported from, or a text given with `semicat tag --origin`",
            ),
            (Field::Smallsemi, "the K of smallsemi:N,K, which a semigroup shares with its dual"),
        ];
        let described = |property: Property| (property.into(), property.meaning());
        let (stored, further): (Vec<_>, Vec<_>) =
            Property::all().map(described).partition(|(field, _)| Field::is_in_profile(field));
        stored.into_iter().chain(others).chain(further)
    }

    /// Its place in the registry, if it is an invariant or a further field.
    pub fn property(&self) -> Option<Property> {
        match self {
            Field::Invariant(invariant) => Some(Property::Stored(*invariant)),
            Field::Further(field) => Some(Property::Further(*field)),
            _ => None,
        }
    }

    /// Whether a structure alone decides its value, with no catalogue.
    pub fn is_intrinsic(&self) -> bool {
        *self == Field::Kind || self.property().is_some()
    }

    /// The type of the values. That of an analysis's field is known only to a catalogue.
    pub fn datum_type(&self) -> Option<DatumType> {
        match self {
            Field::Invariant(invariant) => Some(invariant.value_type().into()),
            Field::Further(field) => Some(field.value_type().into()),
            Field::Kind | Field::Id | Field::Name | Field::Tag => Some(DatumType::Text),
            Field::Note | Field::Origin => Some(DatumType::Text),
            Field::Defined(_) => Some(DatumType::Bool),
            Field::Smallsemi => Some(DatumType::Number),
            Field::Analysis { .. } => None,
        }
    }

    /// Whether an entry may have several values of it, or none.
    pub fn is_label(&self) -> bool {
        matches!(self, Field::Name | Field::Tag | Field::Note | Field::Origin)
    }

    /// Whether the columns of `profiles` give it.
    #[doc(hidden)]
    pub fn is_in_profile(&self) -> bool {
        match self {
            Field::Defined(defined) => defined.expression().all_atoms(Atom::is_in_profile),
            _ => matches!(self, Field::Invariant(_) | Field::Kind),
        }
    }
}

/// The alternate form, which is stored with an enumeration, also names the version of a corrected
/// field. So what was enumerated under the old definition covers nothing under the new.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Field::Invariant(invariant) => f.write_str(invariant.name()),
            Field::Further(field) if f.alternate() && field.version() > 1 => {
                write!(f, "{field}_v{}", field.version())
            }
            Field::Further(field) => f.write_str(field.name()),
            Field::Kind => f.write_str("kind"),
            Field::Id => f.write_str("id"),
            Field::Name => f.write_str("name"),
            Field::Tag => f.write_str("tag"),
            Field::Note => f.write_str("note"),
            Field::Origin => f.write_str("origin"),
            Field::Smallsemi => f.write_str("smallsemi"),
            Field::Defined(defined) => defined.fmt(f),
            Field::Analysis { analysis, field } => write!(f, "{analysis}.{field}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    /// The same in the query language as in SQL.
    pub fn symbol(self) -> &'static str {
        match self {
            Comparison::Equal => "=",
            Comparison::Unequal => "!=",
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Greater => ">",
            Comparison::AtLeast => ">=",
        }
    }

    /// The comparison that holds with the sides exchanged.
    pub fn reversed(self) -> Comparison {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::AtMost => Comparison::AtLeast,
            Comparison::Greater => Comparison::Less,
            Comparison::AtLeast => Comparison::AtMost,
            symmetric => symmetric,
        }
    }

    /// `None` if either side is unknown.
    pub fn between(self, left: &Datum, right: &Datum) -> Option<bool> {
        let ordering = left.cmp(right);
        (*left != Datum::Unknown && *right != Datum::Unknown).then_some(match self {
            Comparison::Equal => ordering == Ordering::Equal,
            Comparison::Unequal => ordering != Ordering::Equal,
            Comparison::Less => ordering == Ordering::Less,
            Comparison::AtMost => ordering != Ordering::Greater,
            Comparison::Greater => ordering == Ordering::Greater,
            Comparison::AtLeast => ordering != Ordering::Less,
        })
    }
}

#[derive(Clone, Debug)]
pub enum Operand {
    Field(Field),
    Constant(Datum),
}

/// Another structure that a query mentions.
#[derive(Clone, Debug)]
pub struct Reference {
    pub written: String,
    pub order: u32,
    /// Past [`Reference::MAX_IDENTIFIED`], where it can take minutes, only a [`Relation`] has it.
    pub id: Option<Id>,
    /// Absent in the restriction of a stored plan, which is only reasoned about.
    pub structure: Option<Arc<Structure>>,
}

impl Reference {
    /// Far above any order that can be enumerated, where plans must be compared by ID.
    pub const MAX_IDENTIFIED: u32 = 256;
}

/// What `name = "…"` matches.
#[derive(Clone, Debug)]
pub struct Name {
    pub written: String,
    /// These classes.
    pub ids: Vec<Id>,
    /// And the entries that store this name.
    pub stored: Option<String>,
}

impl Name {
    /// A name with no other meaning than the one that a catalogue gives it.
    pub fn stored(name: &str) -> Name {
        Name { written: name.to_owned(), ids: Vec::new(), stored: Some(name.to_owned()) }
    }
}

/// A question that needs the multiplication itself.
#[derive(Clone, Debug)]
pub enum TableTest {
    Satisfies(Sentence),
    Contains(Reference),
    HasQuotient(Reference),
    Related(Relation, Reference),
    Locally(Box<Expression>),
}

impl TableTest {
    /// The order below which the test is false, if there is one.
    pub fn least_order(&self) -> Option<u32> {
        match self {
            TableTest::Contains(other) | TableTest::HasQuotient(other) => Some(other.order),
            TableTest::Related(Relation::HasDivisor, other) => Some(other.order),
            _ => None,
        }
    }

    /// The order above which the test is false, if there is one.
    pub fn greatest_order(&self) -> Option<u32> {
        match self {
            TableTest::Related(relation, other) if relation.bounds_order() => Some(other.order),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Atom {
    /// `place` is the field's in the text, for errors that only a catalogue can find.
    Compare {
        field: Field,
        comparison: Comparison,
        right: Operand,
        place: Range<usize>,
    },
    Known {
        field: Field,
        place: Range<usize>,
    },
    Id(IdPrefix),
    Name(Name),
    Tag(String),
    Remark(Remark),
    Table(TableTest),
    /// The entry has no result from the current version of this analysis.
    Unanalysed(String),
}

impl Atom {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        let (left, right) = match self {
            Atom::Compare { field, right: Operand::Field(right), .. } => (Some(field), Some(right)),
            Atom::Compare { field, .. } | Atom::Known { field, .. } => (Some(field), None),
            _ => (None, None),
        };
        left.into_iter().chain(right)
    }

    /// Whether a row of `profiles` decides it.
    pub fn is_in_profile(&self) -> bool {
        matches!(self, Atom::Compare { .. } | Atom::Known { .. })
            && self.fields().all(Field::is_in_profile)
    }

    /// Whether the structure alone decides it, with no catalogue.
    pub fn is_intrinsic(&self) -> bool {
        match self {
            Atom::Compare { .. } | Atom::Known { .. } => self.fields().all(Field::is_intrinsic),
            other => matches!(other, Atom::Table(_)),
        }
    }
}

/// An empty `And` is true and an empty `Or` is false.
#[derive(Clone, Debug)]
pub enum Expression {
    Atom(Atom),
    Not(Box<Expression>),
    And(Vec<Expression>),
    Or(Vec<Expression>),
}

impl Expression {
    pub fn constant(truth: bool) -> Expression {
        if truth { Expression::And(Vec::new()) } else { Expression::Or(Vec::new()) }
    }

    pub fn comparing(field: Field, comparison: Comparison, constant: Datum) -> Expression {
        let right = Operand::Constant(constant);
        Expression::Atom(Atom::Compare { field, comparison, right, place: 0..0 })
    }

    pub fn negated(self) -> Expression {
        match self {
            Expression::Not(inner) => *inner,
            other => Expression::Not(Box::new(other)),
        }
    }

    /// The conjunction, flattened.
    pub fn all(parts: impl IntoIterator<Item = Expression>) -> Expression {
        let flatten = |part: Expression| match part {
            Expression::And(parts) => parts,
            other => vec![other],
        };
        let parts: Vec<Expression> = parts.into_iter().flat_map(flatten).collect();
        <[Expression; 1]>::try_from(parts).map_or_else(Expression::And, |[only]| only)
    }

    pub fn any(parts: Vec<Expression>) -> Expression {
        <[Expression; 1]>::try_from(parts).map_or_else(Expression::Or, |[only]| only)
    }

    pub fn conjuncts(&self) -> &[Expression] {
        match self {
            Expression::And(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    /// The atoms, but not those inside `locally`.
    pub fn atoms(&self) -> Vec<&Atom> {
        match self {
            Expression::Atom(atom) => vec![atom],
            Expression::Not(inner) => inner.atoms(),
            Expression::And(parts) | Expression::Or(parts) => {
                parts.iter().flat_map(Expression::atoms).collect()
            }
        }
    }

    pub fn all_atoms(&self, test: impl Fn(&Atom) -> bool) -> bool {
        self.atoms().into_iter().all(test)
    }

    /// An expression in the kept atoms alone that holds wherever this one does.
    pub fn relaxed(&self, keep: impl Fn(&Atom) -> bool) -> Expression {
        self.with_others_as(true, &keep)
    }

    /// The same at this order, without the tests for a larger structure that has no ID.
    pub fn at_order(&self, order: u32) -> Expression {
        let each = |parts: &[Expression]| parts.iter().map(|part| part.at_order(order)).collect();
        match self {
            Expression::Atom(Atom::Table(TableTest::Locally(inner))) => {
                Expression::Atom(Atom::Table(TableTest::Locally(Box::new(inner.at_order(order)))))
            }
            Expression::Atom(Atom::Table(TableTest::Related(..))) => self.clone(),
            Expression::Atom(Atom::Table(test))
                if test.least_order() > Some(order.max(Reference::MAX_IDENTIFIED)) =>
            {
                Expression::constant(false)
            }
            Expression::Atom(_) => self.clone(),
            Expression::Not(inner) => inner.at_order(order).negated(),
            Expression::And(parts) => Expression::And(each(parts)),
            Expression::Or(parts) => Expression::Or(each(parts)),
        }
    }

    fn with_others_as(&self, truth: bool, keep: &dyn Fn(&Atom) -> bool) -> Expression {
        let each = |parts: &[Expression]| -> Vec<Expression> {
            parts.iter().map(|part| part.with_others_as(truth, keep)).collect()
        };
        match self {
            Expression::Atom(atom) if keep(atom) => self.clone(),
            Expression::Atom(_) => Expression::constant(truth),
            Expression::Not(inner) => inner.with_others_as(!truth, keep).negated(),
            Expression::And(parts) => Expression::all(each(parts)),
            Expression::Or(parts) => Expression::Or(each(parts)),
        }
    }
}

/// Why values of these types cannot be compared so, if they cannot.
pub fn mismatch(
    field: &Field,
    left: DatumType,
    comparison: Comparison,
    right: DatumType,
) -> Option<String> {
    let as_text = |datum_type: DatumType| {
        if datum_type == DatumType::Json { DatumType::Text } else { datum_type }
    };
    let is_ordering = !matches!(comparison, Comparison::Equal | Comparison::Unequal);
    if as_text(left) == as_text(right) && (left == DatumType::Number || !is_ordering) {
        return None;
    }
    Some(match left {
        DatumType::Bool => format!("`{field}` is yes or no: write `{field}` or `not {field}`"),
        DatumType::Number => {
            format!("`{field}` is a number: compare it with one, as in `{field} >= 2`")
        }
        _ => format!(
            "`{field}` is text: compare it with = or != and a string, as in `{field} = \"…\"`"
        ),
    })
}

/// Text as a string of the query language.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Field(field) => field.fmt(f),
            Operand::Constant(Datum::Text(text)) => f.write_str(&quoted(text)),
            Operand::Constant(datum) => datum.fmt(f),
        }
    }
}

/// The alternate form names other structures by ID, and so cannot change its meaning.
impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let by_id = f.alternate();
        let source = |other: &Reference| {
            quoted(
                &other
                    .id
                    .filter(|_| by_id)
                    .map_or_else(|| other.written.clone(), |id| id.to_string()),
            )
        };
        match self {
            Atom::Compare {
                field,
                comparison: Comparison::Equal,
                right: Operand::Constant(Datum::Bool(true)),
                ..
            } => field.fmt(f),
            Atom::Compare { field, comparison, right, .. } => {
                field.fmt(f)?;
                write!(f, " {} ", comparison.symbol())?;
                right.fmt(f)
            }
            Atom::Known { field, .. } if by_id => write!(f, "known({field:#})"),
            Atom::Known { field, .. } => write!(f, "known({field})"),
            Atom::Id(prefix) => write!(f, "id = \"{prefix}\""),
            Atom::Name(name) => write!(f, "name = {}", quoted(&name.written)),
            Atom::Remark(remark) => remark.fmt(f),
            Atom::Tag(tag) => write!(f, "tag = {}", quoted(tag)),
            Atom::Table(TableTest::Satisfies(sentence)) => {
                write!(f, "satisfies({})", quoted(&sentence.to_string()))
            }
            Atom::Table(TableTest::Contains(other)) => write!(f, "contains({})", source(other)),
            Atom::Table(TableTest::HasQuotient(other)) => {
                write!(f, "has_quotient({})", source(other))
            }
            Atom::Table(TableTest::Related(relation, other)) => {
                write!(f, "{}({})", relation.name(), source(other))
            }
            Atom::Table(TableTest::Locally(inner)) => {
                f.write_str("locally(")?;
                inner.fmt(f)?;
                f.write_str(")")
            }
            Atom::Unanalysed(analysis) => write!(f, "unanalysed({})", quoted(analysis)),
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (parts, opening, separator) = match self {
            Expression::Atom(atom) => return atom.fmt(f),
            Expression::And(parts) if parts.is_empty() => return f.write_str("true"),
            Expression::Or(parts) if parts.is_empty() => return f.write_str("false"),
            Expression::Not(inner) => (std::slice::from_ref(&**inner), "not ", ""),
            Expression::And(parts) => (&parts[..], "", " and "),
            Expression::Or(parts) => (&parts[..], "", " or "),
        };
        for (place, part) in parts.iter().enumerate() {
            let bracket = matches!(part, Expression::And(_) | Expression::Or(_));
            f.write_str(if place == 0 { opening } else { separator })?;
            f.write_str(if bracket { "(" } else { "" })?;
            part.fmt(f)?;
            f.write_str(if bracket { ")" } else { "" })?;
        }
        Ok(())
    }
}
