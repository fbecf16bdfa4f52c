//! The lists in data/.

use std::collections::HashSet;

use semicat_core::description::Generators;
use semicat_core::green::Green;
use semicat_core::{Description, Id, names};

use crate::samples::*;

fn id(name: &str) -> Id {
    canonical(&build(&names::lookup(name).unwrap())).id()
}

#[test]
fn every_stored_id_is_right() {
    let lists = [include_str!("../../data/groups.txt"), include_str!("../../data/semigroups.txt")];
    let lines = lists.iter().flat_map(|list| list.lines());
    assert_eq!(
        lines.filter(|l| !l.is_empty() && !l.starts_with('#')).count(),
        names::all().count()
    );
    let mut seen = HashSet::new();
    for named in names::all() {
        assert_eq!(id(named.name).to_string(), named.id.to_string(), "{}", named.name);
        assert!(seen.insert(named.id), "{} is listed twice", named.name);
        assert_eq!(names::of(named.id)[0], named.name);
        for name in named.names() {
            assert_eq!(names::id_of(name), Some(named.id), "{name} names two classes");
        }
    }
}

#[test]
fn every_group_of_order_below_64_is_listed() {
    // OEIS A000001.
    let expected = [
        1, 1, 1, 2, 1, 2, 1, 5, 2, 2, 1, 5, 1, 2, 1, 14, 1, 5, 1, 5, 2, 2, 1, 15, 2, 2, 5, 4, 1, 4,
        1, 51, 1, 2, 1, 14, 1, 2, 2, 14, 1, 6, 1, 4, 2, 2, 1, 52, 2, 5, 1, 5, 1, 15, 2, 13, 2, 2,
        1, 13, 1, 2, 4,
    ];
    let mut counts = [0; 63];
    for named in names::all().filter(|named| named.id.order() < 64) {
        let structure = build(&named.description().unwrap());
        assert_eq!(named.is_group(), Green::new(structure.semigroup()).h_count() == 1);
        counts[named.id.order() as usize - 1] += usize::from(named.is_group());
    }
    assert_eq!(counts, expected);
}

#[test]
fn the_automorphism_groups_of_group_rings_have_the_papers_names() {
    // Araújo, Bünau and Mitchell, section 6.
    for (ring, group) in [
        ("C2", "trivial"),
        ("C3", "C2"),
        ("C4", "C2 x D8"),
        ("V4", "C2 x (((C2 x C2 x C2 x C2) : C3) : C2)"),
        ("C5", "C4 x C2"),
        ("C6", "S3 x S3"),
        ("S3", "S3"),
        ("C7", "C3 x ((C6 x C2) : C2)"),
    ] {
        let ring = build(&names::lookup(&format!("F2[{ring}]")).unwrap());
        let mut maps = canonical(&ring).automorphisms();
        maps.push(ring.elements().collect());
        let generators = Generators::Transformations(maps);
        let automorphisms = build(&Description::Generated { generators, monoid: false });
        assert_eq!(names::of(canonical(&automorphisms).id()).first(), Some(&group));
    }
}

#[test]
fn spelling_is_forgiving() {
    let listed = |name: &str| names::id_of(name).map(|id| names::of(id)[0]);
    for name in ["C2xD8", " d8 × c2", "C_2 x D_8", "C₂×D₈", "(C2) x (D8)", "SmallGroup(16, 11)"]
    {
        assert_eq!(listed(name), Some("C2 x D8"), "{name}");
    }
    assert_eq!(listed("C2^3"), Some("C2 x C2 x C2"));
    assert_eq!(listed("B2¹"), Some("B2^1"));
    assert_eq!(listed("C7 ⋊ C3"), Some("C7 : C3"));
    assert_eq!(listed("Flip flop"), Some("flip-flop"));
    for text in ["", "x", "C2 x", "C2)(", "(C2", "C2^0^1", "C2^999", "B2 x B2", "C8 : C4", "é×"] {
        assert_eq!(names::lookup(text), None, "{text}");
    }
}

#[test]
fn products_of_listed_groups_need_no_entry() {
    assert_eq!(names::of(id("C3 x V4 x trivial"))[0], "C6 x C2");
    assert_eq!(id("C7 x C11"), canonical(&total(77, |a, b| (a + b) % 77)).id());
}
