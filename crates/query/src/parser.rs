//! Recursive descent over the query language, with all checks that need no catalogue.

use std::ops::Range;
use std::sync::Arc;

use semicat_core::fields::FurtherField;
use semicat_core::invariants::Invariant;
use semicat_core::sentences::Sentence;
use semicat_core::{Id, Kind, names};

use crate::lexer::{FULL_STOP, Token, argument_after, token_after};
use crate::syntax::Remark;
use crate::syntax::{
    Atom, Comparison, Expression, Field, Operand, Reference, Relation, TableTest, mismatch,
};
use crate::{Datum, DatumType};
use crate::{QueryError, Sources, ambiguity, vocabulary};

const MAX_LENGTH: usize = 16_384;
const MAX_DEPTH: usize = 64;
const FUNCTIONS: [&str; 12] = [
    "satisfies",
    "contains",
    "has_quotient",
    "locally",
    "known",
    "unanalysed",
    Relation::HasDivisor.name(),
    Relation::Divides.name(),
    Relation::EmbedsIn.name(),
    Relation::QuotientOf.name(),
    Relation::InVariety.name(),
    Relation::VarietyContains.name(),
];

type Parsed<T> = Result<T, QueryError>;
type Placed<T> = (T, Range<usize>);

/// The tree and the warnings. With no `sources`, other structures can be given only by whole IDs.
pub(crate) fn parse(
    text: &str,
    sources: Option<&dyn Sources>,
) -> Parsed<(Expression, Vec<String>)> {
    if text.len() > MAX_LENGTH {
        return Err(QueryError::new(
            text,
            0..0,
            format!("the query is past the limit of {MAX_LENGTH} bytes"),
        ));
    }
    if text.trim().is_empty() {
        return Ok((Expression::constant(true), Vec::new()));
    }
    let mut parser =
        Parser { text, position: 0, depth: 0, sources, warnings: Vec::new(), expansions: 0 };
    let expression = parser.disjunction()?;
    parser.expect(&Token::End, "`and`, `or` or the end of the query")?;
    Ok((expression, parser.warnings))
}

/// The field at `place`. Built-in ones come first, then those that `sources` knows.
pub(crate) fn field(
    text: &str,
    place: Range<usize>,
    sources: Option<&dyn Sources>,
) -> Parsed<Field> {
    let (word, rest) = (&text[place.clone()], &text[place.end..]);
    if word.ends_with('.') {
        return Err(QueryError::new(text, place.end - 1..place.end, FULL_STOP));
    }
    if let Some((analysis, field)) = word.split_once('.') {
        return Ok(Field::Analysis { analysis: analysis.to_owned(), field: field.to_owned() });
    }
    if let Some(field) = vocabulary::built_in(word) {
        return Ok(field);
    }
    let own = sources.map_or(Ok(None), |sources| sources.field(word));
    let found = own.and_then(|own| {
        own.ok_or_else(|| {
            let mut others = sources.map_or(Vec::new(), Sources::field_names);
            others.extend(FUNCTIONS.iter().map(|&name| (name.to_owned(), false)));
            others.extend(["semigroup", "semigroupoid"].map(|kind| (kind.to_owned(), true)));
            vocabulary::complaint(word, rest, others)
        })
    });
    found.map_err(|message| QueryError::new(text, place, message))
}

/// Reads the name of a field, which may be one that `sources` knows.
pub fn field_in(text: &str, sources: &dyn Sources) -> Result<Field, QueryError> {
    field(text, 0..text.len(), Some(sources))
}

/// Whether a word has a meaning in every query, and so cannot name a field of the user's own.
pub fn is_reserved(word: &str) -> bool {
    const KEYWORDS: [&str; 10] =
        ["and", "or", "not", "in", "true", "false", "yes", "no", "semigroup", "semigroupoid"];
    let is_it = |known: &&str| word.eq_ignore_ascii_case(known);
    KEYWORDS.iter().chain(FUNCTIONS.iter()).any(is_it) || vocabulary::built_in(word).is_some()
}

struct Parser<'a> {
    text: &'a str,
    position: usize,
    depth: usize,
    sources: Option<&'a dyn Sources>,
    warnings: Vec<String>,
    /// The bytes that definitions have added.
    expansions: usize,
}

impl Parser<'_> {
    fn error(&self, place: &Range<usize>, message: impl Into<String>) -> QueryError {
        QueryError::new(self.text, place.clone(), message)
    }

    /// A normal form, which has no `sources`, must name a further field in its present version.
    fn field(&self, place: &Range<usize>) -> Parsed<Field> {
        if self.sources.is_some() {
            return field(self.text, place.clone(), self.sources);
        }
        let is_written = |field: &Field| format!("{field:#}") == self.text[place.clone()];
        match FurtherField::all().map(Field::Further).find(is_written) {
            Some(current) => Ok(current),
            None => match field(self.text, place.clone(), None)? {
                Field::Further(old) => Err(self.error(place, format!("`{old}` has changed"))),
                other => Ok(other),
            },
        }
    }

    fn peek(&self) -> Parsed<Token> {
        Ok(token_after(self.text, self.position)?.0)
    }

    fn next(&mut self) -> Parsed<Placed<Token>> {
        let (token, place) = token_after(self.text, self.position)?;
        self.position = place.end;
        Ok((token, place))
    }

    fn accept(&mut self, wanted: &Token) -> Parsed<bool> {
        Ok(self.peek()? == *wanted && self.next().is_ok())
    }

    fn expect(&mut self, wanted: &Token, described: &str) -> Parsed<()> {
        let (token, place) = self.next()?;
        if token == *wanted {
            Ok(())
        } else {
            Err(self.error(&place, format!("expected {described}")))
        }
    }

    fn separated(
        &mut self,
        separator: &Token,
        part: fn(&mut Self) -> Parsed<Expression>,
    ) -> Parsed<Vec<Expression>> {
        let mut parts = vec![part(self)?];
        while self.accept(separator)? {
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    fn disjunction(&mut self) -> Parsed<Expression> {
        self.separated(&Token::Or, |parser| {
            parser.separated(&Token::And, Self::negation).map(Expression::all)
        })
        .map(Expression::any)
    }

    fn negation(&mut self) -> Parsed<Expression> {
        let mut is_negated = false;
        while self.accept(&Token::Not)? {
            is_negated = !is_negated;
        }
        let expression = match self.opening()? {
            Some(opening) => {
                let inner = self.nested(&opening)?;
                self.close(&opening, "`and`, `or` or a closing bracket")?;
                inner
            }
            None => self.expanded_test()?,
        };
        Ok(if is_negated { expression.negated() } else { expression })
    }

    /// The place of the opening bracket that comes next, if one does.
    fn opening(&mut self) -> Parsed<Option<Range<usize>>> {
        Ok(if self.peek()? == Token::Open { Some(self.next()?.1) } else { None })
    }

    /// Brackets must pair up: `[2, 5)` is an interval to its writer, and no list.
    fn close(&mut self, opening: &Range<usize>, described: &str) -> Parsed<()> {
        self.expect(&Token::Close, described)?;
        let (opened, place) = (&self.text[opening.clone()], self.position - 1..self.position);
        let closed = &self.text[place.clone()];
        if matches!((opened, closed), ("(", ")") | ("[", "]") | ("{", "}")) {
            return Ok(());
        }
        let message = format!(
            "`{closed}` does not close `{opened}`; a range is written `2..5`, with both ends included"
        );
        Err(self.error(&place, message))
    }

    /// What follows an opening bracket.
    fn nested(&mut self, opening: &Range<usize>) -> Parsed<Expression> {
        // A normal form also brackets each `and` inside an `or`.
        let limit = if self.sources.is_some() { MAX_DEPTH } else { 3 * MAX_DEPTH };
        if self.depth == limit {
            let message = format!("the query is nested past the limit of {limit} levels");
            return Err(self.error(opening, message));
        }
        self.depth += 1;
        let inner = self.disjunction()?;
        self.depth -= 1;
        Ok(inner)
    }

    /// A test, with its defined fields written out. Definitions could else double at each level.
    fn expanded_test(&mut self) -> Parsed<Expression> {
        let start = token_after(self.text, self.position)?.1.start;
        let test = self.test()?;
        if test.all_atoms(|atom| atom.fields().all(|it| !matches!(it, Field::Defined(_)))) {
            return Ok(test);
        }
        let test = test.expanded();
        self.expansions += test.to_string().len();
        if self.expansions > MAX_LENGTH || self.depth + test.depth() > MAX_DEPTH {
            let message = format!(
                "with its definitions written out, the query is past the limit of {MAX_LENGTH} \
                 bytes or {MAX_DEPTH} levels"
            );
            return Err(self.error(&(start..self.position), message));
        }
        Ok(test)
    }

    fn test(&mut self) -> Parsed<Expression> {
        if let (Token::Word(word), place) = token_after(self.text, self.position)? {
            let word = word.to_lowercase();
            if FUNCTIONS.contains(&word.as_str()) {
                self.next()?;
                return self.call(&word).map(Expression::Atom);
            }
            if word == "semigroup" || word == "semigroupoid" {
                self.next()?;
                let kind = (Operand::Constant(Datum::Text(word)), place.clone());
                return self.compare((Operand::Field(Field::Kind), place), Comparison::Equal, kind);
            }
        }
        let mut left = self.operand()?;
        if let Operand::Field(field @ (Field::Note | Field::Origin)) = &left.0
            && matches!(self.peek()?, Token::Word(word) if word.eq_ignore_ascii_case("contains"))
        {
            self.next()?;
            let (Token::Text(text) | Token::Word(text), _) = self.next()? else {
                return Err(self.error(&(left.1.start..self.position), "expected a string"));
            };
            let remark = Remark { field: field.clone(), text, is_part: true };
            return Ok(Expression::Atom(Atom::Remark(remark)));
        }
        let (start, mut chain, mut comparisons) = (left.1.start, Vec::new(), Vec::new());
        while let Token::Compare(comparison) = self.peek()? {
            self.next()?;
            let right = self.operand_against(&left.0)?;
            chain.push(self.compare(left, comparison, right.clone())?);
            comparisons.push(comparison);
            left = right;
        }
        if !chain.is_empty() {
            self.warnings
                .extend(ambiguity::in_chain(&self.text[start..self.position], &comparisons));
            return Ok(Expression::all(chain));
        }
        if self.accept(&Token::Not)? {
            self.expect(&Token::In, "`in`, or `and` before this `not`")?;
            return Ok(self.membership(&left)?.negated());
        }
        if self.accept(&Token::In)? {
            return self.membership(&left);
        }
        match left {
            (Operand::Constant(Datum::Bool(truth)), _) => Ok(Expression::constant(truth)),
            (_, ref place) => {
                let yes = (Operand::Constant(Datum::Bool(true)), place.clone());
                self.compare(left, Comparison::Equal, yes)
            }
        }
    }

    fn operand(&mut self) -> Parsed<Placed<Operand>> {
        let (token, place) = self.next()?;
        let operand = match token {
            Token::Number(number) => Operand::Constant(Datum::Number(number)),
            Token::Text(text) => Operand::Constant(Datum::Text(text)),
            Token::Word(word) => match word.to_lowercase().as_str() {
                "true" | "yes" => Operand::Constant(Datum::Bool(true)),
                "false" | "no" => Operand::Constant(Datum::Bool(false)),
                _ => Operand::Field(self.field(&place)?),
            },
            _ => return Err(self.error(&place, "expected a field, a number or a string")),
        };
        Ok((operand, place))
    }

    /// A single word needs no quotes where only text can stand: shells tend to eat them.
    fn operand_against(&mut self, left: &Operand) -> Parsed<Placed<Operand>> {
        match (left, self.peek()?) {
            (Operand::Field(field), Token::Word(word))
                if field.datum_type() == Some(DatumType::Text) =>
            {
                Ok((Operand::Constant(Datum::Text(word)), self.next()?.1))
            }
            _ => self.operand(),
        }
    }

    /// `2..4`, `7..`, or a bracketed list of values and ranges.
    fn membership(&mut self, left: &Placed<Operand>) -> Parsed<Expression> {
        let (start, opening) = (self.position, self.opening()?);
        let mut members = vec![self.member(left)?];
        if let Some(opening) = opening {
            while self.accept(&Token::Comma)? {
                members.push(self.member(left)?);
            }
            self.close(&opening, "a comma or a closing bracket")?;
        }
        self.warnings.extend(ambiguity::in_list(self.text[start..self.position].trim(), &members));
        Ok(Expression::any(members))
    }

    fn member(&mut self, left: &Placed<Operand>) -> Parsed<Expression> {
        let first = self.operand_against(&left.0)?;
        if !self.accept(&Token::Dots)? {
            return self.compare(left.clone(), Comparison::Equal, first);
        }
        let mut bounds = vec![self.compare(left.clone(), Comparison::AtLeast, first)?];
        self.accept(&Token::Compare(Comparison::Equal))?;
        if let Token::Number(_) | Token::Word(_) = self.peek()? {
            let last = self.operand()?;
            bounds.push(self.compare(left.clone(), Comparison::AtMost, last)?);
        }
        Ok(Expression::all(bounds))
    }

    fn compare(
        &mut self,
        left: Placed<Operand>,
        comparison: Comparison,
        right: Placed<Operand>,
    ) -> Parsed<Expression> {
        let (field, place) = match (left, &right.0) {
            ((Operand::Field(field), place), _) => (field, place),
            (constant, Operand::Field(_)) => {
                return self.compare(right, comparison.reversed(), constant);
            }
            ((_, place), _) => return Err(self.error(&place, "expected a field here")),
        };
        let (right, right_place) = right;
        let right_type = match &right {
            Operand::Field(other) if *other == Field::Id || other.is_label() => {
                return Err(
                    self.error(&right_place, "this field can be compared only with a string")
                );
            }
            Operand::Field(other) => other.datum_type(),
            Operand::Constant(datum) => datum.datum_type(),
        };
        if let Some((left_type, right_type)) = field.datum_type().zip(right_type)
            && let Some(message) = mismatch(&field, left_type, comparison, right_type)
        {
            return Err(self.error(&place, message));
        }
        // Yes/no and text tests are kept as equalities, so that each has one normal form.
        let (atom, positive) = match right {
            Operand::Constant(Datum::Bool(truth))
                if matches!(comparison, Comparison::Equal | Comparison::Unequal) =>
            {
                let right = Operand::Constant(Datum::Bool(true));
                let positive = truth == (comparison == Comparison::Equal);
                (Atom::Compare { field, comparison: Comparison::Equal, right, place }, positive)
            }
            Operand::Constant(Datum::Text(text)) if field.datum_type().is_some() => (
                self.equals_text((field, place), (text, right_place))?,
                comparison == Comparison::Equal,
            ),
            _ if field == Field::Id || field.is_label() => {
                return Err(self.error(&place, "this field can be compared only with a string"));
            }
            right => (Atom::Compare { field, comparison, right, place }, true),
        };
        Ok(if positive { Expression::Atom(atom) } else { Expression::Atom(atom).negated() })
    }

    fn equals_text(
        &mut self,
        (field, place): Placed<Field>,
        (text, text_place): Placed<String>,
    ) -> Parsed<Atom> {
        let text = match field {
            Field::Id => {
                return text
                    .parse()
                    .map(Atom::Id)
                    .map_err(|error| self.error(&text_place, format!("{error}")));
            }
            Field::Name => {
                let name = self.sources(&text_place)?.name(&text);
                return name.map(Atom::Name).map_err(|message| self.error(&text_place, message));
            }
            Field::Tag => return Ok(Atom::Tag(text)),
            Field::Note | Field::Origin => {
                return Ok(Atom::Remark(Remark { field, text, is_part: false }));
            }
            Field::Kind
                if ![Kind::Semigroup, Kind::Semigroupoid]
                    .map(Kind::name)
                    .contains(&text.as_str()) =>
            {
                return Err(
                    self.error(&text_place, "the kinds are \"semigroup\" and \"semigroupoid\"")
                );
            }
            Field::Invariant(Invariant::MinimalIdealGroup) => {
                self.group(&text, &text_place)?.to_string()
            }
            _ => text,
        };
        Ok(Atom::Compare {
            field,
            comparison: Comparison::Equal,
            right: Operand::Constant(Datum::Text(text)),
            place,
        })
    }

    fn call(&mut self, function: &str) -> Parsed<Atom> {
        self.expect(&Token::Open, &format!("a bracket after `{function}`"))?;
        let opening = self.position - 1..self.position;
        let atom = if function == "locally" {
            let start = self.position;
            let inner = self.nested(&opening)?;
            if !inner.all_atoms(Atom::is_intrinsic) {
                let message =
                    "`locally` takes invariants and sentences, not names, tags or analyses";
                return Err(self.error(&(start..self.position), message));
            }
            Atom::Table(TableTest::Locally(Box::new(inner)))
        } else {
            let (argument, place) = argument_after(self.text, self.position)?;
            self.position = place.end;
            match function {
                "satisfies" => Atom::Table(TableTest::Satisfies(self.sentence(&argument, &place)?)),
                "contains" => Atom::Table(TableTest::Contains(self.reference(argument, &place)?)),
                "has_quotient" => {
                    Atom::Table(TableTest::HasQuotient(self.reference(argument, &place)?))
                }
                _ if let Some(relation) = Relation::from_name(function) => {
                    Atom::Table(TableTest::Related(relation, self.semigroup(argument, &place)?))
                }
                "unanalysed" => Atom::Unanalysed(argument),
                _ => match self.field(&place)? {
                    Field::Id | Field::Name | Field::Tag => {
                        return Err(
                            self.error(&place, "`known` takes an invariant or an analysis's field")
                        );
                    }
                    field => Atom::Known { field, place },
                },
            }
        };
        self.close(&opening, "a closing bracket")?;
        Ok(atom)
    }

    fn sentence(&mut self, argument: &str, place: &Range<usize>) -> Parsed<Sentence> {
        let sentence = Sentence::parse(argument).map_err(|error| {
            let start = place.start + self.text[place.clone()].find(argument).unwrap_or(0);
            let offset = self.text[start..].char_indices().nth(error.column.saturating_sub(1));
            let at = offset.map_or(self.text.len(), |(offset, _)| start + offset);
            self.error(&(at..at), error.message)
        })?;
        self.warnings.extend_from_slice(sentence.warnings());
        Ok(sentence)
    }

    fn sources(&self, place: &Range<usize>) -> Parsed<&dyn Sources> {
        self.sources.ok_or_else(|| self.error(place, "nothing can be looked up here"))
    }

    fn reference(&self, written: String, place: &Range<usize>) -> Parsed<Reference> {
        let error = |message: String| self.error(place, message);
        let Some(sources) = self.sources else {
            let id: Id = written.parse().map_err(|cause| error(format!("{cause}")))?;
            return Ok(Reference { written, order: id.order(), id: Some(id), structure: None });
        };
        let structure = sources.structure(&written).map_err(error)?;
        let order = u32::try_from(structure.order()).unwrap_or(u32::MAX);
        let id = (order <= Reference::MAX_IDENTIFIED).then(|| sources.id_of(&structure));
        let id = id.transpose().map_err(error)?;
        Ok(Reference { written, order, id, structure: Some(Arc::new(structure)) })
    }

    /// It always gets its ID, by which a stored enumeration names it.
    fn semigroup(&self, written: String, place: &Range<usize>) -> Parsed<Reference> {
        let mut other = self.reference(written, place)?;
        if let (None, Some(structure)) = (other.id, &other.structure) {
            let id = self.sources(place)?.id_of(structure);
            other.id = Some(id.map_err(|message| self.error(place, message))?);
        }
        match other.id.is_some_and(|id| id.kind() == Kind::Semigroup) {
            true => Ok(other),
            false => {
                Err(self
                    .error(place, "this has undefined products, and the test takes a semigroup"))
            }
        }
    }

    /// The ID of the group that `written` stands for.
    fn group(&mut self, written: &str, place: &Range<usize>) -> Parsed<Id> {
        if let Ok(id) = written.parse() {
            return Ok(id);
        }
        let (sources, error) = (self.sources(place)?, |message| self.error(place, message));
        let id = match names::id_of(written) {
            Some(id) => id,
            None => sources.structure(written).and_then(|it| sources.id_of(&it)).map_err(error)?,
        };
        if names::all().any(|named| named.id == id && !named.is_group()) {
            self.warnings.push(format!("{written} is not a group, so no minimal ideal has it"));
        }
        Ok(id)
    }
}
