use semicat_engine::Description;
use semicat_engine::formats::native;
use semicat_engine::math::description::Generators;
use semicat_engine::math::families;
use semicat_engine::math::universe::FiniteField;

use crate::{counts, id, refusal, structure};

#[test]
fn fields_are_built_on_conway_polynomials() {
    // Each order p^k, and the number of z^k, from GAP's ConwayPolynomial.
    for [order, top] in [
        [2, 1],
        [3, 2],
        [4, 3],
        [5, 2],
        [7, 3],
        [8, 3],
        [9, 4],
        [11, 2],
        [13, 2],
        [16, 3],
        [17, 3],
        [19, 2],
        [23, 5],
        [25, 8],
        [27, 5],
        [29, 2],
        [31, 3],
        [32, 5],
        [37, 2],
        [41, 6],
        [43, 3],
        [47, 5],
        [49, 11],
        [64, 27],
        [81, 28],
        [121, 53],
        [125, 12],
        [128, 3],
        [169, 24],
        [243, 5],
        [256, 29],
        [289, 31],
        [343, 52],
        [361, 36],
        [512, 17],
        [529, 64],
        [625, 33],
        [729, 103],
        [841, 172],
        [961, 90],
        [1024, 111],
        [4096, 235],
        [6561, 418],
        [15625, 2728],
        [65521, 17],
        [65536, 45],
    ] {
        let field = FiniteField::new(order).unwrap();
        assert_eq!(field.power(order.ilog(field.characteristic()).into()), top, "{order}");
    }
    assert!([0, 1, 6, 100, 65_537].into_iter().all(|order| FiniteField::new(order).is_err()));
}

#[test]
fn matrices_over_a_field() {
    assert_eq!(structure("M(2,4)").order(), 256);
    assert_eq!(structure("GL(2,9)").order(), 80 * 72);
    assert_eq!(id("GL(2,4)"), id("Product(C(3),A(5))"));
    let over_9 =
        |entry| format!(r#"{{"universe":"field-matrix","field":9,"generators":[[[{entry}]]]}}"#);
    for (entry, order) in [("3", 8), ("\"z\"", 8), ("\"z^2\"", 4), ("-1", 2), ("2", 2), ("0", 1)] {
        assert_eq!(structure(&over_9(entry)).order(), order, "{entry}");
    }
    assert!(refusal(&over_9("9")).contains("elements are 0 to 8"));
}

#[test]
fn partitioned_relations_agree_with_gap() {
    let text = |all| format!(r#"{{"universe":"partitioned-relation","generators":{all}}}"#);
    // The order, and the numbers of idempotents and R-classes.
    for (generators, wanted) in [
        (
            "[[[[],[-2]],[[-1],[]]],[[[2,-2],[1,2,-1,-2]],[[],[-2]]],[[[],[2,-1]],[[2],[-1,-2]]]]",
            [26, 20, 8],
        ),
        (
            "[[[[3,-3],[-2],[2]],[[-1],[2],[-3]]],[[[],[-3],[-2,-3]],[[-2],[-1],[-2]]],[[[],[],[1,-2]],[[3],[2],[2,-1]]]]",
            [80, 64, 20],
        ),
        (
            "[[[[3,-5],[-3],[-4],[5],[4,5,-5]],[[],[-2],[4,-1],[],[2,4,5]]],[[[1,-4],[2],[],[2,5,-1,-3],[5]],[[],[],[1],[1,-5],[]]],[[[],[],[],[],[-5]],[[],[],[5],[],[]]]]",
            [168, 120, 29],
        ),
    ] {
        assert_eq!(counts(&text(generators))[..3], wanted);
        let description = native::from_text(&text(generators)).unwrap();
        assert_eq!(native::from_json(&native::to_json(&description)).unwrap(), description);
    }
    assert!(refusal(&text("[[[[2]],[[1]]]]")).contains("has the point 2"));
    assert!(refusal(&text("[[[[1]],[]]]")).contains("0 for negative"));
    assert!(refusal(&text("[[[],[]]]")).contains("degree 0"));
}

#[test]
fn families_have_the_orders_that_gap_gives() {
    for (name, orders) in [
        ("FreeBand", &[1, 6, 159][..]),
        ("DualI", &[1, 3, 25, 339, 6721]),
        ("motzkin", &[2, 9, 51, 323, 2188]),
        ("BOOLEAN", &[2, 16, 512, 65_536]),
    ] {
        for (n, &order) in (1..).zip(orders) {
            assert_eq!(structure(&format!("{name}({n})")).order(), order, "{name}({n})");
        }
    }
    // GAP's FullBooleanMatMonoid(5) has 13 generators besides the identity.
    let Some(Ok(Description::Generated { generators: Generators::BooleanMatrices(all), .. })) =
        families::parse("Boolean(5)")
    else {
        panic!("these are not Boolean matrices")
    };
    assert_eq!(all.len(), 13);
    assert_eq!(counts("FreeBand(3)")[1], 159);
    assert_eq!(id("t(3)"), id("T(3)"));
    assert!(families::parse("a(b|c)").is_none());
}

#[test]
#[ignore = "slow"]
fn the_free_band_on_four_generators() {
    assert_eq!(structure("FreeBand(4)").order(), 332_380);
}

#[test]
fn factors_of_words_give_a_rees_quotient() {
    assert_eq!(id("Factors(aba)"), id("Mon<a, b | aa = bb = bab = 0>"));
    assert_eq!(id("Factors(a^2, b)"), id("Mon<a, b | a^3 = ab = ba = bb = 0>"));
    // Perkins's monoid.
    assert_eq!(structure("Factors(abtba, atbab, abab, aat)").order(), 25);
    assert!(refusal("Factors(a1)").contains("words of letters"));
}
