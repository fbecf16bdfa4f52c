/* Counts connected transitive digraphs by arrows and objects with nauty, by a route that shares
 * nothing with semicat's: no posets and no strong components.
 *
 * Reads connected graphs in graph6 from geng. Each edge is directed one way, the other or both, and
 * each vertex may get a loop. The transitive results with at most argv[1] arrows are then joined
 * into orbits under the graph's automorphisms. Prints "arrows objects count" lines.
 */
#define MAXN WORDSIZE
#include <nauty/gtools.h>

enum { MOST_ARROWS = 64, MOST_OBJECTS = 16 };

typedef struct {
    unsigned short rows[MOST_OBJECTS];
} Key;

typedef struct {
    Key key;
    int arrows;
    size_t parent;
} Result;

static int n, limit, edge_count, edges[MOST_OBJECTS * MOST_OBJECTS][2];
static graph digraph[MAXN], undecided[MAXN];
static Result *results;
static size_t result_count, result_room;
static unsigned long long counts[MOST_ARROWS + 1][MOST_OBJECTS + 1];

static void keep(int arrows) {
    if (result_count == result_room) {
        result_room = 2 * result_room + 1024;
        if (!(results = realloc(results, result_room * sizeof *results))) gt_abort("no memory\n");
    }
    Result *result = memset(&results[result_count++], 0, sizeof *result);
    result->arrows = arrows;
    for (int x = 0; x < n; x++) result->key.rows[x] = digraph[x] >> (WORDSIZE - 16);
}

static void add_loops(int vertex, int arrows) {
    if (arrows > limit) return;
    if (vertex == n) {
        if (arrows > 0) keep(arrows);
        return;
    }
    int is_on_a_cycle = 0;
    for (int other = 0; other < n; other++)
        is_on_a_cycle |= (digraph[vertex] & bit[other]) && (digraph[other] & bit[vertex]);
    if (!is_on_a_cycle) add_loops(vertex + 1, arrows);
    digraph[vertex] |= bit[vertex];
    add_loops(vertex + 1, arrows + 1);
    digraph[vertex] &= ~bit[vertex];
}

/* Whether every path of two arrows has a shortcut, or may yet get one. */
static int may_be_transitive(void) {
    for (int x = 0; x < n; x++)
        for (int y = 0; y < n; y++)
            if ((digraph[x] & bit[y]) && (digraph[y] & ~(digraph[x] | undecided[x] | bit[x]))) return 0;
    return 1;
}

static void direct(int edge, int arrows) {
    if (arrows + edge_count - edge > limit || !may_be_transitive()) return;
    if (edge == edge_count) {
        add_loops(0, arrows);
        return;
    }
    int x = edges[edge][0], y = edges[edge][1];
    undecided[x] ^= bit[y], undecided[y] ^= bit[x];
    for (int ways = 1; ways <= 3; ways++) {
        setword forth = ways & 1 ? bit[y] : 0, back = ways & 2 ? bit[x] : 0;
        digraph[x] ^= forth, digraph[y] ^= back;
        direct(edge + 1, arrows + 1 + (ways == 3));
        digraph[x] ^= forth, digraph[y] ^= back;
    }
    undecided[x] ^= bit[y], undecided[y] ^= bit[x];
}

static int compare(const void *a, const void *b) { return memcmp(a, b, sizeof(Key)); }

static size_t root(size_t at) {
    while (results[at].parent != at) at = results[at].parent = results[results[at].parent].parent;
    return at;
}

/* nauty calls this with each generator of the automorphism group. */
static void join(int count, int *images, int *orbits, int orbit_count, int fixed, int size) {
    for (size_t at = 0; at < result_count; at++) {
        Key image = {{0}};
        for (int x = 0; x < n; x++)
            for (unsigned row = results[at].key.rows[x]; row; row &= row - 1)
                image.rows[images[x]] |= 0x8000 >> images[15 - __builtin_ctz(row)];
        Result *found = bsearch(&image, results, result_count, sizeof *results, compare);
        if (!found) gt_abort("an image is missing\n");
        size_t one = root(at), other = root(found - results);
        results[one].parent = other;
    }
}

static void count_orbits(void) {
    static DEFAULTOPTIONS_GRAPH(options);
    options.userautomproc = join;
    int lab[MAXN], ptn[MAXN], orbits[MAXN];
    statsblk stats;
    qsort(results, result_count, sizeof *results, compare);
    for (size_t at = 0; at < result_count; at++) results[at].parent = at;
    densenauty(undecided, lab, ptn, orbits, &options, &stats, 1, n, NULL);
    for (size_t at = 0; at < result_count; at++) counts[results[at].arrows][n] += root(at) == at;
}

int main(int argc, char **argv) {
    if (argc != 2 || (limit = atoi(argv[1])) > MOST_ARROWS) gt_abort("usage: arrow_types ARROWS\n");
    for (int m; readg(stdin, undecided, 1, &m, &n);) {
        if (n > MOST_OBJECTS) gt_abort("too many vertices\n");
        edge_count = result_count = 0;
        for (int y = 0; y < n; y++)
            for (int x = 0; x < y; x++)
                if (undecided[x] & bit[y]) edges[edge_count][0] = x, edges[edge_count++][1] = y;
        direct(0, 0);
        if (result_count > 0) count_orbits();
    }
    for (int arrows = 1; arrows <= limit; arrows++)
        for (int objects = 1; objects <= MOST_OBJECTS; objects++)
            if (counts[arrows][objects])
                printf("%d %d %llu\n", arrows, objects, counts[arrows][objects]);
    return 0;
}
