//! The invariants of one class.

use std::io::{self, Write};

use semicat_core::invariants::{Invariant, Invariants, Value};
use semicat_core::{Id, Kind};

use super::{group_name, grouped, write_list};

/// Every invariant that applies, under the name that a query uses, with the reason for any gap.
pub fn write_invariants(
    out: &mut dyn Write,
    id: Id,
    dual_id: Id,
    invariants: &Invariants,
) -> io::Result<()> {
    let dual = if dual_id == id { "itself".to_owned() } else { dual_id.to_string() };
    write_list(out, "ID", [id.to_string()])?;
    write_list(out, "dual", [dual])?;
    let (mut numbers, mut holds, mut fails, mut skipped) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for invariant in Invariant::ALL {
        match invariants.get(invariant) {
            Value::Bool(true) => holds.push(invariant.to_string()),
            Value::Bool(false) => fails.push(invariant.to_string()),
            Value::Number(number) if number.bits() > 16 => {
                numbers.push(format!("{invariant} = {}", grouped(number)))
            }
            Value::Number(number) => numbers.push(format!("{invariant} = {number}")),
            Value::Id(group) => numbers.push(format!("{invariant} = {}", group_name(group))),
            _ if id.kind() == Kind::Semigroupoid && !invariant.applies_to_semigroupoids() => {}
            _ if invariant == Invariant::NilpotencyDegree => {}
            _ => skipped.push(format!(
                "{invariant} (over the time budget; raise it with --budget SECONDS)"
            )),
        }
    }
    write_list(out, "numbers", numbers)?;
    write_list(out, "yes", holds)?;
    write_list(out, "no", fails)?;
    write_list(out, "not computed", skipped)?;
    if id.kind() == Kind::Semigroupoid {
        write_list(
            out,
            "not defined",
            ["the other invariants, which only a semigroup has".to_owned()],
        )?;
    }
    Ok(())
}
