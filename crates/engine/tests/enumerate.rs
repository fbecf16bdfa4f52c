//! Enumeration as a library user meets it.

use std::ops::RangeInclusive;
use std::time::Duration;

use semicat_engine::enumerate::{Event, Shard};
use semicat_engine::{Engine, Enumeration, Error};

#[test]
fn a_request_that_no_flags_could_make_is_refused() {
    let engine = Engine::temporary().unwrap();
    let changed = |change: fn(&mut Enumeration)| {
        let mut request = Enumeration::semigroups(2..=2);
        change(&mut request);
        request
    };
    for request in [
        Enumeration::default(),
        Enumeration::semigroups(0..=2),
        Enumeration::semigroups(RangeInclusive::new(3, 2)),
        Enumeration::semigroupoids(16..=usize::MAX),
        Enumeration::arrow_types(1..=usize::MAX),
        changed(|request| request.shard = Some(Shard { index: 0, count: 0 })),
        changed(|request| request.shard = Some(Shard { index: 3, count: 2 })),
        changed(|request| request.objects = Some(1..=2)),
    ] {
        assert!(engine.check_enumeration(&request).is_err(), "{request:?}");
        assert!(engine.enumerate(&request).is_err(), "{request:?}");
        assert!(engine.estimate(&request, Duration::ZERO).is_err(), "{request:?}");
    }
    assert!(!engine.catalogue_path().unwrap().exists());
}

#[test]
fn groups_read_back_from_the_catalogue_are_those_that_were_counted() {
    let engine = Engine::temporary().unwrap();
    let mut request = Enumeration::semigroupoids(4..=4);
    let fields = ["commutative", "rank", "minimal_ideal_group"];
    request.group_by = fields.map(|field| field.parse().unwrap()).to_vec();
    let [first, again] = [(); 2].map(|()| engine.enumerate(&request).unwrap().remove(0));
    assert_eq!(first.groups.len(), fields.len());
    for (counted, read) in first.groups.iter().zip(&again.groups) {
        assert_eq!(counted.counts, read.counts);
        assert_eq!(read.counts.iter().map(|(_, classes)| classes).sum::<u64>(), first.new.unwrap());
    }
}

#[test]
fn a_listener_or_a_time_limit_stops_it_with_its_own_error() {
    let engine = Engine::temporary().unwrap();
    let mut request = Enumeration::semigroups(7..=7).counting();
    request.list = true;
    let stopped = engine.enumerate_with(&request, |_: Event| Err(Error::Refused("enough".into())));
    assert!(matches!(stopped, Err(Error::Refused(text)) if text == "enough"));

    let control = engine.control().clone().with_time_limit(Duration::from_millis(100));
    let stopped = engine.with_control(control).enumerate_with(&request, |_| Ok(()));
    assert!(matches!(stopped, Err(Error::Core(semicat_core::Error::OutOfTime))));
}

#[test]
fn it_runs_from_within_a_pool_of_one_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let run = || Engine::temporary()?.enumerate(&Enumeration::semigroups(5..=5));
    assert_eq!(pool.install(run).unwrap()[0].new, Some(1915));
}
