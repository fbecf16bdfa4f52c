//! Products against the definitions, worked in 128-bit integers.

use semicat_plugin::{Json, testing};
use semicat_tropical::Tropical;

/// `None` is infinite.
type Matrix = Vec<Vec<Option<i128>>>;

fn by_definition(
    semiring: &str,
    cap: Option<i128>,
    period: i128,
    a: &Matrix,
    b: &Matrix,
) -> Matrix {
    let n = a.len();
    let entry = |i: usize, j: usize| {
        let pairs = (0..n).filter_map(|k| a[i][k].zip(b[k][j]));
        let capped = |sum: i128| cap.map_or(sum, |cap| sum.min(cap));
        match (semiring, cap) {
            ("natural", Some(t)) => {
                let sum: i128 = pairs.map(|(x, y)| x * y).sum();
                Some(if sum > t { t + (sum - t) % period } else { sum })
            }
            ("min-plus", _) => pairs.map(|(x, y)| x + y).min().map(capped),
            _ => pairs.map(|(x, y)| x + y).max().map(capped),
        }
    };
    let mut product: Matrix = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
    if semiring == "projective-max-plus" {
        let largest = product.iter().flatten().flatten().copied().max().unwrap_or(0);
        product.iter_mut().flatten().flatten().for_each(|entry| *entry -= largest);
    }
    product
}

fn text(matrix: &Matrix, infinity: &str) -> String {
    let entry = |entry: &Option<i128>| entry.map_or(infinity.into(), Json::Integer);
    matrix.iter().map(|row| row.iter().map(entry).collect::<Json>()).collect::<Json>().to_string()
}

#[test]
fn products_follow_the_definitions() {
    let mut cases = vec![("projective-max-plus", None, 0)];
    for threshold in [None, Some(0), Some(5), Some(63), Some(64), Some(1 << 59)] {
        cases.extend([("max-plus", threshold, 0), ("min-plus", threshold, 0)]);
    }
    for (threshold, period) in [(0, 1), (2, 3), (255, 1), (0, 256), (200, 57), (1 << 59, 1 << 59)] {
        cases.push(("natural", Some(threshold), period));
    }
    let mut random = fastrand::Rng::with_seed(5);
    for (semiring, threshold, period) in cases {
        let mut parameters = format!("{{\"semiring\": \"{semiring}\"");
        parameters.extend(threshold.map(|t| format!(", \"threshold\": {t}")));
        parameters.extend((period > 0).then(|| format!(", \"period\": {period}")));
        parameters.push('}');
        let (least, most) = threshold.map_or((-1 << 57, 1 << 57), |t| (0, t + period.max(1) - 1));
        let infinity = if semiring == "min-plus" { "inf" } else { "-inf" };
        for n in (1..=8).cycle().take(200) {
            let mut entry = || match random.u8(0..6) {
                0..3 if period == 0 => None,
                3 => Some(least),
                4 => Some(most),
                _ => Some(random.i128(least..=most)),
            };
            let [a, b]: [Matrix; 2] =
                [(); 2].map(|()| (0..n).map(|_| (0..n).map(|_| entry()).collect()).collect());
            let expected = text(&by_definition(semiring, threshold, period, &a, &b), infinity);
            let (a, b) = (text(&a, infinity), text(&b, infinity));
            let found = testing::product::<Tropical>(&parameters, &[&a, &b]).unwrap();
            assert_eq!(found.to_string(), expected, "{parameters} {a} {b}");
        }
    }
}

#[test]
fn the_laws_hold() {
    testing::check_universe::<Tropical>().unwrap();
}

#[test]
fn bad_input_and_overflow_are_errors() {
    let (plain, capped) =
        (r#"{"semiring":"max-plus"}"#, r#"{"semiring":"min-plus","threshold":3}"#);
    let cases: [(&str, &[&str], &str); 12] = [
        (plain, &["[[1152921504606846976]]", "[[1]]"], "2^60"),
        (plain, &["[[-1152921504606846976]]"; 2], "2^60"),
        (plain, &["[[9223372036854775807]]"], "2^60"),
        (plain, &["[[\"inf\"]]"], "or \"-inf\""),
        (plain, &["[[0.5]]"], "0.5 is not an integer"),
        (plain, &["[[1,2]]"], "square"),
        (plain, &["[[1]]", "[[1,2],[3,4]]"], "1 by 1"),
        (plain, &["[]"], "at least one row"),
        (capped, &["[[4]]"], "from 0 to 3"),
        (r#"{"semiring":"max-plus","treshold":3}"#, &["[[1]]"], "\"treshold\""),
        (r#"{"semiring":"natural","threshold":3}"#, &["[[1]]"], "\"period\" is missing"),
        ("{}", &["[[1]]"], "\"semiring\" must be"),
    ];
    for (parameters, factors, cause) in cases {
        let error = testing::product::<Tropical>(parameters, factors).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
