//! The fields that a first-order sentence defines, against that sentence.

use semicat_core::Kind;
use semicat_core::fields::FieldValue;
use semicat_core::sentences::Sentence;

use crate::samples::{family, patient};
use crate::{field, tables};

const REGULAR: &str = "(forall x exists y: xyx = x)";
const COMMUTING: &str = "(forall e, f in E: ef = fe)";
const CLOSED: &str = "(forall e, f in E: efef = ef)";
const UNIT_REGULAR: &str = "(forall x exists u: u H 1 and xux = x)";
/// x R* e, for an idempotent e, and its dual.
const R_STAR: &str =
    "ex = x and (forall y, z: yx = zx implies ye = ze) and (forall y: yx = x implies ye = e)";
const L_STAR: &str =
    "xe = x and (forall y, z: xy = xz implies ey = ez) and (forall y: xy = x implies ey = e)";

fn definitions() -> Vec<(&'static str, String)> {
    let plain = [
        ("surjective", "forall z exists x, y: xy = z"),
        ("left_simple", "x L y"),
        ("right_simple", "x R y"),
        ("left_zero", "xy = x"),
        ("right_zero", "xy = y"),
        ("zero_semigroup", "ab = cd"),
        ("rectangular_band", "xyx = x"),
        ("zero_group", "(exists x: x != 0) and forall x, y: x = 0 or y = 0 or xy H x and x H y"),
        ("adjoined_zero", "(exists x: x != 0) and forall x, y: xy = 0 implies x = 0 or y = 0"),
        ("unit_regular", UNIT_REGULAR),
        ("e_unitary", "ee = e and (exex = ex or xexe = xe) implies xx = x"),
        ("e_solid", "forall e, f, g in E: e L f and f R g implies exists h in E: e R h and h L g"),
        ("commuting_idempotents", COMMUTING),
        ("closed_idempotents", CLOSED),
        ("central_idempotents", "ee = e implies ex = xe"),
        ("cryptic", "x H y implies xz H yz and zx H zy"),
        ("left_reductive", "(forall x: xa = xb) implies a = b"),
        ("right_reductive", "(forall x: ax = bx) implies a = b"),
        ("archimedean", "forall x, y exists a, b: x^w = ayb"),
        ("medial", "axyb = ayxb"),
        ("locally_trivial", "ee = e implies exe = e"),
        ("regular_semigroupoid", REGULAR),
        ("block_group_semigroupoid", "forall e, f in E: e R f or e L f implies e = f"),
        ("aperiodic_semigroupoid", "x H y implies x = y"),
        ("r_trivial_semigroupoid", "x R y implies x = y"),
        ("l_trivial_semigroupoid", "x L y implies x = y"),
        ("j_trivial_semigroupoid", "x J y implies x = y"),
    ];
    let inverse = format!("{REGULAR} and {COMMUTING}");
    let abundant =
        format!("(forall x exists e in E: {R_STAR}) and (forall x exists e in E: {L_STAR})");
    let left_ample = format!(
        "{COMMUTING} and (forall x exists e in E: {R_STAR}) \
        and (forall a, x: forall e, f in E: x = af and {R_STAR} implies x = ea)"
    );
    let right_ample = format!(
        "{COMMUTING} and (forall x exists e in E: {L_STAR}) \
        and (forall a, x: forall e, f in E: x = fa and {L_STAR} implies x = ae)"
    );
    let is_greatest = "forall y: (exists e in E: ey = em) implies exists e in E: y = em";
    let composed = [
        ("rectangular_group", format!("(forall x, y: x J y) and {CLOSED}")),
        (
            "brandt",
            format!("{inverse} and (exists x: x != 0) and forall x, y: x = 0 or y = 0 or x J y"),
        ),
        (
            "factorisable",
            format!("{inverse} and forall x exists e, u: ee = e and u H 1 and x = eu"),
        ),
        (
            "f_inverse",
            format!("{inverse} and forall x exists m: (exists e in E: ex = em) and {is_greatest}"),
        ),
        (
            "locally_inverse",
            format!("{REGULAR} and forall e, f, g in E: efe = f and ege = g implies fg = gf"),
        ),
        ("adequate", format!("{abundant} and {COMMUTING}")),
        ("abundant", abundant),
        ("ample", format!("{left_ample} and {right_ample}")),
        ("left_ample", left_ample),
        ("right_ample", right_ample),
        ("orthodox_semigroupoid", format!("{REGULAR} and {CLOSED}")),
        ("inverse_semigroupoid", inverse),
    ];
    plain.into_iter().map(|(name, text)| (name, text.to_owned())).chain(composed).collect()
}

#[test]
fn each_field_holds_just_where_its_sentence_does() {
    let control = patient();
    let mut semigroups: Vec<_> = (1..=5).flat_map(|order| tables(Kind::Semigroup, order)).collect();
    semigroups.extend(["Brandt(4)", "Sing(3)", "POI(3)", "Monogenic(9,9)"].map(family));
    for (name, text) in definitions() {
        let sentence = Sentence::parse(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
        for semigroup in &semigroups {
            let expected = sentence.holds(semigroup, &control).map(FieldValue::Bool);
            assert_eq!(field(name).of(semigroup, &control), expected, "{name} of {semigroup:?}");
        }
    }
}
