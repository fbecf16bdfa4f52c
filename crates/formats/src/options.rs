//! What a caller can say about input that does not say it itself.

/// Settings for [`read`](crate::read). The default detects everything; set fields on it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The format, instead of the one detected.
    pub format: Option<Format>,
    /// The number of a table's first element, 0 or 1, where the format does not fix it.
    pub base: Option<u8>,
    /// The binary operation that is the product, in a model with several.
    pub operation: Option<String>,
    /// A further mark for an undefined product. `n` is the order, and `blank` an empty cell.
    pub undefined: Option<String>,
    /// Which headers a typed table has.
    pub header: Option<Header>,
    /// The elements of a typed table with no headers, in the order of its rows.
    pub labels: Option<Vec<String>>,
    /// The one sheet to read from a workbook, by name or by number from 1.
    pub sheet: Option<String>,
    /// The encoding of text that has no byte-order mark, such as `windows-1253`.
    pub encoding: Option<String>,
    /// Whether to fill in [`Record::text`](crate::Record::text).
    pub keep_text: bool,
    /// Whether to fill in [`Record::operations`](crate::Record::operations).
    pub keep_operations: bool,
}

/// Defines an enum whose variants have names that users type.
macro_rules! named_enum {
    ($(#[$doc:meta])* $type:ident, $what:literal { $($(#[$about:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type { $($(#[$about])* $variant,)* }

        impl $type {
            /// Every choice.
            pub const ALL: &'static [$type] = &[$($type::$variant),*];

            /// The name that users type.
            pub fn name(self) -> &'static str {
                match self { $($type::$variant => $name,)* }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> Result<$type, $crate::Error> {
                let found = $type::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(text));
                found.copied().ok_or_else(|| {
                    let names = [$($name),*].join(", ");
                    let text = $crate::error::quoted(text);
                    $crate::Error::new(format!("{text} is not {}; choose from {names}", $what))
                })
            }
        }
    };
}
pub(crate) use named_enum;

named_enum! {
    /// A format that can be read.
    Format, "a format" {
        /// The native JSON.
        Json = "json",
        /// Tables as people type them, a row to a line.
        Table = "table",
        /// Comma-separated values: a table, or a listing with a structure in each row.
        Csv = "csv",
        /// Nested lists, as in Python, numpy and Mathematica.
        Lists = "lists",
        /// LaTeX's `tabular`, `array` and matrix environments.
        Latex = "latex",
        /// Sage's operation tables.
        Sage = "sage",
        /// An xlsx or ods workbook.
        Workbook = "workbook",
        /// What GAP prints, and what people type into it.
        Gap = "gap",
        /// The pickles of GAP's `WriteGenerators`.
        GapPickle = "gap-pickle",
        /// The compact text of GAP's `WriteGenerators`.
        GapCompact = "gap-compact",
        /// The files of GAP's `WriteMultiplicationTable`.
        GapTables = "gap-tables",
        /// Mace4's `interpretation` terms.
        Mace4 = "mace4",
        /// Mace4's portable lists.
        Mace4Portable = "mace4-portable",
        /// kigen's Clojure literals and symbol tables.
        Kigen = "kigen",
        /// UACalc's XML.
        Uacalc = "uacalc",
        /// UACalc's older list of integers.
        UacalcAlg = "uacalc-alg",
        /// JFLAP's finite automata.
        Jflap = "jflap",
        /// Presentations as papers write them, such as `<a, b | ab = ba, a^2 = b^2 = 0>`.
        Presentation = "presentation",
        /// One regular expression, which stands for its syntactic monoid.
        Regex = "regex",
    }
}

named_enum! {
    /// The headers of a typed table.
    Header, "a kind of header" {
        /// Every cell is a product.
        None = "none",
        /// The first row names the columns, and the rows are in the same order.
        Row = "row",
        /// The first column names the rows, and the columns are in the same order.
        Column = "column",
        /// A header row and a header column.
        Both = "both",
    }
}

/// What goes round the [texts](crate::Record::text) of records to make a file of them again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// Before the first record.
    pub open: &'static str,
    /// Between two records.
    pub between: &'static str,
    /// After each record.
    pub after: &'static str,
    /// After the last record.
    pub close: &'static str,
}

impl Format {
    /// How records of this format make a file, if their texts can be put together at all.
    pub fn frame(self) -> Option<Frame> {
        let frame = |open, between, after, close| Some(Frame { open, between, after, close });
        match self {
            Format::Json
            | Format::Mace4
            | Format::Lists
            | Format::Presentation
            | Format::GapCompact
            | Format::GapTables => frame("", "", "\n", ""),
            Format::Table | Format::Latex | Format::Sage | Format::Kigen => {
                frame("", "\n", "\n", "")
            }
            Format::GapPickle => frame("", "", "", ""),
            Format::Gap => frame("[ ", ",\n  ", "", " ]\n"),
            Format::Mace4Portable => frame("[\n  ", ",\n  ", "", "\n]\n"),
            Format::Uacalc => frame("<algebraList>\n", "", "\n", "</algebraList>\n"),
            Format::Csv | Format::Workbook | Format::UacalcAlg | Format::Jflap | Format::Regex => {
                None
            }
        }
    }
}
