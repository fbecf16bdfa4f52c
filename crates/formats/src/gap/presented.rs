//! Free semigroups, monoids and groups, their quotients by relations, and words in them.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use semicat_core::description::Presentation;
use semicat_core::{Description, Word};

use super::term::Term;
use crate::error::{Result, quoted, refuse};
use crate::input::Allowance;
use crate::presentation::Words;

pub(super) const INFINITE: &str =
    "a free semigroup, monoid or group is infinite; divide it by some relations";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Variety {
    Semigroup,
    Monoid,
    Group,
}

/// In a group on n generators, the letter n + i is the inverse of the letter i.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Presented {
    pub variety: Variety,
    names: Vec<String>,
    relations: Vec<(Word, Word)>,
    /// The number of values in it, as [`Term::size`] counts them.
    pub size: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Spelt {
    pub parent: Arc<Presented>,
    pub letters: Word,
}

fn word(parent: &Arc<Presented>, letters: Word) -> Term {
    Term::Word(Box::new(Spelt { parent: parent.clone(), letters }))
}

pub(super) fn identity(parent: &Arc<Presented>) -> Result<Term> {
    if parent.variety == Variety::Semigroup {
        refuse!("a semigroup given by relations has no empty word");
    }
    Ok(word(parent, Word::new()))
}

pub(super) fn generators(parent: &Arc<Presented>) -> Vec<Term> {
    (0..parent.names.len() as u32).map(|letter| word(parent, vec![letter])).collect()
}

/// What generates it as a semigroup.
pub(super) fn all_generators(parent: &Arc<Presented>) -> Vec<Term> {
    let count = parent.names.len() as u32 * if parent.variety == Variety::Group { 2 } else { 1 };
    (0..count).map(|letter| word(parent, vec![letter])).chain(identity(parent).ok()).collect()
}

/// The generator that `F.2` or `F.name` picks.
pub(super) fn generator(parent: &Arc<Presented>, field: &str) -> Option<Term> {
    let place = match field.parse::<usize>() {
        Ok(number) => number.checked_sub(1).filter(|&place| place < parent.names.len()),
        Err(_) => parent.names.iter().position(|name| name == field),
    };
    Some(word(parent, vec![place? as u32]))
}

/// `FreeSemigroup` and its relatives, given names, or a number and perhaps a prefix.
pub(super) fn free(
    variety: Variety,
    arguments: &[Term],
    allowance: &mut Allowance,
) -> Result<Term> {
    let text = |term: &Term| match term {
        Term::Text(name) => Ok(name.clone()),
        _ => Err(term.is_not("the name of a generator")),
    };
    let names: Vec<String> = match arguments {
        [Term::Integer(count), prefix @ ..] if prefix.len() < 2 => {
            let usual = ["s", "m", "f"][variety as usize].to_owned();
            let prefix = prefix.first().map_or(Ok(usual), text)?;
            let values = usize::try_from(*count).unwrap_or(0);
            allowance.spend(values.saturating_mul(2 + prefix.len() / 32))?;
            (1..=*count).map(|number| format!("{prefix}{number}")).collect()
        }
        [names @ Term::List(_)] => names.each(text)?,
        _ => arguments.iter().map(text).collect::<Result<_>>()?,
    };
    if names.is_empty() || names.iter().collect::<HashSet<_>>().len() < names.len() {
        refuse!("the generators need distinct names, and there must be some");
    }
    let size = names.iter().map(|name| 1 + name.len() / 32).sum();
    Ok(Term::Presented(Arc::new(Presented { variety, names, relations: Vec::new(), size })))
}

/// `F / relations`. A group takes relators.
pub(super) fn quotient(parent: &Arc<Presented>, relations: &[Term]) -> Result<Term> {
    let letters = |term: &Term| match term {
        Term::Word(word) if word.parent == *parent => Ok(word.letters.clone()),
        _ => Err(term.is_not("a word in its generators")),
    };
    let mut quotient = Presented::clone(parent);
    for relation in relations {
        let (left, right) = match relation {
            _ if parent.variety == Variety::Group => (letters(relation)?, Word::new()),
            Term::List(sides) if sides.len() == 2 => (letters(&sides[0])?, letters(&sides[1])?),
            _ => return Err(relation.is_not("a pair of words")),
        };
        quotient.size += 1 + (left.len() + right.len()) / 8;
        quotient.relations.push((left, right));
    }
    Ok(Term::Presented(Arc::new(quotient)))
}

/// `ParseRelations(generators, "ab=ba, a^2=a")`.
pub(super) fn parse_relations(
    generators: &[Term],
    text: &str,
    allowance: &mut Allowance,
) -> Result<Term> {
    let Some(Term::Word(first)) = generators.first() else { refuse!("it needs free generators") };
    let parent = &first.parent;
    let letter = |term: &Term| match term {
        Term::Word(word) if word.parent == *parent && word.letters.len() == 1 => {
            Ok(word.letters[0])
        }
        _ => Err(term.is_not("a free generator")),
    };
    let letters = generators.iter().map(letter).collect::<Result<Vec<_>>>()?;
    let names = letters.iter().map(|&letter| parent.names.get(letter as usize).cloned());
    let names = names.collect::<Option<Vec<_>>>().unwrap_or_default();
    if names.is_empty() || names.iter().any(|name| name.len() != 1) {
        refuse!("each generator must be named by one letter");
    }
    let (mut words, mut pairs) = (Words::over(names), Vec::new());
    for relation in text.replace(' ', "").split(',').filter(|relation| !relation.is_empty()) {
        let mut sides = Vec::new();
        for side in relation.split('=') {
            let places = words.word(side)?;
            allowance.spend(places.len() + parent.size)?;
            if places.iter().any(|&place| place as usize >= letters.len()) {
                refuse!("{} has a letter that is no generator", quoted(relation));
            }
            if side.is_empty() || places.is_empty() && parent.variety == Variety::Semigroup {
                refuse!("a side of {} is empty", quoted(relation));
            }
            sides.push(word(parent, places.iter().map(|&at| letters[at as usize]).collect()));
        }
        if sides.len() < 2 {
            refuse!("{} has no `=`", quoted(relation));
        }
        pairs.extend(sides.windows(2).map(|pair| Term::List(pair.to_vec())));
    }
    Ok(Term::List(pairs))
}

impl Presented {
    pub fn is_free(&self) -> bool {
        self.relations.is_empty()
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn description(&self) -> Result<Description> {
        if self.is_free() {
            refuse!("{INFINITE}");
        }
        let (mut generators, mut relations) = (self.names.clone(), self.relations.clone());
        if self.variety == Variety::Group {
            let count = self.names.len() as u32;
            generators.extend(self.names.iter().map(|name| format!("{name}^-1")));
            let cancels = |letter| (vec![letter, (letter + count) % (2 * count)], Word::new());
            relations.extend((0..2 * count).map(cancels));
        }
        let monoid = self.variety != Variety::Semigroup;
        Ok(Description::Presentation(Presentation { generators, relations, monoid }))
    }

    /// A word in the generators of the variable `F`.
    fn spell(&self, letters: &[u32]) -> String {
        let count = self.names.len() as u32;
        let factor = |&letter: &u32| {
            format!("F.{}{}", letter % count + 1, if letter < count { "" } else { "^-1" })
        };
        let factors: Vec<String> = letters.iter().map(factor).collect();
        if factors.is_empty() { "One(F)".to_owned() } else { factors.join("*") }
    }
}

impl Spelt {
    pub fn times(&self, next: &Spelt) -> Result<Term> {
        if self.parent != next.parent {
            refuse!("the words are in different semigroups");
        }
        Ok(word(&self.parent, [self.letters.as_slice(), &next.letters].concat()))
    }

    pub fn power(&self, times: usize, is_inverted: bool) -> Result<Term> {
        let count = self.parent.names.len() as u32;
        let mut letters = self.letters.clone();
        if is_inverted {
            if self.parent.variety != Variety::Group {
                refuse!("only a word in a group has an inverse");
            }
            letters = letters.iter().rev().map(|letter| (letter + count) % (2 * count)).collect();
        }
        if times == 0 {
            identity(&self.parent)
        } else {
            Ok(word(&self.parent, letters.repeat(times)))
        }
    }
}

/// One expression, with `List` to bind the variable that the words need.
impl fmt::Display for Presented {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Term::List(self.names.iter().cloned().map(Term::Text).collect());
        let free = format!("Free{:?}( {names} )", self.variety);
        if self.is_free() {
            return f.write_str(&free);
        }
        let relation = |(left, right): &(Word, Word)| match self.variety {
            Variety::Group => self.spell(left),
            _ => format!("[ {}, {} ]", self.spell(left), self.spell(right)),
        };
        let relations: Vec<String> = self.relations.iter().map(relation).collect();
        write!(f, "List( [ {free} ], F -> F / [ {} ] )[1]", relations.join(", "))
    }
}

impl fmt::Display for Spelt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "List( [ {} ], F -> {} )[1]", self.parent, self.parent.spell(&self.letters))
    }
}
