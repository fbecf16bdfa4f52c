//! Requests that are too large, cancelled or out of range end in an error.

use semicat_core::build::{self, Built};
use semicat_core::canonical::Canonical;
use semicat_core::green::Green;
use semicat_core::morphism::Homomorphisms;
use semicat_core::semigroupoid::Types;
use semicat_core::toolbox::{Preorder, Subsemigroup, local_monoid};
use semicat_core::{Control, Description, Error, Result, Structure, Table, families, names};

fn family(name: &str) -> Structure {
    let description = families::parse(name).unwrap().unwrap();
    Built::new(&description, &Control::default()).unwrap().into_structure()
}

fn is_too_large<T>(outcome: Result<T>) -> bool {
    matches!(outcome, Err(Error::TooLarge(_)))
}

#[test]
fn a_table_whose_cayley_graphs_do_not_fit_is_refused() {
    let control = Control::default().with_memory(1 << 20);
    let left_zero = Table::from_fn(500, |a, _| Some(a)).unwrap();
    assert!(is_too_large(Structure::from_table(&left_zero, &control)));
    let cyclic = Table::from_fn(500, |a, b| Some((a + b) % 500)).unwrap();
    assert!(Structure::from_table(&cyclic, &control).is_ok());
}

#[test]
fn full_semigroupoids_with_huge_objects_are_built_or_refused() {
    let control = Control::default().with_memory(1 << 28);
    let full =
        |degrees: [u32; 2]| Description::Full { degrees: degrees.into(), arrows: vec![(0, 1)] };
    assert!(is_too_large(build::generated(&full([1, 100_000]), &control)));
    assert!(is_too_large(build::generated(&full([u32::MAX, 1]), &control)));
    // There is one map to a single point.
    assert_eq!(Built::new(&full([1_000_000, 1]), &control).unwrap().structure().order(), 1);
}

#[test]
fn a_huge_direct_product_is_no_name() {
    assert!(names::lookup("C2^64").is_some());
    assert_eq!(names::lookup("C2^64 x C2"), None);
    assert_eq!(names::lookup(&["C2^64"; 500].join("x")), None);
}

#[test]
fn homomorphisms_and_arrow_types_keep_to_the_memory_limit() {
    let control = Control::default().with_memory(1 << 12);
    assert!(is_too_large(Homomorphisms::new(&family("T(4)"), &control)));
    let discrete = Table::from_fn(100, |a, b| (a == b).then_some(a)).unwrap();
    let discrete = Structure::from_table(&discrete, &Control::default()).unwrap();
    assert!(is_too_large(Types::finest(&discrete).arrow_type_semigroupoid(&control)));
}

#[test]
fn the_toolbox_refuses_arguments_that_do_not_fit() {
    let (null, control) = (family("Null(4)"), Control::default());
    let (semigroup, green) = (null.semigroup(), Green::new(null.semigroup()));
    for no_idempotent in [1, 4] {
        assert!(local_monoid(&null, &green, no_idempotent, &control).is_err());
    }
    for subset in [vec![], vec![4]] {
        assert!(Subsemigroup::from_subset(semigroup, &green, subset, &control).is_err());
    }
    // Its classes have one element and three, and those of a group's congruence are equal in size.
    let preorder = Preorder::syntactic(semigroup, &[0], &control).unwrap();
    assert_eq!(preorder.quotient(semigroup).unwrap().semigroup.order(), 2);
    for other in ["C(4)", "C(5)"] {
        assert!(preorder.quotient(family(other).semigroup()).is_err());
    }
}

#[test]
#[should_panic(expected = "outside the egg-box")]
fn a_column_past_the_last_is_not_the_next_row() {
    Green::new(family("RectangularBand(2,2)").semigroup()).egg_box(0).cell(0, 2);
}

#[test]
fn a_family_that_cannot_be_built_is_refused_before_its_table_is() {
    let control = Control::default().with_memory(1536 << 20);
    for name in [
        "Null(12000)",
        "LeftZero(12000)",
        "Chain(12000)",
        "RectangularBand(1,12000)",
        "Zmod(30000)",
    ] {
        assert!(is_too_large(families::parse_within(name, &control).unwrap()), "{name}");
    }
}

#[test]
fn greens_relations_are_shared_with_clones_but_not_with_the_dual() {
    let band = family("RectangularBand(4,5)");
    let (copy, green) = (band.clone(), band.semigroup().green());
    assert!(std::ptr::eq(green, copy.semigroup().green()));
    let dual = band.dual();
    assert_eq!([green.r_count(), dual.semigroup().green().r_count()], [4, 5]);
}

#[test]
fn a_stopped_computation_leaves_nothing_in_the_cache() {
    let (full, stopped) = (family("PT(6)"), Control::default());
    stopped.cancel();
    assert_eq!(full.semigroup().green_within(&stopped).err(), Some(Error::Cancelled));
    assert_eq!(full.dual_within(&stopped).err(), Some(Error::Cancelled));
    assert_eq!(family("C(1000)").to_table_within(&stopped).err(), Some(Error::Cancelled));
    // The R-classes are the partitions of the six points and one more, which stands for undefined.
    assert_eq!(full.semigroup().green().r_count(), 877);
}

#[test]
fn a_canonical_form_counts_the_memory_of_its_semigroup() {
    // The table, a copy and both graphs take 12n² bytes, and the search 16n² more.
    let band = family("LeftZero(300)");
    let within = |factor: usize| Control::default().with_memory(factor * 300 * 300);
    assert!(is_too_large(Canonical::of(&band, &within(24))));
    assert!(Canonical::of(&band, &within(36)).is_ok());
}
