//! The names and values in a URL or a form.

use std::fmt::Display;
use std::str::FromStr;

use crate::refusal::{Refusal, Result};

/// In the order given. A blank value counts as absent, as forms send those.
#[derive(Clone, Debug, Default)]
pub struct Parameters(Vec<(String, String)>);

impl Parameters {
    pub fn parse(encoded: &[u8]) -> Parameters {
        let pairs = form_urlencoded::parse(encoded).into_owned();
        Parameters(pairs.filter(|(_, value)| !value.trim().is_empty()).collect())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    pub fn text(&self, name: &str) -> &str {
        self.get(name).unwrap_or_default()
    }

    pub fn parsed<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>> {
        let parsed = self.get(name).map(|value| value.trim().parse()).transpose();
        parsed.map_err(|error| Refusal::bad(format!("`{name}` is not valid: {error}")))
    }

    pub fn pairs(&self) -> Vec<(String, String)> {
        self.0.clone()
    }

    /// Those with these names, in this order.
    pub fn only(&self, names: &[&str]) -> Parameters {
        let pair = |&name: &&str| Some((name.to_owned(), self.get(name)?.to_owned()));
        Parameters(names.iter().filter_map(pair).collect())
    }

    pub fn without(&self, name: &str) -> Parameters {
        self.with(name, "")
    }

    pub fn with(&self, name: &str, value: impl Display) -> Parameters {
        let mut pairs = self.0.clone();
        match pairs.iter_mut().find(|(known, _)| known == name) {
            Some(pair) => pair.1 = value.to_string(),
            None => pairs.push((name.to_owned(), value.to_string())),
        }
        pairs.retain(|(_, value)| !value.is_empty());
        Parameters(pairs)
    }

    pub fn url(&self, path: &str) -> String {
        let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.0).finish();
        if query.is_empty() { path.to_owned() } else { format!("{path}?{query}") }
    }
}

/// The URL of a path with one parameter.
pub fn url(path: &str, name: &str, value: impl Display) -> String {
    Parameters::default().with(name, value).url(path)
}
