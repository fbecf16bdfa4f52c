//! Sentences, against an evaluator that follows the definitions and shares no code with them.

use std::collections::HashMap;
use std::time::Duration;

use fastrand::Rng;
use semicat_core::identities::Identity;
use semicat_core::sentences::{Sentence, Verdict};
use semicat_core::{Control, Error, SmallTable, Structure, Table};

type Rows = Vec<Vec<usize>>;
type Values = HashMap<char, usize>;

const LETTERS: [char; 4] = ['x', 'y', 'z', 'e'];
const RELATIONS: [&str; 14] =
    ["=", "!=", "R", "L", "H", "D", "J", "<=_R", "<=_L", "<=_J", "<=_H", "<_J", ">=_R", ">_H"];

/// A factor is a letter, 0 or 1, and may be raised to ω.
type Term = Vec<(char, bool)>;

enum Formula {
    Atom(Term, &'static str, Term),
    Not(Box<Formula>),
    Binary(Box<Formula>, &'static str, Box<Formula>),
    Quantified { all: bool, letter: char, idempotent: bool, body: Box<Formula> },
}

fn random(rng: &mut Rng, depth: u32, letters: &[char], plain: bool) -> Formula {
    let inner = |rng: &mut Rng| Box::new(random(rng, depth - 1, letters, plain));
    let term = |rng: &mut Rng| -> Term {
        let factor = |rng: &mut Rng| match rng.u8(..if plain { 50 } else { 56 }) {
            55 => (['0', '1'][rng.usize(..2)], false),
            roll => (letters[rng.usize(..letters.len())], roll >= 50),
        };
        (0..rng.usize(1..4)).map(|_| factor(rng)).collect()
    };
    match if depth == 0 { 0 } else { rng.u8(..12) } {
        0 => {
            let choice = if plain || rng.bool() { 2 } else { RELATIONS.len() };
            Formula::Atom(term(rng), RELATIONS[rng.usize(..choice)], term(rng))
        }
        1 => Formula::Not(inner(rng)),
        2..7 => {
            let word = ["and", "or", "implies", "implies", "iff"][rng.usize(..5)];
            Formula::Binary(inner(rng), word, inner(rng))
        }
        _ => Formula::Quantified {
            all: rng.bool(),
            letter: letters[rng.usize(..letters.len())],
            idempotent: rng.u8(..4) == 0,
            body: inner(rng),
        },
    }
}

impl Formula {
    fn text(&self) -> String {
        let term = |term: &Term| {
            let factor =
                |&(c, omega): &(char, bool)| format!("{c}{}", if omega { "^w" } else { "" });
            term.iter().map(factor).collect::<Vec<_>>().join("*")
        };
        match self {
            Formula::Atom(u, relation, v) => format!("{} {relation} {}", term(u), term(v)),
            Formula::Not(inner) => format!("not ({})", inner.text()),
            Formula::Binary(a, word, b) => format!("({}) {word} ({})", a.text(), b.text()),
            Formula::Quantified { all, letter, idempotent, body } => {
                let (word, range) =
                    (if *all { "∀" } else { "∃" }, if *idempotent { " in E" } else { "" });
                format!("{word}{letter}{range}: {}", body.text())
            }
        }
    }

    fn is_free(&self, c: char) -> bool {
        match self {
            Formula::Atom(u, _, v) => u.iter().chain(v).any(|factor| factor.0 == c),
            Formula::Not(inner) => inner.is_free(c),
            Formula::Binary(a, _, b) => a.is_free(c) || b.is_free(c),
            Formula::Quantified { letter, body, .. } => *letter != c && body.is_free(c),
        }
    }

    fn truth(&self, t: &Rows, values: &Values) -> bool {
        let value = |term: &Term| {
            let factor = |&(c, omega): &(char, bool)| {
                let mut powers =
                    std::iter::successors(Some(values[&c]), |&p| Some(t[p][values[&c]]));
                powers.find(|&p| !omega || t[p][p] == p).unwrap()
            };
            term.iter().map(factor).reduce(|a, b| t[a][b]).unwrap()
        };
        match self {
            Formula::Atom(u, relation, v) => related(t, value(u), relation, value(v)),
            Formula::Not(inner) => !inner.truth(t, values),
            Formula::Binary(a, word, b) => match (a.truth(t, values), *word) {
                (a, "and") => a && b.truth(t, values),
                (a, "or") => a || b.truth(t, values),
                (a, "implies") => !a || b.truth(t, values),
                (a, _) => a == b.truth(t, values),
            },
            Formula::Quantified { all, letter, idempotent, body } => {
                let mut range = (0..t.len()).filter(|&x| !idempotent || t[x][x] == x);
                let at = |x| body.truth(t, &with(values, *letter, x));
                if *all { range.all(at) } else { range.any(at) }
            }
        }
    }

    /// With free variables universal, and false without a constant that it mentions.
    fn holds(&self, t: &Rows, values: &Values) -> bool {
        let all = || 0..t.len();
        let acts = |c: usize, x: usize, result: usize| t[c][x] == result && t[x][c] == result;
        let open = |c: &char| self.is_free(*c) && !values.contains_key(c);
        let at = |c, x| self.holds(t, &with(values, c, x));
        match ['0', '1'].into_iter().chain(LETTERS).find(open) {
            None => self.truth(t, values),
            Some('0') => all().any(|c| all().all(|x| acts(c, x, c)) && at('0', c)),
            Some('1') => all().any(|c| all().all(|x| acts(c, x, x)) && at('1', c)),
            Some(c) => all().all(|x| at(c, x)),
        }
    }
}

fn with(values: &Values, letter: char, value: usize) -> Values {
    values.clone().into_iter().chain([(letter, value)]).collect()
}

fn related(t: &Rows, a: usize, relation: &str, b: usize) -> bool {
    let any = |test: &dyn Fn(usize) -> bool| (0..t.len()).any(test);
    let is = |a, relation: &str, b| related(t, a, relation, b);
    let at_most = |a, b| is(a, &format!("<=_{}", &relation[relation.len() - 1..]), b);
    match relation {
        "=" => a == b,
        "!=" => a != b,
        "<=_R" => a == b || any(&|s| t[b][s] == a),
        "<=_L" => a == b || any(&|s| t[s][b] == a),
        "<=_J" => is(a, "<=_R", b) || any(&|s| is(a, "<=_R", t[s][b])),
        "<=_H" => is(a, "<=_R", b) && is(a, "<=_L", b),
        "<_J" => at_most(a, b) && !at_most(b, a),
        ">_H" => at_most(b, a) && !at_most(a, b),
        ">=_R" => at_most(b, a),
        "D" => any(&|c| is(a, "R", c) && is(c, "L", b)),
        _ => at_most(a, b) && at_most(b, a),
    }
}

/// A semigroup of random maps on four points, of exactly this order.
fn semigroup(rng: &mut Rng, order: usize) -> Rows {
    let compose = |f: [usize; 4], g: [usize; 4]| f.map(|x| g[x]);
    loop {
        let mut maps: Vec<[usize; 4]> = Vec::new();
        let mut pending: Vec<_> =
            (0..rng.usize(1..4)).map(|_| [0; 4].map(|_| rng.usize(..4))).collect();
        while let Some(f) = pending.pop().filter(|_| maps.len() <= order) {
            if !maps.contains(&f) {
                maps.push(f);
                pending.extend(maps.iter().flat_map(|&g| [compose(f, g), compose(g, f)]));
            }
        }
        if maps.len() == order {
            let place = |f| maps.iter().position(|&g| g == f).unwrap();
            return maps
                .iter()
                .map(|&f| maps.iter().map(|&g| place(compose(f, g))).collect())
                .collect();
        }
    }
}

fn structure(t: &Rows) -> Structure {
    let table = Table::new(t.len(), t.iter().flatten().map(|&x| x as u16).collect()).unwrap();
    Structure::from_table(&table, &Control::default()).unwrap()
}

fn modulo(n: usize) -> Rows {
    (0..n).map(|a| (0..n).map(|b| a * b % n).collect()).collect()
}

#[test]
fn random_sentences_agree_with_the_definitions() {
    let (mut rng, control) = (Rng::with_seed(18), Control::default());
    let orders = [1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 7, 8, 9, 11, 15, 17];
    let mut tables: Vec<Rows> = orders.map(|order| semigroup(&mut rng, order)).into();
    tables.extend([4, 6, 8, 10].map(modulo));
    let (mut outcomes, mut explained) = ([0; 2], 0);
    for round in 0..2200 {
        let t = &tables[round % tables.len()];
        let (letters, depth) = if t.len() <= 5 { (4, 4) } else { (3 - t.len() / 15, 3) };
        let formula = random(&mut rng, depth, &LETTERS[..letters], round % 7 == 0);
        let (text, s) = (formula.text(), structure(t));
        let (sentence, expected) =
            (Sentence::parse(&text).unwrap(), formula.holds(t, &Values::new()));
        outcomes[usize::from(expected)] += 1;
        assert_eq!(sentence.holds(&s, &control), Ok(expected), "{text} in {t:?}");
        let verdict = sentence.verdict(&s, &control).unwrap();
        assert_eq!(matches!(verdict, Verdict::Holds(_)), expected, "{text} in {t:?}");
        let again = Sentence::parse(&sentence.to_string()).unwrap();
        assert_eq!((&again, again.key()), (&sentence, sentence.key()), "{text}");
        let parts = sentence.conjuncts();
        assert_eq!(parts.iter().all(|it| it.holds(&s, &control).unwrap()), expected, "{text}");

        let (Verdict::Holds(found) | Verdict::Fails(found)) = verdict else { continue };
        let value = |c: char| found.iter().find(|it| it.0 == c.to_string()).unwrap().1 as usize;
        let free: Vec<char> = LETTERS.into_iter().filter(|&c| formula.is_free(c)).collect();
        if !expected && !free.is_empty() && sentence.as_identity().is_none() {
            assert!(!formula.holds(t, &free.iter().map(|&c| (c, value(c))).collect()), "{text}");
        } else if let Formula::Quantified { all: false, letter, idempotent, body } = &formula
            && expected
            && free.is_empty()
        {
            let x = value(*letter);
            assert!(
                body.holds(t, &[(*letter, x)].into()) && (!idempotent || t[x][x] == x),
                "{text}"
            );
            explained += 1;
        }
    }
    assert!(
        outcomes.iter().all(|&count| count > 500) && explained > 10,
        "{outcomes:?} {explained}"
    );
}

#[test]
fn clauses_follow_from_their_sentence() {
    let mut rng = Rng::with_seed(19);
    let tables: Vec<Rows> = [2, 2, 3, 3, 3, 4].map(|order| semigroup(&mut rng, order)).into();
    let mut checked = 0;
    for round in 0..1500 {
        let (t, formula) = (&tables[round % 6], random(&mut rng, 3, &LETTERS[..3], true));
        let clauses = Sentence::parse(&formula.text()).unwrap().clauses();
        for clause in clauses.iter().filter(|_| formula.holds(t, &Values::new())) {
            for _ in 0..40 {
                let values: Vec<usize> = (0..12).map(|_| rng.usize(..t.len())).collect();
                let of = |word: &Vec<u32>| {
                    word.iter().map(|&x| values[x as usize]).reduce(|a, b| t[a][b])
                };
                let holds =
                    clause.iter().any(|it| (of(&it.sides[0]) == of(&it.sides[1])) == it.equal);
                assert!(holds, "{}: {clause:?}", formula.text());
            }
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn spellings_have_one_normal_form() {
    for (text, normal) in [
        ("∀x∃y (xyx = x ∧ xy = yx)", "forall x exists y: xyx = x and xy = yx"),
        ("for all x, there exists y such that xyx = x", "forall x exists y: xyx = x"),
        ("forall idempotent e f: ef = fe", "forall e, f in E: ef = fe"),
        ("∀ e ∈ E(S), x ∈ S. ex ≤_{J} xe", "forall e in E forall x: ex <=_J xe"),
        (
            "¬x=y ∨ x≠y ∧ y=z → x=z <-> z=x",
            "not (x = y) or x != y and y = z implies x = z iff z = x",
        ),
        ("x = y and exists z: z = x or z = y", "x = y and (exists z: z = x or z = y)"),
        ("((xy)(xy) = x) => x R y L z", "xyxy = x implies x R y and y L z"),
        ("forall a, b: (ab = ba)", "ab = ba"),
        ("o*r = i*n OR x1 = x2", "o*r = i*n or x_1 = x_2"),
    ] {
        assert_eq!(Sentence::parse(text).unwrap().to_string(), normal);
        assert_eq!(Sentence::parse(normal).unwrap().to_string(), normal);
    }
    let key = |text| Sentence::parse(text).unwrap().key();
    assert_eq!(key("ab = ac -> b = c"), key("forall x, y, z: xy != xz or y = z"));
    assert_ne!(key("ab = ac -> b = c"), key("ba = ca -> b = c"));
}

#[test]
fn an_identity_keeps_its_meaning() {
    for text in ["xRy = yRx", "X R Y = Y R X", "x = y = z", "xE = Ex", "x^w <= 1", "xy <=R x"] {
        let identity = Identity::parse_ordered(text).unwrap();
        assert_eq!(Sentence::parse_ordered(text).unwrap().as_identity(), Some(&identity));
    }
    for text in ["x^ = x", "x <= 1", "xy", ""] {
        assert_eq!(Sentence::parse(text).unwrap_err(), Identity::parse(text).unwrap_err());
    }
}

#[test]
fn faults_are_named() {
    let many = |count| (0..count).map(|i| format!("x_{i} = y")).collect::<Vec<_>>().join(" or ");
    for (text, part) in [
        ("xy = yx and", "nothing follows `and`"),
        ("xy = yx AND or x = y", "found `or`"),
        ("xy = yx for all x, y", "goes before"),
        ("x = y iff y = z iff z = x", "ambiguous"),
        ("∃x (xx = x) → xy = y", "how far"),
        ("forall xy: xy = yx", "one letter"),
        ("exists x x = x", "`:`"),
        ("exists s in S^1: xs = y", "adjoined"),
        ("xRy implies x = y", "between spaces"),
        ("x <= y implies x = y", "preorders"),
        ("x <=_D y", "write J"),
        ("if xy = x then y = x or y != y", "A implies B"),
        ("x0 = 0 or x = y", "ambiguous"),
        ("x is regular or x = y", "a sentence"),
        ("(x = y or x = z", "`)`"),
        (&many(100), "100 variables"),
        (&format!("{}x = y", "not ".repeat(41)), "40 deep"),
        (&format!("{}x != y", "(".repeat(5000)), "40 deep"),
        (&"x = y -> ".repeat(5000), "40 deep"),
    ] {
        let message = Sentence::parse(text).unwrap_err().message;
        assert!(message.contains(part), "{text}: {message}");
    }
    let deepest = Sentence::parse(&format!("{}x = y", "not ".repeat(40))).unwrap();
    assert_eq!(Sentence::parse(&deepest.to_string()).unwrap(), deepest);
    // Too long for the registers.
    let long = Sentence::parse(&many(99)).unwrap();
    let holds = |n| long.holds_in_small(&SmallTable::from_fn(n, |a, _| a).unwrap());
    assert!(holds(1) && !holds(2));
}

#[test]
fn doubtful_text_is_warned_of() {
    for (text, part) in [
        ("not xy = yx", Some("exists x, y")),
        ("x = y -> y = z -> x = z", Some("brackets")),
        ("exists x, y, z: x != y != z", Some("neighbours")),
        ("(exists y: xy = x) and yy = y", Some("outside")),
        ("exists z: xy = yx", Some("binds nothing")),
        ("xx = 0 implies x = 0", Some("no zero")),
        ("exists x: x != 1", Some("no identity")),
        ("xy <=R x", Some("<=_R")),
        ("forall x exists y: xy = 1", None),
        ("forall x: xx != x", None),
        ("xy = xz implies y = z", None),
    ] {
        let warnings = Sentence::parse_ordered(text).unwrap().warnings().join("\n");
        assert!(part.map_or(warnings.is_empty(), |it| warnings.contains(it)), "{text}: {warnings}");
    }
}

#[test]
fn what_cannot_be_decided_is_an_error() {
    let sentence = Sentence::parse("xyz = zyx or x = y").unwrap();
    let hurried = Control::default().with_time_limit(Duration::ZERO);
    assert_eq!(sentence.holds(&structure(&modulo(200)), &hurried), Err(Error::OutOfTime));
    let arrow = SmallTable::from_fn(1, |_, _| SmallTable::UNDEFINED).unwrap();
    let outcome = sentence.holds(&Structure::from_small(arrow).unwrap(), &Control::default());
    assert!(matches!(outcome, Err(Error::Invalid(_))));
}
