-- The semicat catalogue, format 2. The program runs this file to make a new one.
-- To read a catalogue from sqlite3 or pandas, use the view `catalogue`.

-- Each distinct vector of invariants, once, with the number of entries that share it. Most queries
-- read this table alone, so their cost does not grow with the catalogue.
-- NULL is a value that was not computed or does not apply; 0 and 1 are no and yes.
CREATE TABLE profiles (
    profile INTEGER PRIMARY KEY,
    entries INTEGER NOT NULL,
    kind TEXT NOT NULL CHECK (kind IN ('semigroup', 'semigroupoid')),
    "order" INTEGER NOT NULL,
    idempotents INTEGER, r_classes INTEGER, l_classes INTEGER, h_classes INTEGER,
    d_classes INTEGER, regular_d_classes INTEGER, minimal_ideal_order INTEGER,
    minimal_ideal_rows INTEGER, minimal_ideal_columns INTEGER, max_subgroup_order INTEGER,
    rank INTEGER, left_identities INTEGER, right_identities INTEGER, nilpotency_degree INTEGER,
    min_objects INTEGER, max_objects INTEGER,
    -- Past 2^63 a number is text: its length in ten digits, a colon, then its digits. SQLite sorts
    -- such text as it would the numbers, and after every integer.
    aut_order ANY,
    minimal_ideal_group TEXT,
    commutative INTEGER, monoid INTEGER, "group" INTEGER, band INTEGER, semilattice INTEGER,
    regular INTEGER, inverse INTEGER, completely_regular INTEGER, clifford INTEGER,
    orthodox INTEGER, simple INTEGER, zero_simple INTEGER, has_zero INTEGER, nilpotent INTEGER,
    three_nilpotent INTEGER, aperiodic INTEGER, r_trivial INTEGER, l_trivial INTEGER,
    j_trivial INTEGER, block_group INTEGER, ds INTEGER, da INTEGER,
    idempotent_generated INTEGER, monogenic INTEGER, self_dual INTEGER, category INTEGER,
    groupoid INTEGER, connected INTEGER
) STRICT;
CREATE INDEX profiles_by_counts ON profiles ("order", idempotents, r_classes, l_classes, rank, aut_order);

-- One row for each isomorphism class.
CREATE TABLE entries (
    -- profile * 2^32 + a serial number, so the entries of a profile lie together.
    entry INTEGER PRIMARY KEY,
    -- The ten bytes that the ID spells in base 32.
    hash BLOB NOT NULL UNIQUE,
    -- The hash of the dual, which need not be stored. NULL if the entry is its own dual.
    dual BLOB,
    -- The canonical form: a table, or a right Cayley graph.
    archive BLOB NOT NULL
) STRICT;

-- How many entries of `profile` have their dual stored too, in `dual_profile` and with a lesser
-- hash. Taking these away turns a count up to isomorphism into one up to equivalence.
CREATE TABLE dual_pairs (
    profile INTEGER NOT NULL,
    dual_profile INTEGER NOT NULL,
    pairs INTEGER NOT NULL,
    PRIMARY KEY (profile, dual_profile)
) STRICT, WITHOUT ROWID;

-- Names, tags and notes; the description as it was given, in native JSON; and the user's labels,
-- as a JSON list in the order of the canonical form.
CREATE TABLE annotations (
    entry INTEGER NOT NULL REFERENCES entries ON UPDATE CASCADE ON DELETE CASCADE,
    role TEXT NOT NULL CHECK (role IN ('name', 'tag', 'note', 'given', 'labels')),
    text TEXT NOT NULL,
    PRIMARY KEY (entry, role, text)
) STRICT, WITHOUT ROWID;
CREATE INDEX annotations_by_text ON annotations (role, text) WHERE role = 'name' OR role = 'tag';

CREATE TABLE files (
    file INTEGER PRIMARY KEY,
    path TEXT NOT NULL UNIQUE
) STRICT;

-- Every place from which an entry arrived. `record` and `line` count from 1, and `time` is the
-- first arrival, in seconds since 1970.
CREATE TABLE origins (
    entry INTEGER NOT NULL REFERENCES entries ON UPDATE CASCADE ON DELETE CASCADE,
    file INTEGER NOT NULL REFERENCES files,
    record INTEGER NOT NULL,
    line INTEGER NOT NULL,
    time INTEGER NOT NULL,
    PRIMARY KEY (entry, file, record)
) STRICT, WITHOUT ROWID;

-- An enumeration of one order, cut into units. It is finished when `units` holds them all.
CREATE TABLE runs (
    run INTEGER PRIMARY KEY AUTOINCREMENT,
    -- 'semigroupoids' includes the semigroups. 'other' covers no region that a query can name.
    scope TEXT NOT NULL CHECK (scope IN ('semigroups', 'semigroupoids', 'other')),
    "order" INTEGER NOT NULL,
    -- A query that holds for exactly the structures sought.
    restriction TEXT NOT NULL,
    -- 0 if the run only counts.
    stores INTEGER NOT NULL,
    -- Two runs with equal fingerprints cut the work in the same way.
    fingerprint TEXT NOT NULL,
    unit_count INTEGER NOT NULL,
    UNIQUE (scope, "order", restriction, stores, fingerprint, unit_count)
) STRICT;

-- A finished unit, written in the transaction that stores its entries. Counts are decimal text.
CREATE TABLE units (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    unit INTEGER NOT NULL,
    isomorphism TEXT NOT NULL,
    equivalence TEXT NOT NULL,
    labelled TEXT NOT NULL,
    -- A JSON object of totals by value, for a run that groups what it counts.
    tally TEXT,
    PRIMARY KEY (run, unit)
) STRICT, WITHOUT ROWID;

-- Shard `shard` of `shard_count`, counting from 1, was begun or finished.
CREATE TABLE shards (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    shard_count INTEGER NOT NULL,
    shard INTEGER NOT NULL,
    finished INTEGER NOT NULL,
    PRIMARY KEY (run, shard_count, shard)
) STRICT, WITHOUT ROWID;

-- A plugin's analysis, and the version whose results count as current. Values that were imported
-- from a file have the version 'imported'.
CREATE TABLE analyses (
    analysis INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    version TEXT NOT NULL
) STRICT;

CREATE TABLE analysis_fields (
    field INTEGER PRIMARY KEY,
    analysis INTEGER NOT NULL REFERENCES analyses,
    name TEXT NOT NULL,
    type TEXT NOT NULL CHECK (type IN ('yes/no', 'number', 'text', 'json')),
    meaning TEXT NOT NULL,
    UNIQUE (analysis, name)
) STRICT;

-- The version of the plugin that last analysed an entry.
CREATE TABLE analysed (
    entry INTEGER NOT NULL REFERENCES entries ON UPDATE CASCADE ON DELETE CASCADE,
    analysis INTEGER NOT NULL REFERENCES analyses,
    version TEXT NOT NULL,
    PRIMARY KEY (entry, analysis)
) STRICT, WITHOUT ROWID;

-- A value that was not computed has no row. Numbers are written as `aut_order` is.
CREATE TABLE results (
    entry INTEGER NOT NULL REFERENCES entries ON UPDATE CASCADE ON DELETE CASCADE,
    field INTEGER NOT NULL REFERENCES analysis_fields,
    value ANY NOT NULL,
    PRIMARY KEY (entry, field)
) STRICT, WITHOUT ROWID;

-- One readable row for each entry. It uses only SQLite's own functions, so any client can read it.
-- Five hexadecimal digits of a hash make four digits of its ID, and `spelling` says, for each
-- digit of the ID, which two hexadecimal digits hold its bits.
CREATE VIEW catalogue AS
WITH RECURSIVE spelling (place, start, shift) AS (
    SELECT 0, 1, 3
    UNION ALL
    SELECT place + 1, (place + 1) * 5 / 4 + 1, 3 - (place + 1) % 4 FROM spelling WHERE place < 15
)
SELECT
    iif(kind = 'semigroup', 's', 'p') || "order" || '-' || (
        SELECT group_concat(substr('0123456789abcdefghjkmnpqrstvwxyz', 1 + ((
            16 * instr('123456789ABCDEF', substr(hex(hash), start, 1))
            + instr('123456789ABCDEF', substr(hex(hash), start + 1, 1))
        ) >> shift & 31), 1), '') FROM spelling
    ) AS id,
    iif(kind = 'semigroup', 's', 'p') || "order" || '-' || (
        SELECT group_concat(substr('0123456789abcdefghjkmnpqrstvwxyz', 1 + ((
            16 * instr('123456789ABCDEF', substr(hex(ifnull(dual, hash)), start, 1))
            + instr('123456789ABCDEF', substr(hex(ifnull(dual, hash)), start + 1, 1))
        ) >> shift & 31), 1), '') FROM spelling
    ) AS dual_id,
    (SELECT group_concat(text, ', ') FROM annotations a WHERE a.entry = e.entry AND role = 'name') AS names,
    (SELECT group_concat(text, ', ') FROM annotations a WHERE a.entry = e.entry AND role = 'tag') AS tags,
    iif(typeof(aut_order) = 'text', substr(aut_order, 12), aut_order) AS aut_order,
    kind, "order", idempotents, r_classes, l_classes, h_classes, d_classes, regular_d_classes,
    minimal_ideal_order, minimal_ideal_rows, minimal_ideal_columns, max_subgroup_order, rank,
    left_identities, right_identities, nilpotency_degree, min_objects, max_objects,
    minimal_ideal_group, commutative, monoid, "group", band, semilattice, regular, inverse,
    completely_regular, clifford, orthodox, simple, zero_simple, has_zero, nilpotent,
    three_nilpotent, aperiodic, r_trivial, l_trivial, j_trivial, block_group, ds, da,
    idempotent_generated, monogenic, self_dual, category, groupoid, connected
FROM profiles p
JOIN entries e ON e.entry BETWEEN p.profile << 32 AND (p.profile << 32) + 4294967295;

-- Added in format 2.
-- Running the rest of this file upgrades a catalogue from format 1. It only makes tables and their
-- indexes, so an older file can be read, unchanged, as if those were empty.

-- For each other table, the sum modulo 2^64 of a hash of each row. Every write keeps it in step.
-- Archives are left out, as their IDs vouch for them.
CREATE TABLE checksums (
    name TEXT PRIMARY KEY,
    checksum INTEGER NOT NULL,
    -- 1 if the table had rows before it had a checksum, so that earlier damage would not show.
    inherited INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

-- The library files, by their SHA-256, from which the results of a version of an analysis came.
CREATE TABLE analysis_libraries (
    analysis INTEGER NOT NULL REFERENCES analyses,
    version TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    PRIMARY KEY (analysis, version, fingerprint)
) STRICT, WITHOUT ROWID;

-- Values of further fields, kept since a query first asked for them. Any row may be deleted: it is
-- computed again. A row holds the values of the entries whose keys, less 12 bits, are `block`, as
-- computed by `version` of the field's definition. src/kept/block.rs describes `cells`.
CREATE TABLE kept (
    field TEXT NOT NULL,
    block INTEGER NOT NULL,
    version TEXT NOT NULL,
    -- Of the other columns. This table has no row in `checksums`, so that damage to it can heal.
    checksum INTEGER NOT NULL,
    cells BLOB NOT NULL,
    PRIMARY KEY (field, block)
) STRICT, WITHOUT ROWID;
CREATE INDEX kept_by_block ON kept (block);

-- Yes/no fields of the user's own. `query` is as it was written, and may name other definitions.
-- Runs record their restrictions with every definition written out, so none refers to this table.
CREATE TABLE definitions (
    name TEXT PRIMARY KEY,
    query TEXT NOT NULL
) STRICT, WITHOUT ROWID;
