//! Reads a sentence by recursive descent.

use super::formula::{Formula, Green, Quantifier, Relation};
use super::tokens::{MARK, Token, Tokens, green};
use crate::identities::syntax::{self, MAX_VARIABLES, Term, error_at};
use crate::identities::{SyntaxError, prose};

/// The most connectives and quantifiers that can enclose one another. The normal form has a bracket
/// for each, and must be readable again, so the reader's own recursion gets more room.
const MAX_NESTING: usize = 40;
const MAX_RECURSION: usize = 2 * MAX_NESTING + 2;

type Result<T> = std::result::Result<T, SyntaxError>;

pub(super) struct Parsed {
    pub formula: Formula,
    pub names: Vec<String>,
    pub warnings: Vec<String>,
}

pub(super) fn parse(tokens: &Tokens) -> Result<Parsed> {
    refuse_prose(tokens)?;
    let terms = syntax::Parser::new(tokens.masked.clone());
    let mut parser = Parser { tokens, terms, last: None, quantifiers: 0, warnings: Vec::new() };
    let formula = parser.whole().map_err(|error| {
        let spelling = tokens.spelling(error.column - 1);
        SyntaxError { message: error.message.replace(MARK, &spelling), ..error }
    })?;
    Ok(Parsed { formula, names: parser.terms.variables, warnings: parser.warnings })
}

fn refuse_prose(tokens: &Tokens) -> Result<()> {
    if let Some((at, message)) = prose::find(&tokens.masked.iter().collect::<String>()) {
        let is_if = message.to_lowercase().starts_with("`if`");
        let advice = is_if.then(|| "for `if A then B`, write `A implies B`".to_owned());
        return Err(error_at(at, advice.unwrap_or(message.replace("an identity", "a sentence"))));
    }
    let Some(at) = tokens.masked.iter().position(|&c| green(c).is_some()) else { return Ok(()) };
    let letter = tokens.masked[at];
    Err(error_at(
        at,
        format!(
            "in a sentence `{letter}` is no variable: write Green's relation between spaces, as in \
             `x {letter} y`, and a preorder as in `x <=_R y`"
        ),
    ))
}

fn nesting(formula: &Formula) -> usize {
    formula.parts().iter().map(|part| 1 + nesting(part)).max().unwrap_or(0)
}

struct Parser<'a> {
    tokens: &'a Tokens,
    terms: syntax::Parser,
    /// Where the token read last starts.
    last: Option<usize>,
    quantifiers: usize,
    warnings: Vec<String>,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<Token> {
        self.terms.peek();
        self.tokens.at(self.terms.at)
    }

    fn take(&mut self, token: Token) -> bool {
        let is_next = self.peek() == Some(token);
        if is_next {
            self.last = Some(self.terms.at);
            self.terms.at += 1;
        }
        is_next
    }

    fn fault<T>(&self, message: impl Into<String>) -> Result<T> {
        Err(error_at(self.terms.at, message))
    }

    fn warn(&mut self, warning: &str) {
        if !self.warnings.iter().any(|given| given == warning) {
            self.warnings.push(warning.to_owned());
        }
    }

    fn whole(&mut self) -> Result<Formula> {
        let formula = self.formula(0)?;
        if self.terms.peek().is_some() {
            return Err(self.terms.expected("`and`, `or`, `implies`, `iff` or the end"));
        }
        self.terms.check_subscripts()?;
        if self.quantifiers + formula.free().len() > MAX_VARIABLES {
            return Err(error_at(0, format!("more than {MAX_VARIABLES} variables")));
        }
        if nesting(&formula) > MAX_NESTING {
            return Err(error_at(0, too_deep()));
        }
        Ok(formula)
    }

    fn formula(&mut self, depth: usize) -> Result<Formula> {
        let mut formula = self.implication(depth)?;
        if self.take(Token::Iff) {
            formula = Formula::Iff(Box::new([formula, self.implication(depth)?]));
        }
        match self.peek() {
            Some(Token::Iff) => self.fault(
                "a chain of `iff` is ambiguous: add brackets, or write `(A iff B) and (B iff C)`",
            ),
            Some(Token::Forall | Token::Exists) => {
                self.fault("a quantifier goes before what it binds, as in `forall x: xx = x`")
            }
            _ => Ok(formula),
        }
    }

    fn implication(&mut self, depth: usize) -> Result<Formula> {
        let mut parts = vec![self.junction(Token::Or, depth)?];
        while self.take(Token::Implies) {
            parts.push(self.junction(Token::Or, depth + parts.len() - 1)?);
        }
        if parts.len() > 2 {
            self.warn(
                "`A implies B implies C` was read as `A implies (B implies C)`, not as two \
                 implications; add brackets to say which",
            );
        }
        let implying = |conclusion, premise| Formula::Implies(Box::new([premise, conclusion]));
        Ok(parts.into_iter().rev().reduce(implying).expect("there is a first part"))
    }

    fn junction(&mut self, token: Token, depth: usize) -> Result<Formula> {
        let (is_and, mut parts) = (token == Token::And, Vec::new());
        while parts.is_empty() || self.take(token) {
            parts.push(if is_and { self.unary(depth)? } else { self.junction(Token::And, depth)? });
        }
        Ok(Formula::junction(is_and, parts))
    }

    fn unary(&mut self, depth: usize) -> Result<Formula> {
        if depth > MAX_RECURSION {
            return self.fault(too_deep());
        }
        if let (None, Some(last)) = (self.terms.peek(), self.last) {
            return self.fault(format!("nothing follows `{}`", self.tokens.spelling(last)));
        }
        if self.take(Token::Not) {
            return Ok(Formula::Not(Box::new(self.unary(depth + 1)?)));
        }
        if matches!(self.peek(), Some(Token::Forall | Token::Exists)) {
            return self.quantified(depth + 1);
        }
        if self.opens_formula()
            && let Some(bracket) = self.terms.open()
        {
            let inner = self.formula(depth + 1)?;
            return self.terms.close(bracket).map(|()| inner);
        }
        self.chain()
    }

    /// Whether a bracket comes next that holds more than a term.
    fn opens_formula(&self) -> bool {
        let mut open = 0;
        let is_inside = |c: &&char| {
            open += i32::from("([{".contains(**c)) - i32::from(")]}".contains(**c));
            open > 0
        };
        self.terms.text[self.terms.at..].iter().take_while(is_inside).any(|&c| c == MARK)
    }

    fn quantified(&mut self, depth: usize) -> Result<Formula> {
        let mut quantifiers = Vec::new();
        while let Some(token @ (Token::Forall | Token::Exists)) = self.peek() {
            self.take(token);
            self.variables(token == Token::Forall, &mut quantifiers)?;
        }
        let body = if self.take(Token::Colon) || self.terms.take(&["."]) {
            self.formula(depth)?
        } else if self.opens_formula() {
            // Books end the quantifier with the bracket, and here it would reach further.
            let body = self.unary(depth)?;
            if matches!(self.peek(), Some(Token::And | Token::Or | Token::Implies | Token::Iff)) {
                return self.fault(
                    "it is unclear how far the quantifier reaches: write `forall x: A and B` or \
                     `(forall x: A) and B`",
                );
            }
            body
        } else {
            return Err(self.terms.expected("`:` after the variables"));
        };
        let bind = |body, quantifier| Formula::Quantified(quantifier, Box::new(body));
        Ok(quantifiers.into_iter().rev().fold(body, bind))
    }

    /// The list after one quantifier. A range applies to the variables since the range before.
    fn variables(&mut self, universal: bool, quantifiers: &mut Vec<Quantifier>) -> Result<()> {
        let idempotent = self.take(Token::Idempotent);
        let mut unranged = quantifiers.len();
        loop {
            if !self.terms.peek().is_some_and(char::is_alphabetic) {
                return Err(self.terms.expected("a variable"));
            }
            if let Term::Variable(variable) = self.terms.atom()? {
                quantifiers.push(Quantifier { universal, variable, idempotent });
                self.quantifiers += 1;
            }
            if self.quantifiers > MAX_VARIABLES {
                return self.fault(format!("more than {MAX_VARIABLES} variables"));
            }
            if self.terms.text.get(self.terms.at).is_some_and(|c| c.is_alphabetic()) {
                return self.fault(
                    "a variable is one letter: put commas between them, and `:` after the last",
                );
            }
            if self.take(Token::In) {
                let is_e = self.terms.take(&["E(S)", "E"]);
                if !is_e && !self.terms.take(&["S"]) {
                    return Err(self.terms.expected("`E` for the idempotents, or `S`"));
                }
                if self.terms.peek().is_some_and(|c| c == '^' || c == '¹' || c.is_ascii_digit()) {
                    return self.fault("a variable ranges over `S` or `E`, with nothing adjoined");
                }
                quantifiers[unranged..].iter_mut().for_each(|it| it.idempotent |= is_e);
                unranged = quantifiers.len();
            }
            self.terms.take(&[","]);
            if !self.terms.peek().is_some_and(char::is_alphabetic) {
                return Ok(());
            }
        }
    }

    /// Terms, each related to the next.
    fn chain(&mut self) -> Result<Formula> {
        let (mut left, mut atoms) = (self.terms.product(0)?, Vec::new());
        while let Some(Token::Relation(relation)) = self.peek() {
            use Relation::{AtLeast, AtMost, Greater, Less, Unequal};
            if let AtMost(Green::D) | Less(Green::D) | AtLeast(Green::D) | Greater(Green::D) =
                relation
            {
                return self.fault("D has no preorder of its own: write J");
            }
            if relation == Unequal && matches!(atoms.last(), Some(Formula::Atom(_, Unequal, _))) {
                self.warn(
                    "`u != v != w` compares only neighbours, so the first and the third may be equal",
                );
            }
            self.take(Token::Relation(relation));
            let right = self.terms.product(0)?;
            atoms.push(Formula::Atom(std::mem::replace(&mut left, right.clone()), relation, right));
        }
        if self.peek() == Some(Token::Inequality) {
            return self.fault(
                "say which of Green's preorders is meant, as in `x <=_J y`; an inequality of an \
                 ordered monoid stands alone",
            );
        }
        if atoms.is_empty() {
            return Err(self.terms.expected("`=`, `!=` or one of R, L, H, D and J between spaces"));
        }
        Ok(Formula::junction(true, atoms))
    }
}

fn too_deep() -> String {
    format!("connectives and quantifiers nest more than {MAX_NESTING} deep")
}
