//! Further fields on the pages.

use super::client::{Served, encoded, enumerated};

#[test]
fn a_further_field_is_on_the_pages_and_in_the_answers() {
    let scratch = enumerated(4);
    let served = Served::start(&scratch, &[]);
    // C2 with a zero adjoined.
    let found = served.search("order = 3 and units = 2", "");
    assert_eq!(found["count"], 1, "{found}");

    let page = served.get(&format!("/search?q={}", encoded("units >= 3"))).text(200);
    assert!(page.contains(r#"name="units.min" value="3""#));
    assert!(page.contains("4 matches"));
    let entry = served.get(served.get("/s/T3").header("location")).text(200);
    for test in ["units+%3D+6", "indecomposables+%3D+0"] {
        assert!(entry.contains(test), "{test}");
    }
    assert!(served.get("/fields").text(200).contains("indecomposables"));
}
