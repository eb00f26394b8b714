/* Keeps a uniform sample of BUDGET edges, counts its triangles, and scales up.
 * Build: cc -O2 -o reservoir reservoir.c      Run: ./reservoir BUDGET SEED < edges */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct { long u, v; } Edge;

static uint64_t state;

static uint64_t next_random(void) { /* SplitMix64 */
    uint64_t word = state += 0x9E3779B97F4A7C15u;
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9u;
    word = (word ^ word >> 27) * 0x94D049BB133111EBu;
    return word ^ word >> 31;
}

static int by_ends(const void *first, const void *second) {
    const Edge *a = first, *b = second;
    return a->u != b->u ? (a->u > b->u) - (a->u < b->u) : (a->v > b->v) - (a->v < b->v);
}

int main(int argc, char **argv) {
    long budget = argc == 3 ? atol(argv[1]) : 0, seen = 0, u, v;
    Edge *kept = budget >= 3 ? malloc(budget * sizeof *kept) : NULL;
    if (!kept) {
        fputs("usage: reservoir BUDGET SEED < edges, with a budget of at least 3\n", stderr);
        return 2;
    }
    state = strtoull(argv[2], NULL, 10);
    while (scanf("%ld %ld", &u, &v) == 2) {
        long slot = seen < budget ? seen : (long)(next_random() % (uint64_t)(seen + 1));
        if (slot < budget) kept[slot] = u < v ? (Edge){u, v} : (Edge){v, u};
        seen++;
    }

    long size = seen < budget ? seen : budget;
    double estimate = 0;
    qsort(kept, size, sizeof *kept, by_ends);
    for (long i = 0; i < size; i++)
        for (long j = i + 1; j < size && kept[j].u == kept[i].u; j++)
            estimate += bsearch(&(Edge){kept[i].v, kept[j].v}, kept, size, sizeof *kept, by_ends) != NULL;
    if (seen > budget)
        for (int k = 0; k < 3; k++) estimate *= (double)(seen - k) / (budget - k);
    printf("%ld edges read, about %g triangles\n", seen, estimate);
    free(kept);
    return 0;
}
