//! Vectors of invariants as rows of `profiles`.

use std::sync::LazyLock;

use rusqlite::{Connection, OptionalExtension, Row, params_from_iter};
use semicat_core::Kind;
use semicat_core::invariants::{Invariant, Invariants, Value};

use crate::datum::SqlDatum;
use crate::{Datum, Error, Result};

/// The number of a row of `profiles`.
pub(crate) type Profile = i64;

/// The entries `e` of the profile `p`.
pub(crate) const IN_PROFILE: &str =
    "e.entry BETWEEN p.profile << 32 AND (p.profile << 32) + 4294967295";

fn columns() -> impl Iterator<Item = String> {
    let names = Invariant::ALL.iter().map(|invariant| invariant.name());
    std::iter::once("kind").chain(names).map(|name| format!("\"{name}\""))
}

/// The columns of `p` that [`read`] takes.
pub(crate) static COLUMNS: LazyLock<String> =
    LazyLock::new(|| columns().map(|column| format!("p.{column}")).collect::<Vec<_>>().join(", "));

pub(crate) fn read_kind(name: &str) -> Result<Kind> {
    let found = [Kind::Semigroup, Kind::Semigroupoid].into_iter().find(|kind| kind.name() == name);
    found.ok_or_else(|| Error::Damaged(format!("{name} is not a kind of structure")))
}

/// Reads a row that starts with [`COLUMNS`].
pub(crate) fn read(row: &Row<'_>) -> Result<Invariants> {
    let kind = read_kind(&row.get::<_, String>(0)?)?;
    let mut values = Vec::with_capacity(Invariant::ALL.len());
    for (column, &invariant) in (1usize..).zip(Invariant::ALL.iter()) {
        let value = match Datum::from_sql(row.get_ref(column)?, invariant.value_type().into())? {
            Datum::Bool(truth) => Some(Value::Bool(truth)),
            Datum::Number(number) => number.to_biguint().map(Value::Number),
            Datum::Text(id) => id.parse().ok().map(Value::Id),
            _ => Some(Value::Unknown),
        };
        let impossible =
            || Error::Damaged(format!("a value of {} is impossible", invariant.name()));
        values.push((invariant, value.ok_or_else(impossible)?));
    }
    Ok(Invariants::from_values(kind, |wanted| {
        let found = values.iter().find(|(invariant, _)| *invariant == wanted);
        found.map_or(Value::Unknown, |(_, value)| value.clone())
    }))
}

pub(crate) fn load(connection: &Connection, profile: Profile) -> Result<Invariants> {
    let sql = format!("SELECT {} FROM profiles p WHERE profile = ?1", *COLUMNS);
    let mut statement = connection.prepare_cached(&sql)?;
    let mut rows = statement.query([profile])?;
    read(rows.next()?.ok_or_else(|| Error::Damaged(format!("profile {profile} is missing")))?)
}

/// The row that holds `invariants`, made with no entries if there is none.
pub(crate) fn find_or_add(connection: &Connection, invariants: &Invariants) -> Result<Profile> {
    static FIND: LazyLock<String> = LazyLock::new(|| {
        let tests: Vec<String> = columns().map(|column| format!("{column} IS ?")).collect();
        format!("SELECT profile FROM profiles WHERE {}", tests.join(" AND "))
    });
    static ADD: LazyLock<String> = LazyLock::new(|| {
        let names: Vec<String> = columns().collect();
        format!(
            "INSERT INTO profiles (entries, {}) VALUES (0{})",
            names.join(", "),
            ", ?".repeat(names.len())
        )
    });
    let mut values = vec![invariants.kind().name().to_owned().into()];
    for &invariant in Invariant::ALL.iter() {
        values.push(Datum::from(invariants.get(invariant)).to_sql()?);
    }
    let found =
        connection.prepare_cached(&FIND)?.query_row(params_from_iter(&values), |row| row.get(0));
    match found.optional()? {
        Some(profile) => Ok(profile),
        None => Ok(connection.prepare_cached(&ADD)?.insert(params_from_iter(&values))?),
    }
}

/// All that either of two computations for one structure found out.
pub(crate) fn combined(stored: &Invariants, fresh: &Invariants) -> Invariants {
    Invariants::from_values(stored.kind(), |invariant| match stored.get(invariant) {
        Value::Unknown => fresh.get(invariant),
        known => known,
    })
}
