// A plugin that goes wrong in whichever way FAULT, in the environment, names.

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "semicat_plugin.h"

static int is(const char *fault) { return getenv("FAULT") && !strcmp(getenv("FAULT"), fault); }

static int32_t open_bytes(const SemicatCall *call, const char *parameters, const char *generators,
                          void **handle, size_t *size) {
    *size = !is("no-size");
    return SEMICAT_OK;
}

static int32_t parse(const SemicatCall *call, const void *handle, const char *json, uint8_t *x) {
    *x = (uint8_t)atoi(json);
    return SEMICAT_OK;
}

static int32_t print(const SemicatCall *call, const void *handle, const uint8_t *x) {
    char text[8];
    snprintf(text, sizeof text, is("not-json") ? "%d]" : "%d", *x);
    return call->write(call, text);
}

static int32_t multiply(const SemicatCall *call, const void *handle, size_t count,
                        const uint8_t *lefts, const uint8_t *rights, uint8_t *products) {
    if (is("errs")) return call->fail(call, SEMICAT_FAILED, "out of ink");
    if (is("segfault")) raise(SIGSEGV);
    for (size_t i = 0; i < count; i++) {
        products[i] = (uint8_t)((lefts[i] + (is("not-associative") ? 2 : 1) * rights[i]) % 40);
        if (is("rare") && lefts[i] == 17 && rights[i] == 22) products[i] = 5;
    }
    return SEMICAT_OK;
}

static int recurse(int depth) {
    volatile char frame[512] = {1};
    return depth == 0 ? 0 : recurse(depth + 1) + frame[0];
}

static int32_t run(const SemicatCall *call, const SemicatStructure *structure) {
    static int calls;
    if (is("interrupt") && ++calls == 10) {
        raise(SIGINT);
        while (call->progress(call, "waiting", 0, 0) == SEMICAT_OK) {}
        return SEMICAT_CANCELLED;
    }
    if (is("loops") && __atomic_add_fetch(&calls, 1, __ATOMIC_SEQ_CST) == 3) {
        for (;;) pause();
    }
    if (is("hangs-up") && structure->order == 1) {
        raise(SIGHUP);
        // The signal is handled on another thread.
        usleep(300000);
    }
    if (is("segfault") && structure->order == 1) *(volatile int *)NULL = 0;
    if (is("overflows") && structure->order == 1) return recurse(1);
    if (is("aborts")) {
        // The wait brings on a commit.
        if (++calls == 1) sleep(3);
        if (calls == 100) abort();
    }
    if (structure->order == 3) {
        if (is("errs")) return call->fail(call, SEMICAT_FAILED, "out of ink");
        if (is("silent")) return 99;
        if (is("wrong-type")) call->set(call, "size", SEMICAT_TYPE_TEXT, "three");
        if (is("wrong-text")) call->set(call, "size", SEMICAT_TYPE_INTEGER, "3.5");
        if (is("undeclared")) call->set(call, "weight", SEMICAT_TYPE_INTEGER, "3");
    }
    char text[16];
    uint32_t size = is("labelled") ? structure->product(structure, 0, 0) : structure->order;
    snprintf(text, sizeof text, is("version-2") ? "-%u" : "%u", size);
    call->set(call, "size", SEMICAT_TYPE_INTEGER, text);
    snprintf(text, sizeof text, "%u", structure->given_count);
    call->set(call, "given", SEMICAT_TYPE_INTEGER, text);
    return SEMICAT_OK;
}

static SemicatUniverse universe = {
    sizeof universe, 1, "bytes", "", "[{\"generators\": [1]}]", open_bytes, NULL, parse, print, NULL,
    multiply};
static SemicatField size = {sizeof size, 1, "size", "", SEMICAT_TYPE_INTEGER, SEMICAT_SCOPE_CLASS};
static SemicatField given = {
    sizeof given, 1, "given", "", SEMICAT_TYPE_INTEGER, SEMICAT_SCOPE_REPRESENTATION};
static const SemicatField *fields[] = {&size, &given, NULL};
static SemicatAnalysis analysis = {sizeof analysis, 1, "probe", "", fields, run};
static const SemicatUniverse *universes[] = {&universe, NULL};
static const SemicatAnalysis *analyses[] = {&analysis, NULL};
static SemicatPlugin plugin = {sizeof plugin, 1, "faulty", "1", "", universes, analyses};

const SemicatPlugin *semicat_plugin(uint32_t host_version) {
    if (is("aborts-at-once")) abort();
    if (is("newer")) plugin.version = host_version + 1;
    if (is("too-small")) plugin.size = 8;
    if (is("version-2")) plugin.release = "2";
    if (is("bad-name")) size.name = "size\"; DROP TABLE entries";
    if (is("no-multiply")) universe.multiply = NULL;
    if (is("built-in")) universe.name = "transformation";
    if (is("clash")) universe.name = "tropical";
    return is("null") ? NULL : &plugin;
}
