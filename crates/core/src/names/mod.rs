//! The named semigroups and groups that ship with the program.
