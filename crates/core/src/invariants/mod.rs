//! The invariants by which the catalogue is searched.
