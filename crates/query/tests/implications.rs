//! What the solver proves, against what is true of small structures.

use std::ops::ControlFlow;

use semicat_core::canonical::Classified;
use semicat_core::fields::Property;
use semicat_core::invariants::ValueType;
use semicat_core::{Control, Kind, Structure};
use semicat_query::{Query, Region};
use semicat_search::{Found, Plan, Problem};

fn query(text: &str) -> Query {
    Query::parse(text).unwrap()
}

#[test]
fn implications_are_chained_through_further_fields() {
    for (premise, conclusion) in [
        ("brandt", "regular and has_zero and ample"),
        ("left_ample and semigroup", "block_group"),
        ("f_inverse", "units >= 1 and not three_nilpotent"),
        ("left_zero", "e_solid and index = 1 and period = 1"),
        ("e_unitary and regular", "orthodox"),
        ("inverse", "inverse_semigroupoid"),
        ("semigroup and inverse_semigroupoid", "inverse"),
        ("rectangular_group or zero_group", "abundant"),
    ] {
        assert!(query(premise).implies(&query(conclusion)), "{premise}: {conclusion}");
    }
    assert!(!query("inverse_semigroupoid").implies(&query("inverse")));
    assert!(!query("semigroup").implies(&query("known(units)")));
}

#[test]
fn asking_semigroupoids_for_an_invariant_of_semigroups_gets_its_counterpart() {
    let warnings = |text| query(text).warnings_on_semigroupoids();
    for text in ["semigroupoid and inverse", "not inverse and not semigroup"] {
        assert!(matches!(&warnings(text)[..], [only] if only.contains("`inverse_semigroupoid`")));
    }
    for text in ["inverse", "semigroup and inverse", "semigroupoid or inverse", "semigroupoid"] {
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
}

#[test]
fn the_facts_do_not_use_up_the_steps() {
    let regions: Vec<Region> =
        (1..=15).map(|order| Region::new([Kind::Semigroup], order, "regular")).collect();
    let choices = (2..40).map(|k| format!("(units != {k} or index != {k})"));
    let text =
        format!("order <= 15 and unit_regular and {}", Vec::from_iter(choices).join(" and "));
    assert_eq!(query(&text).coverage(&regions).gaps, []);
    let itself = [Region::new([Kind::Semigroup], 9, &query(&text).normal_form(9))];
    assert_eq!(query(&format!("order = 9 and {text}")).coverage(&itself).gaps, []);
    assert!(!query("order <= 15 and abundant and semigroup").coverage(&regions).gaps.is_empty());
}

#[test]
fn no_small_structure_refutes_a_proved_implication() {
    let (control, mut structures) = (Control::default(), Vec::new());
    for order in 1..=4 {
        let plan = Plan::new(&Problem::new(Kind::Semigroupoid, order), &control).unwrap();
        for unit in 0..plan.units() {
            let mut keep = |found: &Found| {
                for table in [found.table()].into_iter().chain(found.dual()) {
                    let structure = Structure::from_small(table).unwrap();
                    structures.push((structure, Classified::of_small(&table).invariants));
                }
                ControlFlow::Continue(())
            };
            assert!(plan.run(unit, &mut keep, &control).unwrap().is_continue());
        }
    }
    let atom = |property: Property| match property.value_type() {
        ValueType::Bool => vec![property.to_string()],
        ValueType::Number => {
            ["{} = 1", "{} > 1", "known({})"].map(|it| it.replace("{}", property.name())).into()
        }
        _ => Vec::new(),
    };
    let atoms: Vec<String> = Property::all().flat_map(atom).collect();
    let (mut random, mut proved) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..600 {
        let [a, b, c, d, e] = [(); 5].map(|()| {
            format!("{}{}", ["", "", "not "][random.usize(..3)], atoms[random.usize(..atoms.len())])
        });
        let premise = query(&format!("{a} and ({b} or {c} and {d})"));
        let conclusion = query(&format!("{e} or {c} and {a}"));
        if premise.implies(&conclusion) {
            proved += 1;
            for (structure, invariants) in &structures {
                let holds = |it: &Query| it.matches(structure, invariants, &control).unwrap();
                assert!(!holds(&premise) || holds(&conclusion), "{premise}: {conclusion}");
            }
        }
    }
    assert!(proved > 40, "{proved}");
}
