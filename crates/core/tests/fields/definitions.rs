//! The further fields by brute force, straight from their definitions.

use std::collections::BTreeSet;

use semicat_core::fields::FieldValue;
use semicat_core::{Structure, Table};

/// An element, or `None` for an undefined product.
type Value = Option<usize>;
type Set = BTreeSet<usize>;
/// The class of each element.
type Relation = Vec<Set>;

pub struct Plain {
    n: usize,
    table: Table,
    idempotents: Vec<usize>,
    /// S¹xS¹ for each x.
    ideals: Vec<Set>,
    r: Relation,
    l: Relation,
    r_star: Relation,
    l_star: Relation,
}

fn kernel<T: PartialEq>(labels: &[T]) -> Relation {
    labels.iter().map(|own| (0..labels.len()).filter(|&y| labels[y] == *own).collect()).collect()
}

fn count<T: Ord>(items: impl IntoIterator<Item = T>) -> usize {
    BTreeSet::from_iter(items).len()
}

/// The least set that holds x and, with each y, all of `step(y)`.
fn closure(x: usize, step: impl Fn(usize) -> Set) -> Set {
    let (mut set, mut pending) = (Set::from([x]), vec![x]);
    while let Some(y) = pending.pop() {
        pending.extend(step(y).into_iter().filter(|&z| set.insert(z)));
    }
    set
}

impl Plain {
    pub fn new(structure: &Structure) -> Plain {
        let (n, table) = (structure.order(), structure.to_table().unwrap());
        let times = |x: usize, y: usize| table.get(x as u32, y as u32).map(|it| it as usize);
        let opposite = |x: usize, y: usize| times(y, x);
        let multiples = |times: &dyn Fn(usize, usize) -> Value| -> Vec<Set> {
            (0..n).map(|x| (0..n).filter_map(|y| times(x, y)).chain([x]).collect()).collect()
        };
        // Which of the xa are equal, for x in S¹, and which are undefined.
        let starred = |times: &dyn Fn(usize, usize) -> Value| {
            let products = |a| Vec::from_iter((0..n).map(|x| times(x, a)).chain([Some(a), None]));
            let equalities = |all: Vec<Value>| {
                Vec::from_iter(all.iter().flat_map(|xa| all.iter().map(move |ya| xa == ya)))
            };
            kernel(&Vec::from_iter((0..n).map(products).map(equalities)))
        };
        let (right, left) = (multiples(&times), multiples(&opposite));
        Plain {
            n,
            idempotents: (0..n).filter(|&x| times(x, x) == Some(x)).collect(),
            ideals: (0..n).map(|x| closure(x, |y| &right[y] | &left[y])).collect(),
            r: kernel(&right),
            l: kernel(&left),
            r_star: starred(&times),
            l_star: starred(&opposite),
            table: table.clone(),
        }
    }

    fn of(&self, word: &[usize]) -> Value {
        let times = |x: u32, &y: &usize| self.table.get(x, y as u32);
        word[1..].iter().try_fold(word[0] as u32, times).map(|it| it as usize)
    }

    fn all(&self, test: impl Fn(usize) -> bool) -> bool {
        (0..self.n).all(test)
    }

    fn any(&self, test: impl Fn(usize) -> bool) -> bool {
        (0..self.n).any(test)
    }

    fn pairs(&self, test: impl Fn(usize, usize) -> bool) -> bool {
        self.all(|x| self.all(|y| test(x, y)))
    }

    fn all_e(&self, test: impl Fn(usize) -> bool) -> bool {
        self.idempotents.iter().copied().all(test)
    }

    fn is_e(&self, x: Value) -> bool {
        x.is_some_and(|x| self.of(&[x, x]) == Some(x))
    }

    fn h(&self, x: Value) -> Option<Set> {
        x.map(|x| &self.r[x] & &self.l[x])
    }

    fn zero(&self) -> Value {
        (0..self.n)
            .find(|&z| self.all(|x| self.of(&[z, x]) == Some(z) && self.of(&[x, z]) == Some(z)))
    }

    /// The elements of `set` that are invertible there. Empty unless it has an identity.
    fn units(&self, set: &Set) -> Set {
        let gives = |x, y, z| self.of(&[x, y]) == Some(z) && self.of(&[y, x]) == Some(z);
        let identity = set.iter().find(|&&e| set.iter().all(|&x| gives(e, x, x)));
        let is_unit = |&x: &usize| identity.is_some_and(|&e| set.iter().any(|&y| gives(x, y, e)));
        set.iter().copied().filter(is_unit).collect()
    }

    /// Whether each element of `set` has exactly one inverse there.
    fn is_inverse(&self, set: &Set) -> bool {
        let is_pair = |x, y| self.of(&[x, y, x]) == Some(x) && self.of(&[y, x, y]) == Some(y);
        set.iter().all(|&x| set.iter().filter(|&&y| is_pair(x, y)).count() == 1)
    }

    fn idempotent_in(&self, class: &Set) -> Value {
        class.iter().copied().find(|&e| self.is_e(Some(e)))
    }

    fn power(&self, x: usize, exponent: usize) -> Value {
        self.of(&vec![x; exponent])
    }

    fn is(&self, name: &str) -> bool {
        self.truth(name).unwrap()
    }

    fn truth(&self, name: &str) -> Option<bool> {
        let (n, of) = (self.n, |word: &[usize]| self.of(word));
        let everything: Set = (0..n).collect();
        let nonzero = || self.zero().map(|zero| &everything - &Set::from([zero]));
        let has_idempotents =
            |classes: &Relation| self.all(|x| self.idempotent_in(&classes[x]).is_some());
        let is_ample = |classes: &Relation, of: &dyn Fn(usize, usize) -> Value| {
            let plus = |x: usize| self.idempotent_in(&classes[x]).unwrap();
            let holds = |x, e| of(x, e).is_none_or(|xe| of(plus(xe), x) == Some(xe));
            has_idempotents(classes)
                && self.is("commuting_idempotents")
                && self.all(|x| self.all_e(|e| holds(x, e)))
        };
        Some(match name {
            "surjective" => self.all(|z| self.any(|x| self.any(|y| of(&[x, y]) == Some(z)))),
            "left_simple" => self.l[0].len() == n,
            "right_simple" => self.r[0].len() == n,
            "left_zero" => self.pairs(|x, y| of(&[x, y]) == Some(x)),
            "right_zero" => self.pairs(|x, y| of(&[x, y]) == Some(y)),
            "zero_semigroup" => self.pairs(|x, y| of(&[x, y]) == of(&[0, 0])),
            "rectangular_band" => self.pairs(|x, y| of(&[x, y, x]) == Some(x)),
            "rectangular_group" => count(&self.ideals) == 1 && self.is("orthodox_semigroupoid"),
            "zero_group" => {
                self.is("adjoined_zero") && nonzero().is_some_and(|rest| self.units(&rest) == rest)
            }
            "adjoined_zero" => nonzero().is_some_and(|rest| {
                let is_closed = |x| rest.iter().all(|&y| of(&[x, y]) != self.zero());
                !rest.is_empty() && rest.iter().copied().all(is_closed)
            }),
            "brandt" => {
                nonzero().is_some_and(|rest| rest.iter().all(|&x| self.ideals[x].len() == n))
                    && !self.is("zero_semigroup")
                    && self.is("inverse_semigroupoid")
            }
            "unit_regular" => {
                let units = self.units(&everything);
                self.all(|x| units.iter().any(|&u| of(&[x, u, x]) == Some(x)))
            }
            "e_unitary" => self.all(|x| {
                self.is_e(Some(x))
                    || self.all_e(|e| !self.is_e(of(&[e, x])) && !self.is_e(of(&[x, e])))
            }),
            "f_inverse" => {
                let is_below = |x, y| !self.all_e(|e| of(&[e, y]) != Some(x));
                let are_related = |x, y| !self.all_e(|e| of(&[e, x]) != of(&[e, y]));
                let is_greatest = |m| self.all(|y| !are_related(m, y) || is_below(y, m));
                self.is("inverse_semigroupoid")
                    && self.all(|x| self.any(|m| are_related(x, m) && is_greatest(m)))
            }
            "factorisable" => {
                let units = self.units(&everything);
                let products =
                    self.idempotents.iter().flat_map(|&e| units.iter().map(move |&u| of(&[e, u])));
                self.is("inverse_semigroupoid") && count(products) == n
            }
            "e_solid" => self.all_e(|f| {
                let meet =
                    |e: usize, g: usize| self.idempotent_in(&(&self.r[e] & &self.l[g])).is_some();
                self.all_e(|e| {
                    !self.l[f].contains(&e) || self.all_e(|g| !self.r[f].contains(&g) || meet(e, g))
                })
            }),
            "commuting_idempotents" => self.all_e(|e| self.all_e(|f| of(&[e, f]) == of(&[f, e]))),
            "closed_idempotents" => {
                self.all_e(|e| self.all_e(|f| of(&[e, f, e, f]) == of(&[e, f])))
            }
            "central_idempotents" => self.all_e(|e| self.all(|x| of(&[e, x]) == of(&[x, e]))),
            "cryptic" => self.all(|x| {
                let agree = |y, s| {
                    self.h(of(&[x, s])) == self.h(of(&[y, s]))
                        && self.h(of(&[s, x])) == self.h(of(&[s, y]))
                };
                self.h(Some(x)).unwrap().into_iter().all(|y| y >= x || self.all(|s| agree(y, s)))
            }),
            "left_reductive" => {
                self.pairs(|a, b| a == b || self.any(|x| of(&[x, a]) != of(&[x, b])))
            }
            "right_reductive" => {
                self.pairs(|a, b| a == b || self.any(|x| of(&[a, x]) != of(&[b, x])))
            }
            "abundant" => has_idempotents(&self.r_star) && has_idempotents(&self.l_star),
            "adequate" => self.is("abundant") && self.is("commuting_idempotents"),
            "left_ample" => is_ample(&self.r_star, &|x, y| of(&[x, y])),
            "right_ample" => is_ample(&self.l_star, &|x, y| of(&[y, x])),
            "ample" => self.is("left_ample") && self.is("right_ample"),
            "archimedean" => self
                .pairs(|x, y| (1..=n).any(|k| self.ideals[y].contains(&self.power(x, k).unwrap()))),
            "medial" => self.pairs(|x, y| {
                of(&[x, y]) == of(&[y, x])
                    || self.pairs(|w, z| of(&[w, x, y, z]) == of(&[w, y, x, z]))
            }),
            "locally_trivial" => {
                self.all_e(|e| self.all(|x| of(&[e, x, e]).is_none_or(|it| it == e)))
            }
            "locally_inverse" => {
                let local = |e| (0..n).filter_map(|x| of(&[e, x, e])).collect();
                self.is("regular_semigroupoid") && self.all_e(|e| self.is_inverse(&local(e)))
            }
            "regular_semigroupoid" => self.all(|x| self.any(|y| of(&[x, y, x]) == Some(x))),
            "inverse_semigroupoid" => self.is_inverse(&everything),
            "orthodox_semigroupoid" => {
                self.is("regular_semigroupoid") && self.is("closed_idempotents")
            }
            "block_group_semigroupoid" => self.all_e(|e| {
                self.all_e(|f| e == f || !self.r[e].contains(&f) && !self.l[e].contains(&f))
            }),
            "aperiodic_semigroupoid" => self.all(|x| self.power(x, n + 1) == self.power(x, n + 2)),
            "r_trivial_semigroupoid" => count(&self.r) == n,
            "l_trivial_semigroupoid" => count(&self.l) == n,
            "j_trivial_semigroupoid" => count(&self.ideals) == n,
            _ => return None,
        })
    }

    fn number(&self, name: &str) -> Option<usize> {
        let n = self.n;
        let is_below =
            |x: usize, y: usize| self.ideals[y].contains(&x) && !self.ideals[x].contains(&y);
        let starred = |x: usize| &self.r_star[x] | &self.l_star[x];
        let loops = || (0..n).filter(|&x| self.power(x, 2).is_some());
        Some(match name {
            "d_chain_length" => {
                let lower = |set: &Set| {
                    Some((0..n).filter(|&x| set.iter().any(|&y| is_below(x, y))).collect())
                };
                std::iter::successors(Some((0..n).collect()), lower)
                    .position(|set| set.is_empty())?
                    - 1
            }
            "maximal_d_classes" => {
                count((0..n).filter(|&x| !self.any(|y| is_below(x, y))).map(|x| &self.ideals[x]))
            }
            "annihilators" => {
                let kills = |x, y| self.of(&[x, y]) == self.zero();
                (0..n).filter(|&x| self.all(|y| kills(x, y) && kills(y, x))).count()
            }
            "r_star_classes" => count(&self.r_star),
            "l_star_classes" => count(&self.l_star),
            "h_star_classes" => count(self.r_star.iter().zip(&self.l_star)),
            "d_star_classes" => count((0..n).map(|x| closure(x, starred))),
            "j_star_classes" => {
                count((0..n).map(|x| closure(x, |y| &starred(y) | &self.ideals[y])))
            }
            "index" => (1..).find(|&i| {
                loops().all(|x| (1..=n).any(|p| self.power(x, i + p) == self.power(x, i)))
            })?,
            "period" => {
                (1..).find(|&p| loops().all(|x| self.power(x, n + p) == self.power(x, n)))?
            }
            _ => return None,
        })
    }

    /// `None` for a field that is not defined here.
    pub fn value(&self, name: &str) -> Option<FieldValue> {
        let number = || self.number(name).map(|number| FieldValue::Number(number as u64));
        self.truth(name).map(FieldValue::Bool).or_else(number)
    }
}
