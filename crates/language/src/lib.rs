//! Regular languages, their syntactic stamps and their logic.
