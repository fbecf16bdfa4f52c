//! An analysis to start from: the elements that commute with all others.

use semicat_plugin::{Analysis, Field, Json, Report, Result, Scope, Structure, export_plugin};

struct Centre;

impl Analysis for Centre {
    const NAME: &str = "@OFFER@";
    const DESCRIPTION: &str = "The centre";
    const FIELDS: &[Field] = &[
        Field::integer("size", "The number of central elements"),
        Field::json("elements", "The central elements").depends_on(Scope::Numbering),
    ];

    fn analyse(structure: &Structure, report: &mut Report) -> Result<()> {
        let mut centre = Vec::new();
        for x in structure.elements() {
            if x % 4096 == 4095 {
                // This also lets the user interrupt.
                report.progress("finding the centre", x.into(), Some(structure.order() as u64))?;
            }
            let commutes = |&a: &u32| structure.product(x, a) == structure.product(a, x);
            if structure.generators().iter().all(commutes) {
                centre.push(x);
            }
        }
        report.set("size", centre.len())?;
        // Elements count from 0 here, and from 1 for the user.
        report.set("elements", centre.iter().map(|x| x + 1).collect::<Json>())
    }
}

export_plugin! { name: "@NAME@", universes: [], analyses: [Centre] }

#[cfg(test)]
mod tests {
    use semicat_plugin::{Result, testing};

    use super::Centre;

    #[test]
    fn only_the_identity_commutes_with_two_left_zeros() -> Result<()> {
        let results = testing::analyse::<Centre>(&[&[1, 1, 1], &[2, 2, 2], &[1, 2, 3]])?;
        assert_eq!(results["size"], 1.into());
        assert_eq!(results["elements"].text(), "[3]");
        Ok(())
    }
}
