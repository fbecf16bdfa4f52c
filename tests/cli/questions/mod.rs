//! Fields of one's own, `find`, and the ways of shaping an answer.

mod find;
mod own_fields;
mod shaping;

use crate::scratch::Scratch;

fn up_to_order_4() -> Scratch {
    let scratch = Scratch::new();
    scratch.text(&["enumerate", "semigroups", "--order", "1..4"]);
    scratch
}

impl Scratch {
    fn is_complete(&self, query: &str) -> bool {
        self.row(&["query", query, "--count"])["complete"] == true
    }

    fn ids(&self, arguments: &[&str]) -> Vec<String> {
        self.rows(arguments).iter().map(|row| row["id"].as_str().unwrap().to_owned()).collect()
    }
}
