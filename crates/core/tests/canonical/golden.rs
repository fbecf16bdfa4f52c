//! IDs that must never change, from every regime of the definition. Those in data/ pin 400 more.

use semicat_core::Structure;

use crate::samples::*;

const FAMILIES: &[(&str, &str)] = &[
    // The small form, to its last order.
    ("C(1)", "s1-gg2w68ddnt8pqg6b"),
    ("Null(7)", "s7-c3d7hapaarthte9p"),
    ("Chain(15)", "s15-m3s17ssyqz9a5y0v"),
    // Tables past it: leaves at the root, standing pivots, the census, commutators.
    ("Chain(16)", "s16-m6gmzp44knzws2s4"),
    ("Null(40)", "s40-n5rph8g2ax0ebtbx"),
    ("T(4)", "s256-d8z78h94hw440j4m"),
    ("C(256)", "s256-djefhpqv4pxwrh1g"),
    ("LeftZero(300)", "s300-7g77v1hv4b710ss8"),
    ("GroupRing(Dihedral(4),2)", "s256-x0p0h4br0hjadryt"),
    // Graphs, on both sides of the limits on the census and on commutators.
    ("C(257)", "s257-wdzhksvstthst6wa"),
    ("RectangularBand(20,30)", "s600-y29a5nj8dywzy6rh"),
    ("FreeSemilattice(9)", "s511-q09prdq5g9hhfcnj"),
    ("Dihedral(1448)", "s2896-m6eakwpdtpv9rxdr"),
    ("Dihedral(1449)", "s2898-vwydy5yntmwbnss5"),
    ("GroupRing(C(5),5)", "s3125-m2tnck2sk0tfwm1h"),
    ("Dihedral(32768)", "s65536-dfry7qchm7sytdaa"),
    ("Dihedral(32769)", "s65538-v2xxhafgps3gtwee"),
];

fn compare(cases: impl Iterator<Item = (&'static str, Structure, &'static str)>) {
    let changed: Vec<String> = cases
        .map(|(name, structure, id)| (name, canonical(&structure).id().to_string(), id))
        .filter(|(_, found, id)| found != id)
        .map(|(name, found, _)| format!("{name} is now {found}"))
        .collect();
    assert!(changed.is_empty(), "{}", changed.join("\n"));
}

#[test]
fn families() {
    compare(FAMILIES.iter().map(|&(name, id)| (name, named(name), id)));
}

#[test]
fn graphs_rees_matrices_and_semigroupoids() {
    let plane = |a: u32, b: u32| [0, 1, 3, 8, 12, 18].contains(&((a + 31 - b) % 31)).then_some(0);
    let hadamard = |a: u32, b: u32| Some((a & b).count_ones() % 2);
    let rook_and_shrikhande =
        |a: u32, b: u32| a / 16 == b / 16 && [rook, shrikhande][a as usize / 16](a % 16, b % 16);
    let cases = [
        ("two graphs", graph(32, rook_and_shrikhande), "s34-cpydx16yrs68p1h9"),
        ("plane", rees(1, 31, 31, plane), "s962-ky20sxt68gqp1h73"),
        ("Hadamard", rees(2, 8, 8, hadamard), "s129-gjc488d7yq90r445"),
        ("204 groups", copies_of_c5(204), "s1021-fj62hrfdmds4htq5"),
        ("205 groups", copies_of_c5(205), "s1026-a52qvajes5jyd5v4"),
        ("small groupoid", groupoid(2, 3), "p12-dh4gvcye2wcgp6cp"),
        ("groupoid", groupoid(4, 3), "p48-d6tbm71y4jk7nh77"),
        ("large groupoid", groupoid(7, 7), "p343-znwyfym28r9ms9d1"),
    ];
    compare(cases.into_iter());
}

#[test]
#[ignore = "slow"]
fn the_largest() {
    compare([("T(7)", named("T(7)"), "s823543-z3gq9zhr6bc2y2b0")].into_iter());
}
