//! The flags of every command that reads a SOURCE.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use semicat_engine::Source;
use semicat_formats::{Format, Header, Options};

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Reading")]
pub struct ReadFlags {
    /// The format [default: told from the content]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = formats())]
    pub from: Option<Format>,
    /// The number of the first element in a table of numbers [default: told from the content]
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u8).range(0..=1))]
    pub base: Option<u8>,
    /// The product, in a Mace4 or UACalc model with several binary operations
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
    operation: Option<String>,
    /// What marks an undefined product: any entry, `n` for the order (SmallCategories), or `blank`
    #[arg(long, value_name = "MARK", allow_hyphen_values = true)]
    undefined: Option<String>,
    /// The headers of a typed table [default: told from the content]
    #[arg(long, value_name = "none|row|column|both")]
    header: Option<Header>,
    /// The elements of a table with no headers, in the order of its rows
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', allow_hyphen_values = true)]
    labels: Option<Vec<String>>,
    /// One sheet of a workbook, by name or number [default: all]
    #[arg(long, value_name = "SHEET")]
    sheet: Option<String>,
    /// The code page of text that is not Unicode, such as windows-1253
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|format| format.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

impl ReadFlags {
    pub fn sources(&self, texts: &[String]) -> Vec<Source> {
        texts.iter().map(|text| self.source(text)).collect()
    }

    pub fn source(&self, text: &str) -> Source {
        Source::new(text).with_options(self.options())
    }

    pub fn options(&self) -> Options {
        let (flags, mut options) = (self.clone(), Options::default());
        options.format = flags.from;
        options.base = flags.base;
        options.operation = flags.operation;
        options.undefined = flags.undefined;
        options.header = flags.header;
        options.labels =
            flags.labels.map(|labels| labels.iter().map(|label| label.trim().to_owned()).collect());
        options.sheet = flags.sheet;
        options.encoding = flags.encoding;
        options
    }
}
