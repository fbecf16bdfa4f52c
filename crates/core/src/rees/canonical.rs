//! One group table and one sandwich matrix for each isomorphism class.

use super::form::Change;
use super::{Coordinates, ReesForm, ReesSemigroup};
use crate::canonical::Canonical;
use crate::{Control, Element, Error, Result, SmallTable, Structure};

impl ReesForm {
    /// The same elements in coordinates that depend only on the isomorphism class of the Rees
    /// matrix semigroup, whatever copy of the group it came over.
    ///
    /// The group is in its canonical form and the matrix in [normal form](Self::normalised). They
    /// are read off the canonical form of the semigroup, and cost about as much. A matrix of zeros
    /// does not determine its group, so it becomes a single line over the trivial group.
    pub fn canonical(&self, control: &Control) -> Result<ReesForm> {
        let matrix = self.rees().matrix();
        let (rows, zero_rows): (Vec<usize>, Vec<usize>) =
            (0..matrix[0].len()).partition(|&i| matrix.iter().any(|entries| entries[i].is_some()));
        let (columns, zero_columns): (Vec<usize>, Vec<usize>) =
            (0..matrix.len()).partition(|&lambda| matrix[lambda].iter().any(Option::is_some));
        if rows.is_empty() {
            return self.null();
        }

        let entries = |&lambda: &usize| rows.iter().map(|&i| matrix[lambda][i]).collect();
        let core: Vec<Vec<Option<Element>>> = columns.iter().map(entries).collect();
        let has_zero = core.iter().flatten().any(Option::is_none);
        let core = self.rees().with_matrix(core, has_zero);
        let canonical = Canonical::of(&core.to_structure(control)?, control)?;
        let target = read_off(&canonical, control)?;

        // Recover the change of coordinates from the isomorphism, taking v = 1 in column 0.
        let image = |row: usize, value: Element, column: usize| {
            let x = core.element(Coordinates { row: row as u32, value, column: column as u32 });
            let lost = || Error::FailedCheck("a triple has no canonical coordinates".to_owned());
            target.coordinates(canonical.labelling()[x as usize]).ok_or_else(lost)
        };
        let (group, one) = (target.group(), self.identity());
        let unscale = target.rees().base().semigroup().row(group.inverse(image(0, one, 0)?.value));
        let mut change = Change {
            rows: vec![(0, group.identity); matrix[0].len()],
            columns: vec![(0, group.identity); matrix.len()],
            values: (self.rees().base().elements())
                .map(|g| Ok(unscale[image(0, g, 0)?.value as usize]))
                .collect::<Result<_>>()?,
        };
        for (at, &i) in rows.iter().enumerate() {
            let Coordinates { row, value, .. } = image(at, one, 0)?;
            change.rows[i] = (row, value);
        }
        for (at, &lambda) in columns.iter().enumerate() {
            let Coordinates { value, column, .. } = image(0, one, at)?;
            change.columns[lambda] = (column, unscale[value as usize]);
        }
        for (row, i) in (rows.len() as u32..).zip(zero_rows) {
            change.rows[i].0 = row;
        }
        for (column, lambda) in (columns.len() as u32..).zip(zero_columns) {
            change.columns[lambda].0 = column;
        }
        Ok(self.changed(&change, &target))
    }

    fn null(&self) -> Result<ReesForm> {
        let trivial = SmallTable::from_fn(1, |_, _| 0).expect("the order and entry are in range");
        let matrix = vec![vec![None; self.elements().len()]];
        let rees = ReesSemigroup::new(Structure::from_small(trivial)?, matrix, true)?;
        Ok(ReesForm::new(rees, 0, self.elements().to_vec()))
    }
}

/// Coordinates for a canonical simple or 0-simple semigroup. Every step is deterministic.
fn read_off(canonical: &Canonical, control: &Control) -> Result<ReesForm> {
    let structure = canonical.form().to_structure(control)?;
    let green = structure.semigroup().green_within(control)?;
    // Element 0 of a Rees matrix semigroup is not its zero.
    let form = ReesForm::of_class(
        structure.semigroup(),
        green.d_class(canonical.labelling()[0]),
        control,
    )?;

    let group = Canonical::of(form.rees().base(), control)?;
    let identity = group.labelling()[form.identity() as usize];
    let alone =
        ReesSemigroup::new(group.form().to_structure(control)?, vec![vec![Some(0)]], false)?;
    let unmoved = |count: u32| (0..count).map(|index| (index, identity)).collect();
    let change = Change {
        rows: unmoved(form.rees().rows()),
        columns: unmoved(form.rees().columns()),
        values: group.labelling().to_vec(),
    };
    Ok(form.changed(&change, &ReesForm::from_rees(alone)?).normalised())
}
