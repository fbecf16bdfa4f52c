//! Rewrites one formula in the syntax of sentences, with every bracket shown.

use super::statements::is_name;
use super::{Error, NESTING, Result};

const LOGIC: [&str; 11] = ["=", "!=", "&", "|", "->", "<-", "<->", "all", "exists", "$T", "$F"];

/// No sentence can hold more.
const MAX_NAMES: usize = 1000;

/// The symbols that the formulas share.
#[derive(Default)]
pub(super) struct Signature<'a> {
    /// Whether free variables start with a capital, and not with one of u to z.
    pub prolog_style: bool,
    operation: Option<&'a str>,
    names: Vec<&'a str>,
    constants: Vec<(&'a str, String)>,
}

impl<'a> Signature<'a> {
    /// The universal closure of the formula, and whether it has constants. They are left free.
    pub(super) fn translate(&mut self, tokens: &[&'a str]) -> Result<(String, bool)> {
        let attributes = tokens.iter().position(|&token| token == "#").unwrap_or(tokens.len());
        let (bound, free, operations) = Default::default();
        let rest = &tokens[..attributes];
        let mut parser = Parser { signature: self, rest, bound, free, operations, constants: 0 };
        let body = parser.formula(0)?;
        if !parser.rest.is_empty() {
            return Err(parser.expected("the end of the formula"));
        }
        let closure = match parser.free.is_empty() {
            true => body,
            false => format!("forall {}: {body}", parser.free.join(", ")),
        };
        Ok((closure, parser.constants > 0))
    }

    /// The names of the constants in `[a, b, c]`.
    pub(super) fn constants_in(&mut self, tokens: &[&'a str]) -> Result<Vec<String>> {
        let fault = || Error::new("only a list of constants, such as [a, b], can be distinct");
        let ["[", inner @ .., "]"] = tokens else { return Err(fault()) };
        let constant = |item: &[&'a str]| match item {
            [name] if name.starts_with(is_name) && !self.is_variable(name) => self.constant(name),
            _ => Err(fault()),
        };
        inner.split(|&token| token == ",").map(constant).collect()
    }

    /// Each as it was written, and as it is named in the sentences.
    pub(super) fn constants(&self) -> Vec<(&'a str, String)> {
        self.constants.clone()
    }

    fn is_variable(&self, name: &str) -> bool {
        name.starts_with(|c: char| match self.prolog_style {
            true => c.is_ascii_uppercase() || c == '_',
            false => ('u'..='z').contains(&c),
        })
    }

    /// A letter keeps its name, and any other is numbered.
    fn name(&mut self, written: &'a str) -> Result<String> {
        if let [b'a'..=b'z'] = written.as_bytes() {
            return Ok(written.to_owned());
        }
        let place = self.names.iter().position(|&it| it == written).unwrap_or_else(|| {
            self.names.push(written);
            self.names.len() - 1
        });
        if place == MAX_NAMES {
            return Err(Error::new(format!("there are more than {MAX_NAMES} names")));
        }
        Ok(format!("{}_{}", if self.is_variable(written) { 'x' } else { 'c' }, place + 1))
    }

    fn constant(&mut self, written: &'a str) -> Result<String> {
        let constant = (written, self.name(written)?);
        if !self.constants.contains(&constant) {
            self.constants.push(constant.clone());
        }
        Ok(constant.1)
    }
}

fn inexpressible(what: String) -> Error {
    Error::new(format!(
        "{what} cannot be expressed: a theory may have one binary operation, constants and equality"
    ))
}

fn function(symbol: &str) -> Error {
    inexpressible(format!("the function `{symbol}`"))
}

struct Parser<'a, 'b> {
    signature: &'b mut Signature<'a>,
    rest: &'b [&'a str],
    bound: Vec<&'a str>,
    free: Vec<String>,
    /// The symbols applied in the current atom, each with its number of arguments.
    operations: Vec<(&'a str, usize)>,
    constants: usize,
}

impl<'a> Parser<'a, '_> {
    fn take(&mut self, test: impl Fn(&str) -> bool) -> Option<&'a str> {
        let (&first, rest) = self.rest.split_first().filter(|(first, _)| test(first))?;
        self.rest = rest;
        Some(first)
    }

    fn eat(&mut self, token: &str) -> bool {
        self.take(|next| next == token).is_some()
    }

    fn expected(&self, what: &str) -> Error {
        Error::new(format!("expected {what}, found `{}`", self.rest.first().unwrap_or(&".")))
    }

    fn close(&mut self) -> Result<()> {
        if self.eat(")") { Ok(()) } else { Err(self.expected("`)`")) }
    }

    fn formula(&mut self, depth: usize) -> Result<String> {
        let is_arrow = |token: &str| ["->", "<-", "<->"].contains(&token);
        let left = self.junction("|", depth)?;
        let Some(arrow) = self.take(is_arrow) else { return Ok(left) };
        let right = self.junction("|", depth)?;
        if let Some(second) = self.take(is_arrow) {
            return Err(Error::new(format!("`{second}` after `{arrow}` needs brackets")));
        }
        Ok(match arrow {
            "->" => format!("{left} implies {right}"),
            "<-" => format!("{right} implies {left}"),
            _ => format!("{left} iff {right}"),
        })
    }

    fn junction(&mut self, symbol: &str, depth: usize) -> Result<String> {
        let mut parts = Vec::new();
        while parts.is_empty() || self.eat(symbol) {
            parts.push(if symbol == "&" { self.unary(depth)? } else { self.junction("&", depth)? });
        }
        Ok(parts.join(if symbol == "&" { " and " } else { " or " }))
    }

    /// Whether a formula comes next that is more than an atom.
    fn is_compound(tokens: &[&str]) -> bool {
        let tokens = &tokens[tokens.iter().take_while(|&&token| token == "-").count()..];
        let mut open = 0;
        let is_inside = |token: &&&str| {
            open += i32::from(**token == "(") - i32::from(**token == ")");
            open > 0
        };
        matches!(tokens.first(), Some(&("all" | "exists" | "$T" | "$F")))
            || tokens.iter().take_while(is_inside).any(|token| LOGIC.contains(token))
    }

    /// A quantifier binds more tightly than `&`.
    fn unary(&mut self, depth: usize) -> Result<String> {
        if depth > NESTING {
            return Err(Error::too_deep());
        }
        if !Parser::is_compound(self.rest) {
            return self.atom(depth);
        }
        Ok(match self.take(|_| true).unwrap_or_default() {
            "-" => format!("not {}", self.unary(depth + 1)?),
            "$T" => "(forall x: x = x)".to_owned(),
            "$F" => "(exists x: x != x)".to_owned(),
            "(" => {
                let inner = self.formula(depth + 1)?;
                self.close()?;
                format!("({inner})")
            }
            quantifier => {
                let variable = self.take(|token| token.starts_with(is_name));
                let variable = variable.ok_or_else(|| self.expected("a variable"))?;
                self.bound.push(variable);
                let body = self.unary(depth + 1)?;
                self.bound.pop();
                let word = if quantifier == "all" { "forall" } else { "exists" };
                format!("({word} {}: {body})", self.signature.name(variable)?)
            }
        })
    }

    fn atom(&mut self, depth: usize) -> Result<String> {
        let (first, left) = (self.rest.iter().find(|&&token| token != "-"), self.term(depth)?);
        let Some(sign) = self.take(|token| token == "=" || token == "!=") else {
            let known = self.signature.operation.unwrap_or("*");
            let mut symbols = self.operations.iter().rev().map(|&(symbol, _)| symbol);
            return Err(match symbols.find(|&symbol| symbol != known && symbol != "-") {
                Some(symbol) => inexpressible(format!("the relation `{symbol}`")),
                None if self.operations.iter().any(|it| it.1 == 2) => self.expected("`=` or `!=`"),
                None => inexpressible(format!("the relation `{}`", first.unwrap_or(&""))),
            });
        };
        let right = self.term(depth)?;
        for (symbol, arity) in std::mem::take(&mut self.operations) {
            if arity != 2 {
                return Err(function(symbol));
            }
            let known = *self.signature.operation.get_or_insert(symbol);
            if symbol != known {
                return Err(inexpressible(format!(
                    "the second operation `{symbol}`, beside `{known}`,"
                )));
            }
        }
        Ok(format!("{left} {sign} {right}"))
    }

    /// The operation is associative, so a term is its list of factors.
    fn term(&mut self, depth: usize) -> Result<String> {
        let ends = |token: &str| LOGIC.contains(&token) || [")", ","].contains(&token);
        let mut factors = vec![self.factor(depth)?];
        while let Some(symbol) = self.take(|token| !ends(token) && token != "(") {
            if symbol == "'" || self.rest.first().is_none_or(|next| ends(next)) {
                return Err(match symbol {
                    "*" | "+" => self.expected("a term"),
                    _ => function(symbol),
                });
            }
            self.operations.push((symbol, 2));
            factors.push(self.factor(depth)?);
        }
        Ok(factors.join("*"))
    }

    fn factor(&mut self, depth: usize) -> Result<String> {
        if depth > NESTING {
            return Err(Error::too_deep());
        }
        if self.eat("(") {
            let inner = self.term(depth + 1)?;
            return self.close().map(|()| inner);
        }
        let symbol = self.take(|token| !LOGIC.contains(&token) && ![")", ","].contains(&token));
        let symbol = symbol.ok_or_else(|| self.expected("a term"))?;
        if self.eat("(") {
            let mut arguments = Vec::new();
            while arguments.is_empty() || self.eat(",") {
                arguments.push(self.term(depth + 1)?);
            }
            self.operations.push((symbol, arguments.len()));
            return self.close().map(|()| arguments.join("*"));
        }
        if !symbol.starts_with(|c| is_name(c) || c == '"') {
            self.operations.push((symbol, 1));
            return self.factor(depth + 1);
        }
        let is_bound = self.bound.contains(&symbol);
        if !is_bound && !self.signature.is_variable(symbol) {
            self.constants += 1;
            return self.signature.constant(symbol);
        }
        let name = self.signature.name(symbol)?;
        if !is_bound && !self.free.contains(&name) {
            self.free.push(name.clone());
        }
        Ok(name)
    }
}
