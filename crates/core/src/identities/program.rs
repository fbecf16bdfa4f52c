//! An identity as a straight-line program, in which equal subterms are computed once.

use rustc_hash::FxHashMap;

use super::syntax::{Exponent, Term};

/// One value, from those of earlier steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    Variable,
    One,
    Zero,
    Product(usize, usize),
    Omega(usize),
    OmegaMinusOne(usize),
}

impl Step {
    pub(crate) fn operands(self) -> impl Iterator<Item = usize> {
        match self {
            Step::Variable | Step::One | Step::Zero => [None, None],
            Step::Product(x, y) => [Some(x), Some(y)],
            Step::Omega(x) | Step::OmegaMinusOne(x) => [Some(x), None],
        }
        .into_iter()
        .flatten()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Program {
    /// The variables come first.
    pub steps: Vec<Step>,
    pub variables: usize,
    /// The step that gives each side.
    pub sides: Vec<usize>,
    pub uses_one: bool,
    pub uses_zero: bool,
    pub uses_omega: bool,
    /// Whether each side is 0 or has at least three factors, and none mentions 1.
    pub only_long_products: bool,
}

impl Program {
    pub(crate) fn compile(sides: &[Term], variables: usize) -> Program {
        let mut compiler = Compiler::new(variables);
        let sides: Vec<usize> = sides.iter().map(|side| compiler.term(side)).collect();
        let steps = compiler.steps;
        let mut factors: Vec<u8> = Vec::new();
        for step in &steps {
            factors.push(match *step {
                Step::Variable | Step::One => 1,
                Step::Product(x, y) => (factors[x] + factors[y]).min(3),
                Step::Zero | Step::Omega(_) | Step::OmegaMinusOne(_) => 3,
            });
        }
        let uses_one = steps.contains(&Step::One);
        Program {
            only_long_products: !uses_one && sides.iter().all(|&side| factors[side] == 3),
            variables,
            sides,
            uses_one,
            uses_zero: steps.contains(&Step::Zero),
            uses_omega: steps.iter().any(|s| matches!(s, Step::Omega(_) | Step::OmegaMinusOne(_))),
            steps,
        }
    }
}

pub(crate) struct Compiler {
    pub steps: Vec<Step>,
    known: FxHashMap<Step, usize>,
}

impl Compiler {
    pub(crate) fn new(variables: usize) -> Compiler {
        Compiler { steps: vec![Step::Variable; variables], known: FxHashMap::default() }
    }

    fn emit(&mut self, step: Step) -> usize {
        *self.known.entry(step).or_insert_with(|| {
            self.steps.push(step);
            self.steps.len() - 1
        })
    }

    /// The step that gives the value of `term`.
    pub(crate) fn term(&mut self, term: &Term) -> usize {
        match term {
            Term::Variable(variable) => *variable as usize,
            Term::One => self.emit(Step::One),
            Term::Zero => self.emit(Step::Zero),
            Term::Product(factors) => {
                let first = self.term(&factors[0]);
                factors[1..].iter().fold(first, |product, factor| {
                    let factor = self.term(factor);
                    self.emit(Step::Product(product, factor))
                })
            }
            Term::Power(base, exponent) => {
                let base = self.term(base);
                match *exponent {
                    Exponent::Integer(0) => self.emit(Step::One),
                    Exponent::Integer(times) => self.power(base, times.into()),
                    Exponent::OmegaPlus(0) => self.emit(Step::Omega(base)),
                    Exponent::OmegaPlus(offset @ 1..) => {
                        let omega = self.emit(Step::Omega(base));
                        let rest = self.power(base, offset.unsigned_abs());
                        self.emit(Step::Product(omega, rest))
                    }
                    Exponent::OmegaPlus(offset) => {
                        let inverse = self.emit(Step::OmegaMinusOne(base));
                        self.power(inverse, offset.unsigned_abs())
                    }
                }
            }
        }
    }

    /// A positive power, by repeated squaring.
    fn power(&mut self, base: usize, times: u64) -> usize {
        if times == 1 {
            return base;
        }
        let root = self.power(base, times / 2);
        let square = self.emit(Step::Product(root, root));
        if times % 2 == 1 { self.emit(Step::Product(square, base)) } else { square }
    }
}
