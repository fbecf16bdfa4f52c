//! The server over plain HTTP: its answers, its guards and its limits.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::client::{Reply, Served, encoded, enumerated, send};
use crate::scratch::Scratch;

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// The product in a 1-based table.
fn product(table: &Value, a: &Value, b: &Value) -> Value {
    let place = |x: &Value| x.as_u64().unwrap() as usize - 1;
    table[place(a)][place(b)].clone()
}

/// The targets of a page's links, images and style sheets.
fn links(page: &str) -> Vec<String> {
    let targets = ["href=\"", "src=\""].into_iter().flat_map(|opening| page.split(opening).skip(1));
    let targets = targets
        .map(|rest| rest.split('"').next().unwrap().replace("&#38;", "&").replace("&amp;", "&"));
    targets.filter(|target| !target.starts_with('#')).collect()
}

#[test]
fn a_search_is_counted_and_downloaded() {
    let scratch = enumerated(4);
    let served = Served::start(&scratch, &[]);
    // OEIS A027851 and A001423.
    let found = served.search("order <= 4 and semigroup", "&histogram=order");
    assert_eq!((&found["count"], &found["complete"]), (&json!(218), &json!(true)));
    assert_eq!(
        items(&found["histogram"]).iter().map(|bar| &bar["count"]).collect::<Vec<_>>(),
        [1, 5, 24, 188]
    );
    assert_eq!(served.search("order = 4", "&up_to=equivalence")["count"], 126);
    assert_eq!(served.search("order <= 5 and band", "")["complete"], false);
    assert_eq!(served.get("/api/stats").json(200)["orders"][3]["complete"], true);

    assert_eq!(served.get("/search?page=18446744073709551615").status, 200);
    assert_eq!(served.search("", "&page=18446744073709551615")["entries"], json!([]));

    for format in ["json", "csv", "gap", "mace4", "sage", "latex", "text", "presentation"] {
        let downloaded =
            served.get(&format!("/download?q=order%3D4&sort=rank&format={format}")).text(200);
        assert!(
            downloaded
                == scratch.text(&["export", "order=4", "--sort", "rank", "--format", format]),
            "{format}"
        );
    }
}

#[test]
fn the_pages_of_a_search_hold_each_match_once_in_order() {
    let scratch = enumerated(5);
    // Leaves gaps between the entries that share their invariants.
    scratch.text(&["remove", "--yes", "--where", "order = 5 and (id = \"s5-1\" or id = \"s5-k\")"]);
    let served = Served::start(&scratch, &[]);
    let column = |entries: &[Value], key: &str| {
        entries.iter().map(|entry| entry[key].to_string()).collect::<Vec<_>>()
    };
    for (query, sort, up_to) in [
        ("nilpotent", "-rank", "isomorphism"),
        ("nilpotent and order < 5", "order", "isomorphism"),
        ("nilpotent", "aut_order", "equivalence"),
        ("band", "id", "isomorphism"),
        ("band", "-id", "equivalence"),
        ("order = 4 and satisfies(\"xyx = xy\")", "rank", "isomorphism"),
    ] {
        let page = |page: u64| {
            served.search(query, &format!("&sort={sort}&up_to={up_to}&per_page=7&page={page}"))
        };
        let pages = 1..=page(1)["pages"].as_u64().unwrap() + 1;
        let paged: Vec<Value> =
            pages.flat_map(|number| items(&page(number)["entries"]).to_vec()).collect();
        let whole = scratch.rows(&["query", query, "--sort", sort, "--up-to", up_to]);
        let key = sort.trim_start_matches('-');
        assert_eq!(column(&paged, key), column(&whole, key), "{query}");
        let [paged, whole] =
            [paged, whole].map(|entries| HashSet::<String>::from_iter(column(&entries, "id")));
        assert!(paged == whole && whole.len() > 7, "{query}");
    }
}

#[test]
fn an_entry_has_its_parts_and_a_presentation_that_holds() {
    let served_from = enumerated(4);
    let served = Served::start(&served_from, &[]);
    let entry = |name: &str| served.get(&format!("/api/s/{name}")).json(200);
    // The rank k class of T(n) has the group S(k) and the local monoid T(k).
    let t3 = entry("T3");
    assert_eq!(t3["stored"], false);
    let parts = |key: &str| {
        items(&t3["regular_classes"]).iter().map(|class| class[key].clone()).collect::<Vec<_>>()
    };
    assert_eq!(parts("group"), ["S3", "C2", "C1"].map(|name| entry(name)["id"].clone()));
    assert_eq!(parts("local_monoid"), ["T3", "T2", "C1"].map(|name| entry(name)["id"].clone()));
    assert_eq!(
        served.get("/s/L2/dual").header("location"),
        format!("/s/{}", entry("R2")["id"].as_str().unwrap())
    );

    for name in ["T3", "B2", "B2%5E1", "C1", "flip-flop"] {
        let found = entry(name);
        let (table, presentation) = (&found["table"], &found["presentation"]["presentation"]);
        let identity = (1..=items(table).len()).map(Value::from).find(|e| {
            (1..=items(table).len())
                .map(Value::from)
                .all(|x| product(table, e, &x) == x && product(table, &x, e) == x)
        });
        let evaluate = |word: &Value| {
            let letters = word.as_str().unwrap().bytes().filter(u8::is_ascii_lowercase);
            let elements =
                letters.map(|letter| found["generators"][usize::from(letter - b'a')].clone());
            elements.reduce(|x, a| product(table, &x, &a)).or(identity.clone()).unwrap()
        };
        assert!(
            items(&presentation["relations"])
                .iter()
                .all(|sides| evaluate(&sides[0]) == evaluate(&sides[1])),
            "{name}"
        );
        for text in [found["presentation"].to_string(), found["gap"].as_str().unwrap().to_owned()] {
            assert_eq!(
                served.post("/api/identify", text).json(200)["results"][0]["id"],
                found["id"],
                "{name}"
            );
        }
    }
}

#[test]
fn identify_gives_an_isomorphism_for_each_structure() {
    let scratch = enumerated(3);
    let served = Served::start(&scratch, &[]);
    let tables = [
        json!([[1, 1, 1], [1, 2, 3], [3, 3, 3]]),
        json!([[2, 3, 4, 1], [3, 4, 1, 2], [4, 1, 2, 3], [1, 2, 3, 4]]),
    ];
    let text: String =
        tables.iter().map(|table| format!("{}\n", json!({ "table": table }))).collect();
    let found = served.post("/api/identify", text).json(200);
    assert_eq!(
        items(&found["results"]).iter().map(|result| &result["stored"]).collect::<Vec<_>>(),
        [true, false]
    );
    for (table, result) in tables.iter().zip(items(&found["results"])) {
        let map = items(&result["map"]);
        assert_eq!(map.iter().collect::<HashSet<_>>().len(), items(table).len());
        for (a, b) in (0..map.len()).flat_map(|a| (0..map.len()).map(move |b| (a, b))) {
            assert_eq!(
                product(&result["table"], &map[a], &map[b]),
                map[table[a][b].as_u64().unwrap() as usize - 1]
            );
        }
    }
    let numbered = served.post("/api/identify", "smallsemi:3,11").json(200);
    assert_eq!(
        served.get(&format!("/api/s/{}", numbered["results"][0]["id"].as_str().unwrap())).json(200)
            ["smallsemi"],
        json!([3, 11])
    );
}

#[test]
fn the_tables_in_one_answer_are_bounded() {
    let scratch = Scratch::new();
    let served = Served::start(&scratch, &["--time-limit", "600"]);
    // Cycles of lengths 8 and 125 generate a group of order 1,000.
    let map: Vec<u32> = (2..=8).chain([1]).chain(10..=133).chain([9]).collect();
    let line = format!("{}\n", json!({ "universe": "transformation", "generators": [map] }));
    let found = served.post("/api/identify", line.repeat(5)).json(200);
    let rows =
        items(&found["results"]).iter().map(|result| result["table"].as_array().map(Vec::len));
    assert_eq!(rows.collect::<Vec<_>>(), [Some(1000), Some(1000), Some(1000), Some(1000), None]);
}

#[test]
fn every_link_leads_somewhere() {
    let scratch = enumerated(3);
    let unnamed = [
        "Product(LeftZero(2),AdjoinOne(Null(3)))",
        r#"{"full": {"degrees": [1,2], "arrows": [[1,1],[1,2],[2,2]]}}"#,
    ];
    scratch.text(&[&["import"][..], &unnamed].concat());
    let served = Served::start(&scratch, &[]);
    let entries = unnamed
        .map(|source| format!("/s/{}", scratch.row(&["info", source])["id"].as_str().unwrap()));
    let pages = [
        "/",
        "/search?q=semigroup&histogram=nilpotency_degree",
        "/identify",
        "/fields",
        "/api",
        &entries[0],
        &entries[1],
    ];
    let targets: HashSet<String> =
        pages.iter().flat_map(|page| links(&served.get(page).text(200))).collect();
    assert!(
        targets.contains(&format!("{}/dual", entries[0]))
            && targets.contains(&format!("{}/objects.tikz", entries[1]))
    );
    served.get("/download?format=presentation").refuses(400, "add `and semigroup`");
    for target in targets {
        let reply = served.get(&target);
        assert_eq!(reply.status, 200, "{target}: {}", reply.body);
    }
}

#[test]
fn it_answers_only_to_its_own_names_and_always_sends_a_policy() {
    let scratch = Scratch::new();
    let served = Served::start(&scratch, &["--allow-host", "maths.example"]);
    assert_eq!(served.url, format!("http://127.0.0.1:{}/", served.port));
    let addressed_to = |host: &str| Reply::read(send(served.port, host, "GET /api/stats", b""));
    assert_eq!(addressed_to("maths.example").status, 200);
    for reply in [
        served.get("/"),
        served.get("/nowhere"),
        served.get("/s/B2/table.svg"),
        addressed_to("other.example"),
    ] {
        assert!(reply.header("content-security-policy").starts_with("default-src 'none';"));
    }
    addressed_to("other.example").refuses(403, "--allow-host");
    served.post("/api/stats", "").refuses(405, "method");
    assert!(!scratch.path("catalogue.db").exists());
    assert!(
        scratch.error(&["serve", "--port", &served.port.to_string()]).contains("cannot listen")
    );
}

#[test]
fn a_download_without_chunks_carries_its_length() {
    let scratch = enumerated(4);
    let served = Served::start(&scratch, &[]);
    let mut stream = std::net::TcpStream::connect(("127.0.0.1", served.port)).unwrap();
    let request = format!("GET /download HTTP/1.0\r\nHost: localhost:{}\r\n\r\n", served.port);
    std::io::Write::write_all(&mut stream, request.as_bytes()).unwrap();
    let reply = Reply::read(stream);
    assert_eq!(reply.header("content-length"), reply.body.len().to_string());
    assert_eq!(reply.text(200).lines().count(), 1 + 5 + 24 + 188);
}

#[test]
fn text_from_a_request_is_never_a_file() {
    let scratch = enumerated(2);
    scratch.write("mine.json", r#"{"table": [[1]]}"#);
    let served = Served::start(&scratch, &[]);
    for path in ["mine.json", scratch.path("mine.json").to_str().unwrap()] {
        assert_eq!(scratch.count(&format!("contains(\"{path}\")")), 6);
        served
            .get(&format!("/api/search?q={}", encoded(&format!("contains(\"{path}\")"))))
            .refuses(400, "is not an ID, a name or a family");
        assert_eq!(served.post("/api/identify", path).status, 400);
        assert_eq!(served.get(&format!("/s/{}", encoded(path))).status, 404);
    }
    assert_eq!(served.get("/mine.json").status, 404);
}

#[test]
fn bad_input_and_each_limit_get_a_clear_refusal() {
    let scratch = enumerated(2);
    let served = Served::start(&scratch, &["--max-elements", "100"]);
    served.get("/api/search?q=invers").refuses(400, "did you mean `inverse`");
    served.get("/search?q=order+%3C").refuses(400, "^");
    served.get("/api/search?per_page=1001").refuses(400, "limit of 1000");
    served.get("/api/search?page=0").refuses(400, "`page` is not valid");
    served.get("/download?format=pdf").refuses(400, "choose from json");
    served.get("/api/s/s2-").refuses(400, "give more characters");
    served.get("/s/s9-0000000000000000").refuses(404, "is not in the catalogue");
    served.post("/api/identify", "").refuses(400, "nothing to identify");
    served.post("/api/identify", [0x1f, 0x8b, 8]).refuses(400, "UTF-8");
    served.post("/api/identify", "T(4)").refuses(422, "limit of 100 elements");
    served.post("/api/identify", "Null(30000)").refuses(422, "memory at hand (512 MB)");
    served
        .post("/api/identify", "{\"table\": [[1]]}\n".repeat(201))
        .refuses(422, "limit of 200 structures");
    served
        .post("/api/identify", " ".repeat((1 << 20) + 1))
        .refuses(413, "limit of 1,048,576 bytes");

    let hurried = Served::start(&scratch, &["--time-limit", "0.05", "--max-elements", "100000000"]);
    hurried.post("/api/identify", "T(8)").refuses(503, "time limit of 0.05 s");
    hurried.get("/api/search?q=contains(T(8))").refuses(503, "time limit of 0.05 s");
}

#[test]
fn neither_a_slow_request_nor_a_writer_blocks_others() {
    let scratch = enumerated(2);
    let served = Served::start(&scratch, &["--time-limit", "600", "--max-elements", "100000000"]);
    let slow = send(served.port, "localhost", "POST /api/identify", b"T(8)");
    let writer = rusqlite::Connection::open(scratch.path("catalogue.db")).unwrap();
    writer.execute_batch("BEGIN IMMEDIATE; DELETE FROM profiles").unwrap();
    assert_eq!(served.search("", "")["count"], 6);
    assert_eq!(served.post("/api/identify", "T(3)").json(200)["results"][0]["order"], 27);
    slow.set_nonblocking(true).unwrap();
    assert_eq!(slow.peek(&mut [0]).unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
    drop((slow, writer));

    scratch.text(&["import", "B2"]);
    assert_eq!(served.search("", "")["count"], 7);
}
