//! The pages, as a person uses them. Counts are those of OEIS A027851 and A001428.

use serde_json::json;

use super::browser::{Browser, ENTER, TAB, eventually};
use super::client::{Served, encoded, enumerated};
use super::{HOSTILE, hostile_json};

#[test]
fn with_scripts_off_one_can_search_read_identify_and_download() {
    let scratch = enumerated(5);
    let served = Served::start(&scratch, &[]);
    let browser = Browser::start(&scratch, false);
    browser.open(&served.url);
    assert_eq!(browser.texts("#holdings td:nth-child(2)"), ["1", "5", "24", "188", "1,915"]);

    // By keyboard alone: the first link skips to the content, where "paste a table" comes first.
    browser.press(&format!("{TAB}{ENTER}"));
    browser.leave_by(|| browser.press(&format!("{TAB}{TAB}order = 5 and inverse{ENTER}")));
    assert!(browser.text("#verdict").starts_with("52 matches up to isomorphism. Complete:"));
    browser.follow(".pager span:last-child a");
    assert!(
        browser.url().ends_with("/search?q=order+%3D+5+and+inverse&page=3"),
        "{}",
        browser.url()
    );
    assert_eq!(browser.all("#matches tbody tr").len(), 2);

    browser.click("#downloads a[href$='mace4']");
    let file = scratch.path("downloads/semicat-mace4.txt");
    let models =
        eventually(|| std::fs::read_to_string(&file).ok().filter(|models| !models.is_empty()));
    assert_eq!(models.matches("interpretation(").count(), 52);

    // The filters start from the query, and write a new one. Of the 52, all but B2 are commutative.
    browser.click("#filters summary");
    assert_eq!(browser.value("[name='order.max']"), "5");
    browser.click("#is-commutative [value=no]");
    browser.follow("#filters button");
    assert_eq!(browser.value("[name=q]"), "order = 5 and not commutative and inverse");
    browser.follow("#matches td a");
    assert_eq!(browser.text("h1"), "B2");
    assert_eq!(browser.text("#dual"), "itself");
    assert_eq!(browser.all("#egg-box svg text").len(), 5);
    let b2 = browser.text("#id");
    browser.follow("#classes tbody tr:first-child td:last-child a");
    assert!(browser.text("#names").contains("two-element semilattice"));

    // The matrix units and zero.
    browser.follow("nav a[href='/identify']");
    browser.type_into(
        "#text",
        "* p q r s z\np p q z z z\nq z z p q z\nr r s z z z\ns z z r s z\nz z z z z z",
    );
    browser.follow("main button");
    assert_eq!(browser.text("#found a"), b2);
    let map = browser.texts("#found .map span");
    let image = |label: &str| -> usize {
        map.iter()
            .find_map(|pair| pair.strip_prefix(&format!("{label} ↦ ")))
            .unwrap()
            .parse()
            .unwrap()
    };
    let product = |a, b| {
        browser.text(&format!(
            "#table tbody tr:nth-child({}) td:nth-of-type({})",
            image(a),
            image(b)
        ))
    };
    assert_eq!(
        [product("q", "r"), product("r", "q"), product("q", "q")],
        ["p", "s", "z"].map(|x| image(x).to_string())
    );

    browser.follow("nav a[href='/identify']");
    browser.type_into("#text", "[[2,1],[1,1]]");
    browser.follow("main button");
    assert!(browser.text("[role=alert]").contains("not associative"));
    assert_eq!(browser.value("#text"), "[[2,1],[1,1]]");
}

#[test]
fn hostile_text_stays_text_and_every_page_fits_a_phone() {
    let scratch = enumerated(3);
    scratch.write("hostile.json", hostile_json());
    scratch.text(&["import", "hostile.json"]);
    let served = Served::start(&scratch, &[]);
    let browser = Browser::start(&scratch, true);
    let open = |path: &str| browser.open(&format!("{}{path}", served.url));

    open("");
    browser.leave_by(|| browser.type_into("[name=q]", &format!("{HOSTILE}{ENTER}")));
    assert_eq!(browser.title(), "C2 · semicat");
    assert!(browser.text("#names").ends_with(HOSTILE));
    assert_eq!(browser.text(".remark"), HOSTILE);
    assert!(browser.text("#egg-box svg text").contains(r#"<b>"\N}%&"#));

    browser.be_a_phone(360);
    let named = format!(
        "search?histogram=name&q={}",
        encoded(&format!("name = \"{}\"", HOSTILE.replace('"', "\"\"")))
    );
    let pasted = format!("identify?text={}", encoded(&[hostile_json(), hostile_json()].join("\n")));
    for path in
        ["", "search", &named, "s/C2", "s/T3", "identify", &pasted, "names", "fields", "api"]
    {
        open(path);
        assert!(browser.all("script, b, #evil").is_empty(), "{path}");
        let overflow =
            "document.documentElement.scrollWidth - document.documentElement.clientWidth";
        assert_eq!(browser.evaluate(overflow), 0, "{path}");
        assert_eq!(browser.complaints(), json!([]), "{path}");
    }
}
