//! Models that have more than a product: `dedupe` compares all of it, and `import` names the rest.

use crate::scratch::Scratch;

fn model(order: usize, product: &str, further: &str) -> String {
    format!("interpretation({order},[],[function(*(_,_),[{product}]),{further}]).\n")
}

/// The semilattice with two atoms, whose two automorphisms are both involutions.
fn involutions() -> [String; 3] {
    [("0,0,0,0,1,0,0,0,2", "0,1,2"), ("0,0,0,0,1,0,0,0,2", "0,2,1"), ("0,2,2,2,1,2,2,2,2", "1,0,2")]
        .map(|(product, star)| model(3, product, &format!("function('(_),[{star}])")))
}

#[test]
fn dedupe_tells_two_involutions_apart() {
    let (scratch, models) = (Scratch::new(), involutions());
    scratch.write("models", models.concat());
    assert_eq!(scratch.text(&["dedupe", "models"]), models[..2].concat());
    assert_eq!(scratch.text(&["dedupe", "models", "--product-only"]), models[0]);
    let json = scratch.text(&["dedupe", "models", "--json"]);
    assert!(
        json.contains(r#""operations":[{"function":"'","arity":1,"values":[1,3,2]}]"#),
        "{json}"
    );
    scratch.write("kept", &json);
    assert_eq!(scratch.text(&["dedupe", "kept", "models", "--json"]), json);
}

/// The brute force counts the classes of ordered semigroups of order 3 with one element picked out.
#[test]
fn dedupe_counts_ordered_semigroups_as_a_brute_force_does() {
    type Square = [usize; 9];
    let all = |base: usize| {
        (0..base.pow(9))
            .map(move |code| std::array::from_fn(|at| code / base.pow(at as u32) % base))
    };
    let triples = || (0..27).map(|at| (at / 9, at / 3 % 3, at % 3));
    let is_associative =
        |t: &Square| triples().all(|(a, b, c)| t[3 * t[3 * a + b] + c] == t[3 * a + t[3 * b + c]]);
    let is_compatible_order = |t: &Square, r: &Square| {
        let le = |a: usize, b: usize| r[3 * a + b] == 1;
        triples().all(|(a, b, c)| {
            let keeps = le(t[3 * a + c], t[3 * b + c]) && le(t[3 * c + a], t[3 * c + b]);
            le(a, a) && (a == b || !le(a, b) || (!le(b, a) && keeps && (!le(b, c) || le(a, c))))
        })
    };
    let least = |t: &Square, r: &Square, e: usize| {
        let maps = triples().filter(|(a, b, c)| a != b && b != c && a != c).map(<[usize; 3]>::from);
        let relabel = |map: [usize; 3]| {
            let mut cells = [(0, 0); 9];
            (0..9).for_each(|at| cells[3 * map[at / 3] + map[at % 3]] = (map[t[at]], r[at]));
            (cells, map[e])
        };
        maps.map(relabel).min().unwrap()
    };
    let list = |square: &Square| square.map(|entry| entry.to_string()).join(",");
    let mut pointed = String::new();
    let mut classes = [0, 1].map(|_| std::collections::HashSet::new());
    for t in all(3).filter(is_associative) {
        let dual = std::array::from_fn(|at| t[at % 3 * 3 + at / 3]);
        for r in all(2).filter(|r| is_compatible_order(&t, r)) {
            let relation = format!("relation(<=(_,_),[{}])", list(&r));
            for e in 0..3 {
                pointed += &model(3, &list(&t), &format!("function(e,[{e}]),{relation}"));
                classes[0].insert(least(&t, &r, e));
                classes[1].insert(least(&t, &r, e).min(least(&dual, &r, e)));
            }
        }
    }
    let scratch = Scratch::new();
    scratch.write("pointed", pointed);
    let kept =
        |file, relation| scratch.text(&["dedupe", file, "--up-to", relation]).lines().count();
    assert_eq!(kept("pointed", "isomorphism"), classes[0].len());
    assert_eq!(kept("pointed", "equivalence"), classes[1].len());
}

#[test]
fn what_is_ignored_is_named_once_for_a_file() {
    let scratch = Scratch::new();
    let last = model(1, "0", "function(e,[0]),relation(p(_),[1])");
    scratch.write("models", involutions().concat().repeat(2000) + &last);
    scratch.write("few", involutions().concat() + &last);
    let wanted = "ignored the unary operation `'`, the constant `e`, the relation `p`";
    for command in [["import", "models"], ["info", "few"]] {
        let run = scratch.run(&command).exiting(0);
        assert!(
            run.stderr.contains(wanted) && run.stderr.matches("ignored").count() == 1,
            "{run:?}"
        );
    }
}

#[test]
fn a_mace4_export_of_a_semigroupoid_warns_of_isofilter() {
    let scratch = Scratch::new();
    scratch.text(&["import", r#"{"table": [[1, null], [null, 2]]}"#]);
    let run = scratch.run(&["export", "kind = semigroupoid", "--format", "mace4"]).exiting(0);
    assert!(run.stderr.contains("isofilter"), "{run:?}");
}
