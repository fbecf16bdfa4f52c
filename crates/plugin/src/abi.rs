//! The C interface between semicat (the host) and a plugin.
//!
//! A plugin is a shared library that exports one function, `semicat_plugin`. It links against
//! nothing of the host's.
//!
//! Growth. Every struct opens with its size in bytes and the ABI version it was compiled with.
//! Structs only grow at the end, and lists hold pointers, so no offset ever moves. The host reads
//! a member past a struct's size as zero, and refuses a version newer than its own.
//!
//! Memory. Neither side frees what the other allocated. An argument is borrowed until the function
//! returns, and the host copies the text it is given. What `semicat_plugin` returns, and all that
//! it points to, must stay valid and unchanged: a library is never unloaded. Text is UTF-8 and
//! ends with a NUL. A pointer may be null only where that is said, or if it points to no items.
//!
//! Errors. A function returns a status. Before any status but OK and NONE it should pass a message
//! to `fail`. No panic, exception or `longjmp` may leave a function.
//!
//! Threads. The host may call any function from any thread and from several at once, on one handle
//! too. Only `close` runs alone on its handle. A plugin may use the host's functions from any
//! thread, until the function that was given them returns.
//!
//! Products read left to right, and elements are numbered from 0.

use std::ffi::{c_char, c_void};

/// The version of this interface. It rises by one whenever a member or a constant is added.
pub const ABI_VERSION: u32 = 1;

/// Status: success.
pub const OK: i32 = 0;
/// Status: what was asked for does not exist. Only `identity` returns it.
pub const NONE: i32 = 1;
/// Status: the input is at fault.
pub const INVALID: i32 = 2;
/// Status: a number left the range that can be held.
pub const OVERFLOW: i32 = 3;
/// Status: the host asked for the work to stop.
pub const CANCELLED: i32 = 4;
/// Status: the work is past a limit of size or time.
pub const TOO_LARGE: i32 = 5;
/// Status: any other failure. The host reads a status that it does not know as this one.
pub const FAILED: i32 = 6;
/// Status: the plugin met a bug of its own, such as a panic.
pub const PANICKED: i32 = 7;

/// Type of a value that was not computed. Its text is the reason. No field is declared so.
pub const TYPE_UNKNOWN: u32 = 0;
/// Type whose text is `true` or `false`.
pub const TYPE_BOOLEAN: u32 = 1;
/// Type whose text is a decimal integer of any size and sign.
pub const TYPE_INTEGER: u32 = 2;
/// Type whose text is the value.
pub const TYPE_TEXT: u32 = 3;
/// Type whose text is one JSON value.
pub const TYPE_JSON: u32 = 4;

/// Scope of a field that is equal for isomorphic structures. It is stored.
pub const SCOPE_CLASS: u32 = 0;
/// Scope of a field that mentions elements, counted from 1. It is stored for the catalogue's own
/// numbering of them.
pub const SCOPE_NUMBERING: u32 = 1;
/// Scope of a field that depends on how the structure was given. It is never stored.
pub const SCOPE_REPRESENTATION: u32 = 2;

/// The host's side of one call to a plugin.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Call {
    /// The size of this struct.
    pub size: u32,
    /// The ABI version.
    pub version: u32,
    /// The host's own.
    pub context: *const c_void,
    /// Records why the call fails, and returns `status`.
    pub fail: unsafe extern "C" fn(call: *const Call, status: i32, message: *const c_char) -> i32,
    /// Reports that `done` steps of `task` are finished, out of `total` or 0 if that is unknown.
    /// On any status but OK, stop and return it. Long work should call it every few milliseconds.
    pub progress:
        unsafe extern "C" fn(call: *const Call, task: *const c_char, done: u64, total: u64) -> i32,
    /// Appends to the text that `print` gives.
    pub write: unsafe extern "C" fn(call: *const Call, text: *const c_char) -> i32,
    /// Sets a field of an analysis. A field that is never set is unknown. An undeclared name or a
    /// wrong type fails the analysis.
    pub set: unsafe extern "C" fn(
        call: *const Call,
        field: *const c_char,
        value_type: u32,
        text: *const c_char,
    ) -> i32,
    /// Identifies a semigroup from its right Cayley graph, laid out as in a structure. Writes its
    /// ID, and its name or null. Both last until the call ends.
    pub identify: unsafe extern "C" fn(
        call: *const Call,
        order: u32,
        letters: u32,
        generators: *const u32,
        right: *const u32,
        id: *mut *const c_char,
        name: *mut *const c_char,
    ) -> i32,
}

/// A borrowed view of a finite semigroup or semigroupoid.
///
/// A semigroupoid is shown as a semigroup with one more element, the sink. It has the number
/// `order`, is a zero, and stands for every undefined product.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Structure {
    /// The size of this struct.
    pub size: u32,
    /// The ABI version.
    pub version: u32,
    /// The host's own.
    pub context: *const c_void,
    /// The number of elements or arrows, without the sink.
    pub order: u32,
    /// 1 if there is a sink, else 0.
    pub partial: u32,
    /// The number of `generators`.
    pub letters: u32,
    /// The number of `given` generators: 0 for a table, and for an entry of the catalogue.
    pub given_count: u32,
    /// Elements whose products are all the elements, sink included. They may repeat.
    pub generators: *const u32,
    /// `right[x * letters + a]` is x times generator a, for each of `order + partial` elements x.
    pub right: *const u32,
    /// `left[x * letters + a]` is generator a times x.
    pub left: *const u32,
    /// The generators as the user gave them, in that order.
    pub given: *const u32,
    /// The name of the universe in which they were given, or null.
    pub universe: *const c_char,
    /// That universe's parameters as a JSON object, or null.
    pub parameters: *const c_char,
    /// The product xy, or `UINT32_MAX` if x or y is no element.
    pub product: unsafe extern "C" fn(structure: *const Structure, x: u32, y: u32) -> u32,
    /// The element as JSON, in the form in which a generator is given, or null if it has no such
    /// form. The text lasts until the call ends.
    pub value: unsafe extern "C" fn(structure: *const Structure, x: u32) -> *const c_char,
}

/// A kind of element with an associative product.
///
/// An element is a string of bytes, of one length for each handle and at any alignment. Two
/// elements must be equal exactly when their bytes are. Bytes are never stored, so their layout
/// may change between versions of a plugin.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Universe {
    /// The size of this struct.
    pub size: u32,
    /// The ABI version.
    pub version: u32,
    /// What follows `"universe":` in a source: a lower-case letter, then those, digits, `_` or `-`.
    pub name: *const c_char,
    /// One line for `plugin list`.
    pub description: *const c_char,
    /// A JSON array of examples for `plugin check`, or null. Each is an object that holds
    /// `"generators"` and the parameters.
    pub examples: *const c_char,
    /// Takes the parameters, as a JSON object, and the generators, as a JSON array, from which it
    /// may learn a degree or a dimension. Writes a handle, which may be null, and the length of an
    /// element, at least 1.
    pub open: Option<
        unsafe extern "C" fn(
            call: *const Call,
            parameters: *const c_char,
            generators: *const c_char,
            handle: *mut *mut c_void,
            element_size: *mut usize,
        ) -> i32,
    >,
    /// Frees the handle of an `open` that succeeded. May be null.
    pub close: Option<unsafe extern "C" fn(handle: *mut c_void)>,
    /// Reads an element from JSON into `element`, which starts as zeros.
    pub parse: Option<
        unsafe extern "C" fn(
            call: *const Call,
            handle: *const c_void,
            json: *const c_char,
            element: *mut u8,
        ) -> i32,
    >,
    /// Passes to `write` the JSON that `parse` reads as this element.
    pub print: Option<
        unsafe extern "C" fn(call: *const Call, handle: *const c_void, element: *const u8) -> i32,
    >,
    /// Writes the identity into `element`, which starts as zeros, or returns NONE. May be null.
    pub identity: Option<
        unsafe extern "C" fn(call: *const Call, handle: *const c_void, element: *mut u8) -> i32,
    >,
    /// Multiplies `count` pairs. Each array holds that many elements end to end. `products`
    /// overlaps neither of the others, and every byte of it must be written.
    pub multiply: Option<
        unsafe extern "C" fn(
            call: *const Call,
            handle: *const c_void,
            count: usize,
            lefts: *const u8,
            rights: *const u8,
            products: *mut u8,
        ) -> i32,
    >,
}

/// One result of an analysis.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Field {
    /// The size of this struct.
    pub size: u32,
    /// The ABI version.
    pub version: u32,
    /// A lower-case letter, then those, digits or `_`.
    pub name: *const c_char,
    /// One line on what it means.
    pub description: *const c_char,
    /// One of the types.
    pub value_type: u32,
    /// One of the scopes.
    pub scope: u32,
}

/// A computation on a structure, with declared results.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Analysis {
    /// The size of this struct.
    pub size: u32,
    /// The ABI version.
    pub version: u32,
    /// A lower-case letter, then those, digits or `_`.
    pub name: *const c_char,
    /// One line for `plugin list`.
    pub description: *const c_char,
    /// The fields, ended by a null pointer.
    pub fields: *const *const Field,
    /// Analyses one structure, and passes each result to `set`.
    pub run: Option<unsafe extern "C" fn(call: *const Call, structure: *const Structure) -> i32>,
}

/// All that a library offers.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Plugin {
    /// The size of this struct.
    pub size: u32,
    /// The ABI version.
    pub version: u32,
    /// A lower-case letter, then those, digits, `_` or `-`.
    pub name: *const c_char,
    /// The plugin's own version. Results stored under another are stale.
    pub release: *const c_char,
    /// One line for `plugin list`.
    pub description: *const c_char,
    /// The universes, ended by a null pointer. May be null.
    pub universes: *const *const Universe,
    /// The analyses, ended by a null pointer. May be null.
    pub analyses: *const *const Analysis,
}

/// The type of `semicat_plugin`. It is told the host's ABI version, so that a plugin can describe
/// itself to an older host in older terms. It may be called more than once, and may return null
/// if the plugin cannot start.
pub type Entry = unsafe extern "C" fn(host_version: u32) -> *const Plugin;
