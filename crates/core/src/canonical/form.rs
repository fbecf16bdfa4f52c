//! Canonical forms, and their hashes.

use sha2::{Digest, Sha256};

use crate::{CayleyGraph, Control, Element, Error, Id, Kind, Pacer, Result, Semigroup};
use crate::{SmallTable, Structure, Table};

/// Opens the bytes that are hashed. Another definition of the form would need another tag.
const VERSION_TAG: &[u8] = b"semicat1";

/// The one structure that stands for an isomorphism class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(
    clippy::large_enum_variant,
    reason = "millions of small forms are made without allocating"
)]
pub enum Form {
    /// The table, for an order of at most 15.
    Small(SmallTable),
    /// The table, for an order of at most 256 or where the graph would take as much room.
    Table(Table),
    /// The right Cayley graph, numbered in shortlex order.
    Graph {
        /// For a semigroupoid, the graph has the sink as an extra, last element.
        kind: Kind,
        /// The element that each letter stands for: 0, 1, 2 and so on.
        generators: Vec<Element>,
        /// The graph of x ↦ xa.
        right: CayleyGraph,
    },
}

impl Form {
    /// Whether every product is defined.
    pub fn kind(&self) -> Kind {
        match self {
            Form::Small(table) => table.kind(),
            Form::Table(table) if table.is_total() => Kind::Semigroup,
            Form::Table(_) => Kind::Semigroupoid,
            Form::Graph { kind, .. } => *kind,
        }
    }

    /// The number of elements or arrows.
    pub fn order(&self) -> usize {
        match self {
            Form::Small(table) => table.order(),
            Form::Table(table) => table.order(),
            Form::Graph { kind, right, .. } => {
                right.order() - usize::from(*kind == Kind::Semigroupoid)
            }
        }
    }

    /// The ID, from the SHA-256 hash of the form.
    pub fn id(&self) -> Id {
        Pacer::unstopped(|pacer| self.paced_id(pacer))
    }

    pub(super) fn paced_id(&self, pacer: &mut Pacer) -> Result<Id> {
        Ok(match self {
            Form::Small(table) => small_id(table),
            Form::Table(table) => {
                let mut hasher = Hasher::new(self.kind(), b'T', self.order());
                hasher.write(table.cells(), u16::to_le_bytes, pacer)?;
                hasher.finish()
            }
            Form::Graph { kind, generators, right } => {
                let mut hasher = Hasher::new(*kind, b'G', self.order());
                hasher.write(&[generators.len() as u32], u32::to_le_bytes, pacer)?;
                hasher.write(generators, u32::to_le_bytes, pacer)?;
                hasher.write(right.targets(), u32::to_le_bytes, pacer)?;
                hasher.finish()
            }
        })
    }

    /// The structure, numbered as the form is. Fails if the form describes none, as one read from
    /// a damaged file might.
    pub fn to_structure(&self, control: &Control) -> Result<Structure> {
        match self {
            Form::Small(table) => Structure::from_small(*table),
            Form::Table(table) => Structure::from_table(table, control),
            Form::Graph { kind, generators, right } => {
                control.check()?;
                let semigroup =
                    Semigroup::from_right_graph_within(generators.clone(), right.clone(), control)?;
                if *kind == Kind::Semigroupoid && !ends_in_sink(&semigroup) {
                    let cause = "the graph of a semigroupoid does not end in a sink";
                    return Err(Error::Invalid(cause.to_owned()));
                }
                Ok(Structure::from_sunk(*kind, semigroup))
            }
        }
    }
}

fn ends_in_sink(semigroup: &Semigroup) -> bool {
    let last = semigroup.order() as Element - 1;
    let mut products = semigroup.right().row(last).iter().chain(semigroup.left().row(last));
    !semigroup.generators().contains(&last) && products.all(|&product| product == last)
}

/// The ID of a small table that is already in canonical form.
pub fn small_id(canonical: &SmallTable) -> Id {
    let n = canonical.order();
    let mut bytes = [[0; 2]; 256];
    for (a, row) in canonical.rows()[..n].iter().enumerate() {
        // Whole rows take a few vector instructions, and each overwrites the padding of the last.
        for (wide, &cell) in bytes[a * n..][..16].iter_mut().zip(row) {
            let undefined = cell == SmallTable::UNDEFINED;
            *wide = if undefined { Table::UNDEFINED } else { u16::from(cell) }.to_le_bytes();
        }
    }
    let mut hasher = Hasher::new(canonical.kind(), b'T', n);
    hasher.sha.update(bytes[..n * n].as_flattened());
    hasher.finish()
}

struct Hasher {
    sha: Sha256,
    kind: Kind,
    order: u32,
}

impl Hasher {
    fn new(kind: Kind, shape: u8, order: usize) -> Hasher {
        let order = order as u32;
        let sha = Sha256::new_with_prefix(VERSION_TAG)
            .chain_update([kind.letter() as u8, shape])
            .chain_update(order.to_le_bytes());
        Hasher { sha, kind, order }
    }

    fn write<T: Copy, const N: usize>(
        &mut self,
        numbers: &[T],
        bytes: impl Fn(T) -> [u8; N],
        pacer: &mut Pacer,
    ) -> Result<()> {
        let mut buffer = [[0; N]; 1024];
        for chunk in numbers.chunks(buffer.len()) {
            for (slot, &number) in buffer.iter_mut().zip(chunk) {
                *slot = bytes(number);
            }
            self.sha.update(buffer[..chunk.len()].as_flattened());
            pacer.step(chunk.len())?;
        }
        Ok(())
    }

    fn finish(self) -> Id {
        let digest = self.sha.finalize();
        Id::new(self.kind, self.order, std::array::from_fn(|at| digest[at]))
    }
}
