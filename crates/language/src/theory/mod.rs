//! The input files of Mace4 and Prover9, as sentences about a semigroup.
//!
//! ```
//! use semicat_language::theory::Theory;
//!
//! let text = "formulas(assumptions). (x * y) * z = x * (y * z). x * x = x. end_of_list.
//!             formulas(goals). x * y = y * x. end_of_list.";
//! let sentences = Theory::parse(text)?.sentences;
//! assert_eq!(sentences[0].to_string(), "xx = x");
//! assert_eq!(sentences[1].to_string(), "not (forall x, y: xy = yx)");
//! # Ok::<(), semicat_language::theory::Error>(())
//! ```

mod formula;
mod statements;

use std::fmt;

use semicat_core::sentences::Sentence;

use self::formula::Signature;
use self::statements::Statement;

/// The deepest nesting of brackets, quantifiers and negations.
const NESTING: usize = 64;

type Result<T> = std::result::Result<T, Error>;

/// A fault in a theory, or a part of it that no sentence can express.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    line: Option<u64>,
    cause: String,
}

impl Error {
    fn new(cause: impl Into<String>) -> Error {
        Error { line: None, cause: cause.into() }
    }

    fn too_deep() -> Error {
        Error::new(format!("the nesting is past the limit of {NESTING} levels"))
    }

    fn at(self, line: u64) -> Error {
        Error { line: Some(line), ..self }
    }

    /// The line on which the statement at fault starts, from 1, if one is at fault.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What is wrong, without the line.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Error {}

/// What the models that Mace4 would seek have to satisfy: every assumption, and no goal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Theory {
    /// Each must hold. The constants are existential variables of the last.
    pub sentences: Vec<Sentence>,
    /// What was read in a way that the writer may not expect.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum List {
    Assumptions,
    Goals,
    Distinct,
    /// It guides a search, and means nothing.
    Ignored,
}

impl Theory {
    /// Reads a theory of one binary operation and any constants. Another function or a relation is
    /// refused by name.
    pub fn parse(text: &str) -> Result<Theory> {
        let statements = statements::cut(text)?;
        let mut reader = Reader::default();
        let (mut list, mut conditions) = (None, Vec::new());
        let mut formulas = Vec::new();
        for statement in &statements {
            let fault = |cause: String| Err(Error::new(cause).at(statement.line));
            match (&statement.tokens[..], list) {
                (["end_of_list"], Some(_)) => list = None,
                (["formulas" | "clauses" | "list", "(", _, ")"], Some(_)) => {
                    return fault("the list before this one has no `end_of_list.`".to_owned());
                }
                (_, Some((kind, _))) => formulas.push((kind, statement)),
                (["if", "(", program, ")"], None) => conditions.push(*program == "Mace4"),
                (["end_if"], None) if !conditions.is_empty() => drop(conditions.pop()),
                (["formulas" | "clauses" | "list" | "terms", "(", name, ")"], None) => {
                    let kind = match *name {
                        _ if conditions.contains(&false) => List::Ignored,
                        "goals" => List::Goals,
                        "distinct" => List::Distinct,
                        "hints" | "weights" | "kbo_weights" | "actions" | "interpretations"
                        | "given_selection" | "keep" | "delete" => List::Ignored,
                        "assumptions" | "sos" | "usable" | "demodulators" => List::Assumptions,
                        // Mace4 takes a list of formulas under any name.
                        _ if ["formulas", "clauses"].contains(&statement.tokens[0]) => {
                            if name.starts_with("goal") {
                                return fault(format!(
                                    "a list of goals is called `goals`, not `{name}`"
                                ));
                            }
                            List::Assumptions
                        }
                        _ => return fault(format!("a list called `{name}` cannot be read")),
                    };
                    list = Some((kind, statement.line));
                }
                _ if conditions.contains(&false) => {}
                (tokens, None) => {
                    reader.command(tokens).map_err(|error| error.at(statement.line))?
                }
            }
        }
        if let Some((_, line)) = list {
            return Err(Error::new("this list has no `end_of_list.`").at(line));
        }
        if !conditions.is_empty() {
            return Err(Error::new("an `if` has no `end_if.`"));
        }
        formulas.retain(|(kind, _)| *kind != List::Ignored);
        if formulas.is_empty() {
            return Err(Error::new(
                "there is no formula; a theory has them between `formulas(assumptions).` and \
                 `end_of_list.`",
            ));
        }
        for (kind, statement) in formulas {
            reader.formula(kind, statement).map_err(|error| error.at(statement.line))?;
        }
        reader.finish()
    }
}

#[derive(Default)]
struct Reader<'a> {
    signature: Signature<'a>,
    sentences: Vec<Sentence>,
    /// The formulas that mention constants, in brackets.
    with_constants: Vec<String>,
    is_associative: bool,
    warnings: Vec<String>,
}

fn sentence(text: &str) -> Result<Sentence> {
    Sentence::parse(text).map_err(|error| Error::new(error.message))
}

impl<'a> Reader<'a> {
    fn command(&mut self, tokens: &[&str]) -> Result<()> {
        match tokens {
            [verb @ ("set" | "clear"), "(", "prolog_style_variables", ")"] => {
                self.signature.prolog_style = *verb == "set";
            }
            ["set", "(", flag @ ("arithmetic" | "integer_ring" | "order_domain"), ")"] => {
                return Err(Error::new(format!("`set({flag})` has no meaning for a semigroup")));
            }
            [
                "assign",
                "(",
                size @ ("domain_size" | "start_size" | "end_size" | "iterate_up_to"),
                ..,
            ] => {
                self.warnings
                    .push(format!("`{size}` was ignored: the orders are given separately"));
            }
            ["set" | "clear" | "assign" | "op" | "lex" | "skolem", "(", .., ")"]
            | ["function_order" | "predicate_order", "(", .., ")"] => {}
            ["redeclare", ..] => return Err(Error::new("`redeclare` cannot be read")),
            _ => {
                let first = tokens.first().unwrap_or(&".");
                return Err(Error::new(format!(
                    "`{first}` starts no command of Mace4 or Prover9; a formula goes between \
                     `formulas(assumptions).` and `end_of_list.`"
                )));
            }
        }
        Ok(())
    }

    fn formula(&mut self, list: List, statement: &Statement<'a>) -> Result<()> {
        if list == List::Distinct {
            let names = self.signature.constants_in(&statement.tokens)?;
            return self.keep_apart(&names);
        }
        let (text, has_constants) = self.signature.translate(&statement.tokens)?;
        let text = if list == List::Goals { format!("not ({text})") } else { text };
        let sentence = sentence(&text)?;
        let words = sentence.as_identity().and_then(|identity| identity.as_words());
        if has_constants {
            self.with_constants.push(format!("({text})"));
        } else if words == Some((vec![0, 1, 2], vec![0, 1, 2])) {
            self.is_associative = true;
        } else {
            self.sentences.push(sentence);
        }
        Ok(())
    }

    fn keep_apart(&mut self, names: &[String]) -> Result<()> {
        for (place, name) in names.iter().enumerate() {
            self.with_constants.extend(names[..place].iter().map(|it| format!("{it} != {name}")));
        }
        match self.with_constants.len() {
            ..=4096 => Ok(()),
            _ => Err(Error::new("too many constants are to be distinct")),
        }
    }

    fn finish(mut self) -> Result<Theory> {
        let constants = self.signature.constants();
        let is_numeral = |written: &str| written.bytes().all(|byte| byte.is_ascii_digit());
        let (written, numerals): (Vec<&str>, Vec<String>) =
            constants.iter().filter(|(written, _)| is_numeral(written)).cloned().unzip();
        if numerals.len() > 1 {
            self.keep_apart(&numerals)?;
            self.warnings.push(format!(
                "the numerals {} were read as distinct elements, as Mace4 reads them and Prover9 \
                 does not",
                written.join(", ")
            ));
        }
        if !self.with_constants.is_empty() {
            let names: Vec<&str> = constants.iter().map(|(_, name)| name.as_str()).collect();
            let text =
                format!("exists {}: {}", names.join(", "), self.with_constants.join(" and "));
            self.sentences.push(sentence(&text)?);
        }
        if !self.is_associative {
            self.warnings.push(
                "the theory does not state the associative law, which was assumed".to_owned(),
            );
        }
        Ok(Theory { sentences: self.sentences, warnings: self.warnings })
    }
}
