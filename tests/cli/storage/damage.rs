//! `check` finds, and `merge` refuses, every change that alters an answer.

use rusqlite::Connection;

use super::{FORMAT_1, remove_catalogue, select, slow_trials};
use crate::scratch::Scratch;

fn edit(scratch: &Scratch, file: &str, sql: &str) {
    let connection = Connection::open(scratch.path(file)).unwrap();
    connection.execute_batch(sql).unwrap();
    assert!(connection.total_changes() > 0 || !sql.contains("UPDATE"), "{sql} changed nothing");
}

/// The same content in a file that was made in today's format, and in one that was upgraded to it.
fn samples(scratch: &Scratch) -> [Vec<u8>; 2] {
    scratch.write("upgraded.db", FORMAT_1);
    // Order 5 gives the trees a second level.
    scratch.text(&[
        "enumerate",
        "semigroups",
        "--order",
        "5",
        "--shard",
        "1/2",
        "--db",
        "upgraded.db",
    ]);
    scratch.text(&["merge", "upgraded.db", "--db", "made.db"]);
    ["made.db", "upgraded.db"].map(|file| {
        scratch.text(&["query", "units = 1 and order <= 5", "--count", "--db", file]);
        std::fs::read(scratch.path(file)).unwrap()
    })
}

/// What the catalogue says: every row of every table, and answers that go through each index.
fn answers(scratch: &Scratch) -> Vec<String> {
    let file = scratch.path("catalogue.db");
    let tables = "SELECT group_concat(name, ' ') FROM sqlite_schema
                  WHERE type IN ('table', 'view') AND name NOT IN ('checksums', 'kept', 'sqlite_sequence')";
    let [tables] = &select(&file, tables).unwrap().concat()[..] else { unreachable!() };
    let rusqlite::types::Value::Text(tables) = tables else { unreachable!() };
    let mut questions: Vec<_> = tables.split(' ').map(|it| format!("SELECT * FROM {it}")).collect();
    questions.push("SELECT (SELECT entry FROM entries WHERE hash = e.hash) FROM entries e".into());
    let rows = questions.iter().map(|sql| format!("{sql}: {:?}", select(&file, sql)));
    let commands: [&[&str]; 5] = [
        &["query", "order <= 5 and semigroup", "--group-by", "units"],
        &["query", "order <= 4 and idempotents > 1", "--count", "--up-to", "equivalence"],
        &["query", "order = 3 and semigroup", "--group-by", "automorphisms.structure"],
        &["query", "tag = \"kinds\""],
        &["show", "labelled", "rees"],
    ];
    let printed = commands.iter().map(|command| format!("{command:?}: {:?}", scratch.run(command)));
    rows.chain(printed).collect()
}

fn flip_bits(flips: usize, seed: u64) {
    const PAGE: usize = 8192;
    let scratch = Scratch::new();
    let samples = samples(&scratch).map(|bytes| {
        scratch.write("catalogue.db", &bytes);
        (bytes, answers(&scratch))
    });
    let (mut random, mut found) = (fastrand::Rng::with_seed(seed), 0);
    for (sound, expected) in samples.iter().cycle().take(flips) {
        // Most of a small file is padding, so take any page, and then a byte near one in use.
        let page = random.usize(..sound.len() / PAGE) * PAGE;
        let is_used = |&place: &usize| sound[place..].iter().take(4).any(|&byte| byte != 0);
        let used: Vec<usize> = (page..page + PAGE).filter(is_used).collect();
        let (place, bit) = (random.choice(used).unwrap_or(page), random.u8(..8));
        let mut flipped = sound.clone();
        flipped[place] ^= 1 << bit;
        ["catalogue.db", "target.db"].iter().for_each(|it| remove_catalogue(&scratch.path(it)));
        scratch.write("catalogue.db", flipped);

        let check = scratch.run(&["check"]);
        let merge = scratch.run(&["merge", "catalogue.db", "--db", "target.db"]);
        let trial = format!("bit {bit} of byte {place}: {check:#?} {merge:#?}");
        let is_unopened = check.status == Some(2) && check.stderr.contains("left untouched");
        if merge.status != Some(0) {
            assert!(check.status == Some(1) || is_unopened, "{trial}");
            assert!(merge.status == Some(2) && merge.stderr.contains("catalogue.db: "), "{trial}");
            assert!(!scratch.path("target.db").exists(), "{trial}");
            found += 1;
        } else {
            // `check` also reports a damaged cache, which is computed again and never merged.
            assert!(matches!(check.status, Some(0 | 1)), "{trial}");
            assert!(answers(&scratch) == *expected, "an answer changed unnoticed after {trial}");
        }
    }
    println!("{flips} flips: {found} found and refused, and the others changed no answer");
    assert!(found > 0);
}

#[test]
fn a_flipped_bit_is_found_or_harmless() {
    flip_bits(12, 7);
}

#[test]
#[ignore = "slow"]
fn many_flipped_bits_are_found_or_harmless() {
    let (flips, seed) = slow_trials();
    flip_bits(flips, seed);
}

const NO_BAND: &str = "UPDATE profiles SET band = 0 WHERE profile = (SELECT min(profile) FROM profiles WHERE band AND \"order\" = 3)";

#[track_caller]
fn assert_found_and_refused(scratch: &Scratch, fault: &str) {
    let found = scratch.run(&["check", "--db", "bad.db"]).exiting(1).stdout;
    assert!(found.contains(fault), "{fault}: {found}");
    assert!(scratch.error(&["merge", "bad.db"]).contains("bad.db: the catalogue is damaged"));
    assert_eq!(scratch.count(""), 0);
}

#[test]
fn damage_to_what_can_be_recomputed_is_found_in_format_1_and_after_an_upgrade() {
    let scratch = Scratch::new();
    for (damage, fault) in [
        (NO_BAND, "band is yes"),
        (
            "UPDATE profiles SET minimal_ideal_group = substr(minimal_ideal_group, 1, 3) || upper(substr(minimal_ideal_group, 4)) WHERE \"order\" = 2",
            "minimal_ideal_group is miswritten",
        ),
        ("UPDATE profiles SET band = 2 WHERE band", "band"),
        ("UPDATE dual_pairs SET pairs = pairs + 1", "pairs of duals"),
        ("DROP INDEX annotations_by_text", "definition of annotations_by_text"),
    ] {
        scratch.write("bad.db", FORMAT_1);
        edit(&scratch, "bad.db", damage);
        assert_found_and_refused(&scratch, fault);
        // Neither new checksums nor accepting changes may hide it.
        scratch.text(&["import", "C(11)", "--db", "bad.db"]);
        scratch.run(&["check", "--accept-changes", "--db", "bad.db"]).exiting(1);
        assert_found_and_refused(&scratch, fault);
    }
}

#[test]
fn a_change_to_any_other_table_is_found_until_it_is_accepted() {
    let scratch = Scratch::new();
    let [sound, _] = samples(&scratch);
    for (table, change) in [
        ("annotations", "text = text || 'x' WHERE role = 'tag'"),
        ("files", "path = path || 'x'"),
        ("origins", "line = line + 1"),
        ("runs", "fingerprint = fingerprint || 'x'"),
        ("units", "labelled = labelled || '0'"),
        ("shards", "finished = 1 - finished"),
        ("analyses", "version = '9'"),
        ("analysis_fields", "meaning = 'x'"),
        ("analysed", "version = '9'"),
        ("results", "value = 'C7' WHERE value = 'C2'"),
    ] {
        scratch.write("bad.db", &sound);
        edit(&scratch, "bad.db", &format!("UPDATE {table} SET {change}"));
        assert_found_and_refused(&scratch, &format!("the table {table} does not match"));
    }
    scratch.text(&["check", "--accept-changes", "--db", "bad.db"]);
    scratch.text(&["merge", "bad.db"]);
}

#[test]
fn a_merge_into_a_damaged_catalogue_blames_that_one() {
    let scratch = Scratch::new();
    scratch.write("sound.db", FORMAT_1);
    scratch.write("catalogue.db", FORMAT_1);
    edit(&scratch, "catalogue.db", NO_BAND);
    let error = scratch.error(&["merge", "sound.db"]);
    assert!(error.contains("catalogue.db: the catalogue is damaged"), "{error}");
    assert!(!error.contains("sound.db"), "{error}");
}

#[test]
fn checksums_follow_repeats_and_removals() {
    let scratch = Scratch::new();
    scratch.text(&["enumerate", "semigroups", "--order", "4", "--db", "full.db"]);
    let export = |query| scratch.text(&["export", query, "--db", "full.db", "--format", "mace4"]);
    // The second import repeats some origins of the first, within one statement and one second.
    scratch.write("tables.txt", export("band"));
    scratch.text(&["import", "tables.txt"]);
    scratch.write("tables.txt", export("band") + &export("not band"));
    for command in [
        &["import", "tables.txt", "tables.txt"][..],
        &["tag", "x", "--where", "monoid"],
        &["merge", "full.db", "catalogue.db"],
        &["remove", "--where", "commutative", "--yes"],
    ] {
        scratch.text(command);
        scratch.text(&["check"]);
    }
}
