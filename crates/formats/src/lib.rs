//! Readers and writers for the files in which semigroups travel.
