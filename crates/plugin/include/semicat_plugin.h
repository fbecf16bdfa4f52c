// Generated from abi.rs. Do not edit.
//
// The C interface between semicat (the host) and a plugin.
//
// A plugin is a shared library that exports one function, `semicat_plugin`. It links against
// nothing of the host's.
//
// Growth. Every struct opens with its size in bytes and the ABI version it was compiled with.
// Structs only grow at the end, and lists hold pointers, so no offset ever moves. The host reads
// a member past a struct's size as zero, and refuses a version newer than its own.
//
// Memory. Neither side frees what the other allocated. An argument is borrowed until the function
// returns, and the host copies the text it is given. What `semicat_plugin` returns, and all that
// it points to, must stay valid and unchanged: a library is never unloaded. Text is UTF-8 and
// ends with a NUL. A pointer may be null only where that is said, or if it points to no items.
//
// Errors. A function returns a status. Before any status but OK and NONE it should pass a message
// to `fail`. No panic, exception or `longjmp` may leave a function.
//
// Threads. The host may call any function from any thread and from several at once, on one handle
// too. Only `close` runs alone on its handle. A plugin may use the host's functions from any
// thread, until the function that was given them returns.
//
// Products read left to right, and elements are numbered from 0.

#ifndef SEMICAT_PLUGIN_H
#define SEMICAT_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
#define SEMICAT_EXPORT __declspec(dllexport)
#else
#define SEMICAT_EXPORT __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct SemicatCall SemicatCall;
typedef struct SemicatStructure SemicatStructure;
typedef struct SemicatUniverse SemicatUniverse;
typedef struct SemicatField SemicatField;
typedef struct SemicatAnalysis SemicatAnalysis;
typedef struct SemicatPlugin SemicatPlugin;

// The version of this interface. It rises by one whenever a member or a constant is added.
#define SEMICAT_ABI_VERSION 1

// Status: success.
#define SEMICAT_OK 0
// Status: what was asked for does not exist. Only `identity` returns it.
#define SEMICAT_NONE 1
// Status: the input is at fault.
#define SEMICAT_INVALID 2
// Status: a number left the range that can be held.
#define SEMICAT_OVERFLOW 3
// Status: the host asked for the work to stop.
#define SEMICAT_CANCELLED 4
// Status: the work is past a limit of size or time.
#define SEMICAT_TOO_LARGE 5
// Status: any other failure. The host reads a status that it does not know as this one.
#define SEMICAT_FAILED 6
// Status: the plugin met a bug of its own, such as a panic.
#define SEMICAT_PANICKED 7

// Type of a value that was not computed. Its text is the reason. No field is declared so.
#define SEMICAT_TYPE_UNKNOWN 0
// Type whose text is `true` or `false`.
#define SEMICAT_TYPE_BOOLEAN 1
// Type whose text is a decimal integer of any size and sign.
#define SEMICAT_TYPE_INTEGER 2
// Type whose text is the value.
#define SEMICAT_TYPE_TEXT 3
// Type whose text is one JSON value.
#define SEMICAT_TYPE_JSON 4

// Scope of a field that is equal for isomorphic structures. It is stored.
#define SEMICAT_SCOPE_CLASS 0
// Scope of a field that mentions elements, counted from 1. It is stored for the catalogue's own
// numbering of them.
#define SEMICAT_SCOPE_NUMBERING 1
// Scope of a field that depends on how the structure was given. It is never stored.
#define SEMICAT_SCOPE_REPRESENTATION 2

// The host's side of one call to a plugin.
struct SemicatCall {
    // The size of this struct.
    uint32_t size;
    // The ABI version.
    uint32_t version;
    // The host's own.
    const void *context;
    // Records why the call fails, and returns `status`.
    int32_t (*fail)(const SemicatCall *call, int32_t status, const char *message);
    // Reports that `done` steps of `task` are finished, out of `total` or 0 if that is unknown.
    // On any status but OK, stop and return it. Long work should call it every few milliseconds.
    int32_t (*progress)(const SemicatCall *call, const char *task, uint64_t done, uint64_t total);
    // Appends to the text that `print` gives.
    int32_t (*write)(const SemicatCall *call, const char *text);
    // Sets a field of an analysis. A field that is never set is unknown. An undeclared name or a
    // wrong type fails the analysis.
    int32_t (*set)(
        const SemicatCall *call,
        const char *field,
        uint32_t value_type,
        const char *text);
    // Identifies a semigroup from its right Cayley graph, laid out as in a structure. Writes its
    // ID, and its name or null. Both last until the call ends.
    int32_t (*identify)(
        const SemicatCall *call,
        uint32_t order,
        uint32_t letters,
        const uint32_t *generators,
        const uint32_t *right,
        const char **id,
        const char **name);
};

// A borrowed view of a finite semigroup or semigroupoid.
//
// A semigroupoid is shown as a semigroup with one more element, the sink. It has the number
// `order`, is a zero, and stands for every undefined product.
struct SemicatStructure {
    // The size of this struct.
    uint32_t size;
    // The ABI version.
    uint32_t version;
    // The host's own.
    const void *context;
    // The number of elements or arrows, without the sink.
    uint32_t order;
    // 1 if there is a sink, else 0.
    uint32_t partial;
    // The number of `generators`.
    uint32_t letters;
    // The number of `given` generators: 0 for a table, and for an entry of the catalogue.
    uint32_t given_count;
    // Elements whose products are all the elements, sink included. They may repeat.
    const uint32_t *generators;
    // `right[x * letters + a]` is x times generator a, for each of `order + partial` elements x.
    const uint32_t *right;
    // `left[x * letters + a]` is generator a times x.
    const uint32_t *left;
    // The generators as the user gave them, in that order.
    const uint32_t *given;
    // The name of the universe in which they were given, or null.
    const char *universe;
    // That universe's parameters as a JSON object, or null.
    const char *parameters;
    // The product xy, or `UINT32_MAX` if x or y is no element.
    uint32_t (*product)(const SemicatStructure *structure, uint32_t x, uint32_t y);
    // The element as JSON, in the form in which a generator is given, or null if it has no such
    // form. The text lasts until the call ends.
    const char *(*value)(const SemicatStructure *structure, uint32_t x);
};

// A kind of element with an associative product.
//
// An element is a string of bytes, of one length for each handle and at any alignment. Two
// elements must be equal exactly when their bytes are. Bytes are never stored, so their layout
// may change between versions of a plugin.
struct SemicatUniverse {
    // The size of this struct.
    uint32_t size;
    // The ABI version.
    uint32_t version;
    // What follows `"universe":` in a source: a lower-case letter, then those, digits, `_` or `-`.
    const char *name;
    // One line for `plugin list`.
    const char *description;
    // A JSON array of examples for `plugin check`, or null. Each is an object that holds
    // `"generators"` and the parameters.
    const char *examples;
    // Takes the parameters, as a JSON object, and the generators, as a JSON array, from which it
    // may learn a degree or a dimension. Writes a handle, which may be null, and the length of an
    // element, at least 1.
    int32_t (*open)(
        const SemicatCall *call,
        const char *parameters,
        const char *generators,
        void **handle,
        size_t *element_size);
    // Frees the handle of an `open` that succeeded. May be null.
    void (*close)(void *handle);
    // Reads an element from JSON into `element`, which starts as zeros.
    int32_t (*parse)(
        const SemicatCall *call,
        const void *handle,
        const char *json,
        uint8_t *element);
    // Passes to `write` the JSON that `parse` reads as this element.
    int32_t (*print)(const SemicatCall *call, const void *handle, const uint8_t *element);
    // Writes the identity into `element`, which starts as zeros, or returns NONE. May be null.
    int32_t (*identity)(const SemicatCall *call, const void *handle, uint8_t *element);
    // Multiplies `count` pairs. Each array holds that many elements end to end. `products`
    // overlaps neither of the others, and every byte of it must be written.
    int32_t (*multiply)(
        const SemicatCall *call,
        const void *handle,
        size_t count,
        const uint8_t *lefts,
        const uint8_t *rights,
        uint8_t *products);
};

// One result of an analysis.
struct SemicatField {
    // The size of this struct.
    uint32_t size;
    // The ABI version.
    uint32_t version;
    // A lower-case letter, then those, digits or `_`.
    const char *name;
    // One line on what it means.
    const char *description;
    // One of the types.
    uint32_t value_type;
    // One of the scopes.
    uint32_t scope;
};

// A computation on a structure, with declared results.
struct SemicatAnalysis {
    // The size of this struct.
    uint32_t size;
    // The ABI version.
    uint32_t version;
    // A lower-case letter, then those, digits or `_`.
    const char *name;
    // One line for `plugin list`.
    const char *description;
    // The fields, ended by a null pointer.
    const SemicatField *const *fields;
    // Analyses one structure, and passes each result to `set`.
    int32_t (*run)(const SemicatCall *call, const SemicatStructure *structure);
};

// All that a library offers.
struct SemicatPlugin {
    // The size of this struct.
    uint32_t size;
    // The ABI version.
    uint32_t version;
    // A lower-case letter, then those, digits, `_` or `-`.
    const char *name;
    // The plugin's own version. Results stored under another are stale.
    const char *release;
    // One line for `plugin list`.
    const char *description;
    // The universes, ended by a null pointer. May be null.
    const SemicatUniverse *const *universes;
    // The analyses, ended by a null pointer. May be null.
    const SemicatAnalysis *const *analyses;
};

// The type of `semicat_plugin`. It is told the host's ABI version, so that a plugin can describe
// itself to an older host in older terms. It may be called more than once, and may return null
// if the plugin cannot start.
SEMICAT_EXPORT const SemicatPlugin *semicat_plugin(uint32_t host_version);

#ifdef __cplusplus
}
#endif

#endif
