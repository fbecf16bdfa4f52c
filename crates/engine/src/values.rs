//! The values that a stored entry's elements had when it was imported.

use semicat_core::build::Built;
use semicat_core::canonical::Canonical;

use crate::{Description, Engine, Structure};

/// Values are found by building and identifying the structure again, so only up to this order.
const LARGEST: usize = 10_000;

impl Engine {
    /// A canonical form, with the values of the description that it came from. `None` if that has
    /// no universe, if its plugin is missing, or if this takes more than one budget.
    pub(crate) fn with_values(&self, form: &Structure, given: &Description) -> Option<Built> {
        use Description::{Construction, Full, Generated, Rees};
        if form.order() > LARGEST
            || !matches!(given, Generated { .. } | Rees(_) | Full { .. } | Construction(_))
        {
            return None;
        }
        let control = self.control.budgeted().with_max_elements(LARGEST + 1);
        let built = self.built(given, &control).ok().filter(|it| it.value(0).is_some())?;
        let canonical = Canonical::of(built.structure(), &control).ok()?;
        // A plugin may have changed since, and would then give another semigroup.
        let again = canonical.form().to_structure(&control).ok()?;
        let (ours, theirs) = (form.semigroup(), again.semigroup());
        let is_same = ours.generators() == theirs.generators() && ours.right() == theirs.right();
        is_same.then(|| built.renumbered(again.clone(), canonical.labelling()))
    }
}
