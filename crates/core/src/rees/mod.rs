//! Rees matrix semigroups.
