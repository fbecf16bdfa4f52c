//! The study of one structure: Green's structure, identities, languages, morphisms and pictures.
//!
//! Nothing here is stored. Elements, rows, columns and objects count from 0 in Rust, and from 1 in
//! JSON.

/// A running example, in which `engine` and this module's names are at hand.
macro_rules! example {
    ($($line:literal)*) => {
        concat!(
            "\n```\n# use semicat_engine::{Engine, algebra::*};\nlet engine = Engine::temporary()?;\n",
            $($line, "\n",)*
            "# Ok::<(), semicat_engine::Error>(())\n```"
        )
    };
}

mod congruences;
mod decompose;
mod derived;
mod division;
mod draw;
mod generate;
mod ideals;
mod language;
mod logic;
mod members;
mod morphisms;
mod notation;
mod satisfies;
mod structure;
mod subsemigroups;
mod values;

pub use congruences::{CongruenceOptions, ListedCongruence, WhichCongruences};
pub use decompose::{DecomposeOptions, Decomposition, Piece, Pieces};
pub use derived::Derived;
pub use division::{Divisibility, DivisionOptions, DivisionWitness, VarietyMembership};
pub use draw::{DrawOptions, Picture};
pub use generate::{GenerateOptions, Generation};
pub use ideals::{IdealOptions, IdealPart};
pub use language::{DerivedCategory, LanguageOptions, LanguagePart, LanguageReport, Stability};
pub use logic::{Definable, Obstruction};
pub use members::{Member, MemberCount, Members};
pub use morphisms::{Homomorphism, HomomorphismCount, Representation, TypeChoice, TypeStructure};
pub use notation::{Notation, Shown, Style};
pub use satisfies::{Counterexample, Range, Satisfaction, SatisfiesOptions};
pub use semicat_core::congruences::{Congruence, Side};
pub use semicat_core::identities::Identity;
pub use semicat_core::morphism::Conditions;
pub use semicat_core::sentences::Sentence;
pub use semicat_formats::pictures::{Cells, PictureFormat, View};
pub use structure::{
    Cycle, DClass, ElementReport, GeneratingSet, LocalMonoid, MinimalIdeal, Part, Powers, Sandwich,
    StructureOptions, StructureReport, Subsemigroups, SyntacticPreorder,
};
pub use subsemigroups::SubsemigroupOptions;
pub use values::{Attempt, Class, GreenCounts, Limit, List, Subset};
