//! Notes and origins in SQL.

use super::sql::Compiler;
use super::syntax::Remark;
use crate::Field;

/// Rows of an `entry` and a `text`, one for each of its notes, origins, tags or stored names.
pub(crate) fn texts(field: &Field) -> String {
    match field {
        Field::Origin => {
            "SELECT DISTINCT entry, path AS text FROM origins JOIN files USING (file)".to_owned()
        }
        _ => format!("SELECT entry, text FROM annotations WHERE role = '{field}'"),
    }
}

/// The least of the [`texts`] of the entry `e`.
pub(crate) fn first_text(field: &Field, e: &str) -> String {
    match field {
        Field::Origin => {
            format!(
                "(SELECT min(path) FROM origins JOIN files USING (file) WHERE entry = {e}.entry)"
            )
        }
        _ => format!(
            "(SELECT min(text) FROM annotations WHERE entry = {e}.entry AND role = '{field}')"
        ),
    }
}

impl Compiler<'_> {
    /// Selects the entries that pass, as [`Remark::accepts`] decides.
    pub(crate) fn remarked(&mut self, remark: &Remark) -> String {
        let wanted = self.bind(remark.text.clone());
        let is_origin = remark.field == Field::Origin;
        let text = if is_origin { "path" } else { "text" };
        let test = match (remark.is_part, is_origin) {
            (true, _) => format!("instr(lower({text}), lower({wanted})) > 0"),
            (false, false) => format!("text = {wanted}"),
            (false, true) => format!(
                "substr('/' || path, -length({wanted}) - 1) IN ('/' || {wanted}, '\\' || {wanted})"
            ),
        };
        match is_origin {
            true => format!(
                "SELECT entry FROM origins WHERE file IN (SELECT file FROM files WHERE {test})"
            ),
            false => format!("SELECT entry FROM annotations WHERE role = 'note' AND {test}"),
        }
    }
}
