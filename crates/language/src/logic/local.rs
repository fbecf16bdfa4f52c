//! The classes that the syntactic semigroup S decides, through the monoids eSe and the sets eSf.

use rustc_hash::FxHashMap;
use semicat_core::{Control, Element, Result, Word};

use super::{Definability, JFailure, Obstruction, failed_check};

const IDEMPOTENT: &str = "(e^w x e^w)^2 = e^w x e^w";
const COMMUTATIVE: &str = "e^w x e^w y e^w = e^w y e^w x e^w";
const KNAST: &str = "(e^w p f^w q e^w)^w (e^w r f^w t e^w)^w = \
                     (e^w p f^w q e^w)^w p f^w t (e^w r f^w t e^w)^w";

/// An idempotent e of S, and the elements that it fixes.
struct Corner {
    e: Element,
    /// eS.
    starting: Vec<Element>,
    /// Se.
    ending: Vec<Element>,
    /// eSe.
    monoid: Vec<Element>,
}

impl Definability<'_> {
    /// A word that is not empty, for an element of S.
    fn proper_word(&self, x: Element) -> Result<Word> {
        if Some(x) != self.stamp.identity() {
            return Ok(self.stamp.word(x));
        }
        let through = |y| Some((y, self.stamp.right_multiples(y).position(|ya| ya == x)?));
        let (y, letter) = (self.monoid.elements().find_map(through))
            .ok_or_else(|| failed_check("only the empty word gives the identity"))?;
        Ok([self.stamp.word(y), vec![letter as u32]].concat())
    }

    fn fails(
        &self,
        identity: &'static str,
        values: &[(&'static str, Element)],
        sides: [Element; 2],
        control: &Control,
    ) -> Result<Option<Obstruction>> {
        let words = values.iter().map(|&(variable, x)| Ok((variable, self.proper_word(x)?)));
        self.explain(identity, words.collect::<Result<_>>()?, sides, control).map(Some)
    }

    /// An idempotent from each regular D-class of S that has no other above it. Every eSe embeds in
    /// the monoid at one of these, so they are enough.
    fn top_idempotents(&self, semigroup: &[Element], control: &Control) -> Result<Vec<Element>> {
        let (green, order) = (self.green(), self.monoid.d_order(control)?);
        let (mut is_covered, mut tops) = (vec![false; green.d_classes().len()], Vec::new());
        for &d in order.top_down() {
            let own =
                green.idempotents_of(d).first().filter(|e| semigroup.binary_search(e).is_ok());
            tops.extend(own.filter(|_| !is_covered[d as usize]));
            if own.is_some() || is_covered[d as usize] {
                order.steps(d).iter().for_each(|&below| is_covered[below as usize] = true);
            }
        }
        Ok(tops)
    }

    fn corner(&self, e: Element, semigroup: &[Element], control: &Control) -> Result<Corner> {
        control.check()?;
        let (row, word) = (self.monoid.row(e), self.monoid.word(e));
        let fixed = |is_fixed: &dyn Fn(Element) -> bool| -> Vec<Element> {
            semigroup.iter().copied().filter(|&x| is_fixed(x)).collect()
        };
        let ending = fixed(&|x| self.monoid.right().follow(x, &word) == x);
        let monoid = ending.iter().copied().filter(|&x| row[x as usize] == x).collect();
        Ok(Corner { e, starting: fixed(&|x| row[x as usize] == x), ending, monoid })
    }

    /// Each eSe must be a semilattice, which is to say a J-trivial band.
    pub(super) fn local_testability_failure(
        &self,
        control: &Control,
    ) -> Result<Option<Obstruction>> {
        let (semigroup, times) = (self.language.semigroup(), |x, y| self.monoid.product(x, y));
        for e in self.top_idempotents(&semigroup, control)? {
            let local = self.corner(e, &semigroup, control)?.monoid;
            if let Some(&x) = local.iter().find(|&&x| !self.green().is_idempotent(x)) {
                return self.fails(IDEMPOTENT, &[("e", e), ("x", x)], [times(x, x), x], control);
            }
            if let Some(JFailure::Right { x, y, xy } | JFailure::Left { x, y, xy }) =
                self.j_failure(&local)?
            {
                let values = [("e", e), ("x", x), ("y", y)];
                return self.fails(COMMUTATIVE, &values, [xy, times(y, x)], control);
            }
        }
        Ok(None)
    }

    /// Knast's identity, with O(|E|²) products for each pair of top idempotents e and f.
    ///
    /// For e = f it says that eSe is J-trivial. Given that, it says gh = pt, for idempotents g and
    /// h of eSe, the only p in eSf with p R g, and the only t in fSe with t L h.
    pub(super) fn dot_depth_failure(&self, control: &Control) -> Result<Option<Obstruction>> {
        let (semigroup, times) = (self.language.semigroup(), |x, y| self.monoid.product(x, y));
        let (green, mut pacer) = (self.green(), control.pacer());
        let fails = |values: [Element; 6], sides| {
            let values: Vec<_> = ["e", "f", "p", "q", "r", "t"].into_iter().zip(values).collect();
            self.fails(KNAST, &values, sides, control)
        };
        let (mut corners, mut bytes) = (Vec::new(), 0);
        for e in self.top_idempotents(&semigroup, control)? {
            let mut corner = self.corner(e, &semigroup, control)?;
            match self.j_failure(&corner.monoid)? {
                Some(JFailure::Right { x, y, xy }) => return fails([e, e, x, y, e, e], [xy, x]),
                Some(JFailure::Left { x, y, xy }) => return fails([e, e, e, e, x, y], [xy, y]),
                None => {}
            }
            for part in [&mut corner.starting, &mut corner.ending, &mut corner.monoid] {
                part.retain(|&x| green.shape(x).is_regular());
                part.shrink_to_fit();
                bytes += size_of_val(&part[..]);
            }
            control.check_memory(bytes, "Knast's identity")?;
            corners.push(corner);
        }
        for at_e in &corners {
            let by_class = |class: &dyn Fn(Element) -> u32| -> FxHashMap<u32, Element> {
                at_e.monoid.iter().map(|&g| (class(g), g)).collect()
            };
            let (in_row, in_column) =
                (by_class(&|g| green.r_class(g)), by_class(&|h| green.l_class(h)));
            for at_f in corners.iter().filter(|at_f| at_f.e != at_e.e) {
                pacer.step(at_f.ending.len() + at_f.starting.len())?;
                let with_g = |&p: &Element| Some((*in_row.get(&green.r_class(p))?, p));
                let with_h = |&t: &Element| Some((*in_column.get(&green.l_class(t))?, t));
                let backs: Vec<_> = at_f.starting.iter().filter_map(with_h).collect();
                for (g, p) in at_f.ending.iter().filter_map(with_g) {
                    pacer.step(16 * backs.len())?;
                    let differs = |&&(h, t): &&(Element, Element)| times(g, h) != times(p, t);
                    let Some(&(h, t)) = backs.iter().find(differs) else { continue };
                    let q = semigroup.iter().find(|&&q| times(p, q) == g);
                    let r = semigroup.iter().find(|&&r| times(r, t) == h);
                    let (&q, &r) =
                        q.zip(r).ok_or_else(|| failed_check("Green's relations in S"))?;
                    return fails([at_e.e, at_f.e, p, q, r, t], [times(g, h), times(p, t)]);
                }
            }
        }
        Ok(None)
    }
}
