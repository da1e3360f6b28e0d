/* Times dense nauty, sparse nauty and Traces, with their default options. */
#include <math.h>
#include <signal.h>
#include <stdlib.h>

#include "nautinv.h"
#include "shim.h"
#include "traces.h"

const char *peer_version = "nauty and Traces " NAUTYVERSION;

typedef struct {
    int n, edge_count;
    const int32_t *edges;
    int *lab, *ptn, *orbits;
} Input;

typedef struct {
    double seconds, log10_order;
    int error;
} Outcome;

static sparsegraph adjacency_lists(const Job *job, const Input *in) {
    SG_DECL(lists);
    size_t arcs = (size_t)in->edge_count * (job->directed ? 1 : 2);
    SG_ALLOC(lists, in->n, arcs + 1, "adjacency_lists");
    lists.nv = in->n;
    lists.nde = arcs;
    size_t ends = 2 * (size_t)in->edge_count, step = job->directed ? 2 : 1, start = 0;
    for (int v = 0; v < in->n; v++) lists.d[v] = 0;
    for (size_t end = 0; end < ends; end += step) lists.d[in->edges[end]]++;
    for (int v = 0; v < in->n; v++) {
        lists.v[v] = start;
        start += lists.d[v];
        lists.d[v] = 0;
    }
    for (size_t end = 0; end < ends; end += step) {
        int v = in->edges[end];
        lists.e[lists.v[v] + lists.d[v]++] = in->edges[end ^ 1];
    }
    return lists;
}

static Outcome run_dense(const Job *job, const Input *in) {
    int words = SETWORDSNEEDED(in->n);
    graph *matrix = calloc((size_t)in->n * words, sizeof(graph));
    graph *canonical = calloc((size_t)in->n * words, sizeof(graph));
    for (size_t end = 0; end < 2 * (size_t)in->edge_count; end += job->directed ? 2 : 1) {
        ADDONEARC(matrix, in->edges[end], in->edges[end ^ 1], words);
    }
    DEFAULTOPTIONS_GRAPH(plain);
    DEFAULTOPTIONS_DIGRAPH(with_invariant);
    optionblk options = job->directed && job->adjacencies ? with_invariant : plain;
    options.digraph = job->directed;
    options.getcanon = job->canonical;
    options.defaultptn = !job->colors;
    statsblk stats;
    double start = start_watch(job);
    densenauty(matrix, in->lab, in->ptn, in->orbits, &options, &stats, words, in->n, canonical);
    double seconds = stop_watch(job, start);
    free(matrix);
    free(canonical);
    return (Outcome){seconds, log10(stats.grpsize1) + stats.grpsize2, stats.errstatus};
}

static Outcome run_sparse(const Job *job, const Input *in) {
    sparsegraph lists = adjacency_lists(job, in);
    SG_DECL(canonical);
    DEFAULTOPTIONS_SPARSEGRAPH(plain);
    DEFAULTOPTIONS_SPARSEDIGRAPH(with_invariant);
    optionblk options = job->directed && job->adjacencies ? with_invariant : plain;
    options.digraph = job->directed;
    options.getcanon = job->canonical;
    options.defaultptn = !job->colors;
    statsblk stats;
    double start = start_watch(job);
    sparsenauty(&lists, in->lab, in->ptn, in->orbits, &options, &stats, &canonical);
    double seconds = stop_watch(job, start);
    SG_FREE(lists);
    SG_FREE(canonical);
    return (Outcome){seconds, log10(stats.grpsize1) + stats.grpsize2, stats.errstatus};
}

static Outcome run_traces(const Job *job, const Input *in) {
    sparsegraph lists = adjacency_lists(job, in);
    SG_DECL(canonical);
    DEFAULTOPTIONS_TRACES(options);
    options.getcanon = job->canonical;
    options.defaultptn = !job->colors;
    TracesStats stats;
    double start = start_watch(job);
    Traces(&lists, in->lab, in->ptn, in->orbits, &options, &stats, &canonical);
    double seconds = stop_watch(job, start);
    SG_FREE(lists);
    SG_FREE(canonical);
    return (Outcome){seconds, log10(stats.grpsize1) + stats.grpsize2, stats.errstatus};
}

/* One cell a colour, in increasing order, by a counting sort. */
static void partition_by_color(const int32_t *colors, Input *in) {
    int top = 0;
    for (int v = 0; v < in->n; v++) top = colors[v] > top ? colors[v] : top;
    int *next = calloc((size_t)top + 2, sizeof(int));
    for (int v = 0; v < in->n; v++) next[colors[v] + 1]++;
    for (int color = 0; color < top; color++) next[color + 1] += next[color];
    for (int v = 0; v < in->n; v++) in->lab[next[colors[v]]++] = v;
    for (int at = 0; at < in->n; at++) in->ptn[at] = at + 1 < next[colors[in->lab[at]]];
    free(next);
}

static void request_stop(int signal_number) {
    (void)signal_number;
    nauty_kill_request = 1;
}

static void run_all(const Job *job, Outcome (*run)(const Job *, const Input *)) {
    struct sigaction stop = {.sa_handler = job->give_up ? request_stop : SIG_DFL}, previous;
    sigaction(SIGALRM, &stop, &previous);
    const int32_t *edges = job->edges;
    size_t first = 0;
    for (int index = 0; index < job->count; index++) {
        int n = job->sizes[index];
        int *cells = calloc(2 * (size_t)n, sizeof(int));
        Input in = {n, job->edge_counts[index], edges, cells, cells + n, job->orbits + first};
        if (job->colors) partition_by_color(job->colors + first, &in);
        nauty_kill_request = 0;
        Outcome outcome = run(job, &in);
        job->seconds[index] = outcome.error ? INFINITY : outcome.seconds;
        job->log10_orders[index] = outcome.log10_order;
        if (job->canonical && !outcome.error) {
            for (int at = 0; at < n; at++) job->positions[first + in.lab[at]] = at;
        }
        free(cells);
        edges += 2 * (size_t)in.edge_count;
        first += n;
    }
    sigaction(SIGALRM, &previous, NULL);
}

void solve_nauty(const Job *job) { run_all(job, run_dense); }
void solve_sparse(const Job *job) { run_all(job, run_sparse); }
void solve_traces(const Job *job) { run_all(job, run_traces); }
