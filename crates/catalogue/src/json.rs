//! The JSON in which the command line and the web pages describe a class.

use semicat_core::Id;
use semicat_core::invariants::{Invariant, Invariants};
use serde_json::{Map, Value};

use crate::{Catalogue, Datum, Details, Entry, Field, Result};

/// `id`, `dual_id`, `kind` and each invariant.
pub fn class_json(id: Id, dual_id: Id, invariants: &Invariants) -> Map<String, Value> {
    let mut object = Map::with_capacity(Invariant::ALL.len() + 8);
    object.insert("id".to_owned(), id.to_string().into());
    object.insert("dual_id".to_owned(), dual_id.to_string().into());
    object.insert("kind".to_owned(), id.kind().name().into());
    for invariant in Invariant::ALL {
        object
            .insert(invariant.name().to_owned(), Datum::from(invariants.get(invariant)).to_json());
    }
    object
}

impl Catalogue {
    /// The columns of an export: the kind, each invariant, the tags and each analysis's fields.
    pub fn export_fields(&self) -> Result<Vec<Field>> {
        let mut fields = vec![Field::Kind];
        fields.extend(Invariant::ALL.map(Field::Invariant));
        fields.push(Field::Tag);
        for analysis in self.analyses()? {
            let field = |field: crate::AnalysisField| Field::Analysis {
                analysis: analysis.name.clone(),
                field: field.name,
            };
            fields.extend(analysis.fields.iter().cloned().map(field));
        }
        Ok(fields)
    }
}

impl Entry {
    /// `dual_id`, then the name and value of each of `fields` and of the entry's
    /// [further](Self::further) ones.
    pub fn export_values(&self, fields: &[Field], details: &Details) -> Vec<(String, Value)> {
        let value = |field: &Field| match field {
            Field::Tag => ("tags".to_owned(), details.tags.clone().into()),
            _ => (field.to_string(), self.value(field, details).to_json()),
        };
        let dual = ("dual_id".to_owned(), self.dual_id().to_string().into());
        let further = self.further_fields().filter(|field| !fields.contains(field));
        let further = further.map(|field| value(&field));
        std::iter::once(dual).chain(fields.iter().map(value)).chain(further).collect()
    }

    fn further_fields(&self) -> impl Iterator<Item = Field> {
        self.further().iter().map(|&(field, _)| Field::Further(field))
    }

    /// As [`class_json`], then `names`, `tags`, each stored `analysis.field` and the entry's
    /// [further](Self::further) fields.
    pub fn to_json(&self, details: &Details) -> Map<String, Value> {
        let mut object = class_json(self.id(), self.dual_id(), self.invariants());
        object.insert("names".to_owned(), details.names.clone().into());
        object.insert("tags".to_owned(), details.tags.clone().into());
        for analysis in &details.analyses {
            for (field, value) in &analysis.values {
                object.insert(format!("{}.{field}", analysis.name), value.to_json());
            }
        }
        for field in self.further_fields() {
            object.insert(field.to_string(), self.value(&field, details).to_json());
        }
        object
    }
}
