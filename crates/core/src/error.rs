//! The ways in which building or studying a structure can fail.

use crate::Element;

/// The result of a computation in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a computation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input describes no structure. The text names the part at fault.
    #[error("{0}")]
    Invalid(String),
    /// A table breaks the associative law at `triple`.
    #[error("{}", self.in_labels(&one_based))]
    NotAssociative {
        /// The elements a, b and c.
        triple: [Element; 3],
        /// (ab)c, if it is defined.
        left: Option<Element>,
        /// a(bc), if it is defined.
        right: Option<Element>,
    },
    /// A partial table is associative, but its arrows cannot be given sources and targets.
    #[error("{}", self.in_labels(&one_based))]
    Untypable {
        /// Arrows a and b with no product, though the target of a must be the source of b.
        pair: [Element; 2],
        /// Defined products `[x, y, xy]` that lead from the target of a to the source of b.
        forced_by: Vec<[Element; 3]>,
    },
    /// An entry of a product left the range of the integers that hold it.
    #[error("overflow: {0}")]
    Overflow(String),
    /// The limit on elements was reached.
    #[error("stopped after {limit} elements, so the order, finite or infinite, was not decided")]
    TooManyElements {
        /// The limit in force.
        limit: usize,
    },
    /// The request is past a fixed limit or past the memory at hand. The text names which.
    #[error("{0}")]
    TooLarge(String),
    /// The time allowed ran out.
    #[error("the time budget ran out")]
    OutOfTime,
    /// The caller cancelled the computation.
    #[error("cancelled")]
    Cancelled,
    /// A universe supplied from outside failed.
    #[error("{0}")]
    Universe(String),
    /// A result failed the check made on it before it is returned. This is a bug.
    #[error("internal check failed, please report it: {0}")]
    FailedCheck(String),
}

/// For a result that can be done without: `None` if it ran out of time or memory.
pub fn within_limits<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(Error::OutOfTime | Error::TooLarge(_)) => Ok(None),
        outcome => outcome.map(Some),
    }
}

fn one_based(element: Element) -> String {
    (u64::from(element) + 1).to_string()
}

impl Error {
    /// The message, with each element called what `label` calls it.
    pub fn in_labels(&self, label: &dyn Fn(Element) -> String) -> String {
        match self {
            Error::NotAssociative { triple, left, right } => {
                let [a, b, c] = triple.map(label);
                let value = |product: Option<Element>| match product {
                    Some(element) => format!("= {}", label(element)),
                    None => "is undefined".to_owned(),
                };
                format!(
                    "not associative: ({a}·{b})·{c} {}, but {a}·({b}·{c}) {}",
                    value(*left),
                    value(*right)
                )
            }
            Error::Untypable { pair, forced_by } => {
                let [a, b] = pair.map(label);
                let products: Vec<String> = forced_by
                    .iter()
                    .map(|product| product.map(label))
                    .map(|[x, y, xy]| format!("{x}·{y} = {xy}"))
                    .collect();
                format!(
                    "no types fit this table: {a}·{b} is undefined, yet the target of {a} must be \
                     the source of {b}, because {}",
                    products.join(" and ")
                )
            }
            other => other.to_string(),
        }
    }
}
