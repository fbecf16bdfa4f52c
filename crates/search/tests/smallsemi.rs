//! Smallsemi numbers against tables that `RecoverMultiplicationTable` gave in GAP.

use semicat_core::{Control, SmallTable};
use semicat_search::smallsemi;

const SAMPLES: [(usize, u32, &str); 9] = [
    (1, 1, "1"),
    (5, 166, "1111111111111121122111112"),
    (5, 938, "1133311333333333334433345"),
    (5, 1160, "1234523514354214125354132"),
    (6, 2180, "111111111111111212112112112222111212"),
    (6, 13_145, "111111111112333333444444555555111446"),
    (7, 80_853, "1111111111111111112211121222112212211222121112222"),
    (7, 653_817, "1111111111111111111111112111111322211122311113233"),
    (7, 836_021, "1234554235144135421124125335541322354132234125336"),
];

#[test]
fn numbers_and_tables_match_smallsemi() {
    let control = Control::default();
    smallsemi::prepare(5, &control).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    for (order, number, digits) in SAMPLES {
        let cell = |a: u8, b: u8| digits.as_bytes()[usize::from(a) * order + usize::from(b)] - b'1';
        let table = SmallTable::from_fn(order, cell).unwrap();
        assert_eq!(smallsemi::table(order, number, &control), Ok(table));

        let mut labels = std::array::from_fn(|x| x as u8);
        random.shuffle(&mut labels[..order]);
        let disguised = table.relabelled(&labels).transposed();
        assert_eq!(smallsemi::number(&disguised, &control), Ok(Some(number)));
    }
}

#[test]
fn what_smallsemi_lacks_has_no_number() {
    let control = Control::default();
    for (order, number) in [(0, 1), (8, 1), (3, 0), (3, 19)] {
        assert!(smallsemi::table(order, number, &control).is_err());
    }
    let null_of_order_8 = SmallTable::from_fn(8, |_, _| 0);
    let not_associative = SmallTable::from_fn(2, |a, _| 1 - a);
    let undefined = SmallTable::from_fn(2, |_, _| SmallTable::UNDEFINED);
    for table in [null_of_order_8, not_associative, undefined] {
        assert_eq!(smallsemi::number(&table.unwrap(), &control), Ok(None));
    }
}
