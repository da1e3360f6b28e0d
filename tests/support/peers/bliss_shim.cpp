// Times bliss with its default options. Its C interface has no digraphs, so this is C++.
#include <bliss/graph.hh>

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>

#include "shim.h"

static const std::string name = std::string("bliss ") + bliss::version;
const char *peer_version = name.c_str();

extern "C" void solve_bliss(const Job *job) {
    const int32_t *edge = job->edges;
    size_t first = 0;
    for (int index = 0; index < job->count; index++) {
        int n = job->sizes[index];
        std::unique_ptr<bliss::AbstractGraph> graph;
        if (job->directed) {
            graph = std::make_unique<bliss::Digraph>(n);
        } else {
            graph = std::make_unique<bliss::Graph>(n);
        }
        for (int left = job->edge_counts[index]; left > 0; left--, edge += 2) {
            graph->add_edge(edge[0], edge[1]);
        }
        for (int v = 0; job->colors && v < n; v++) graph->change_color(v, job->colors[first + v]);

        bliss::Stats stats;
        const unsigned *positions = nullptr;
        double start = start_watch(job);
        if (job->canonical) {
            positions = graph->canonical_form(stats, nullptr, nullptr);
        } else {
            graph->find_automorphisms(stats, nullptr, nullptr);
        }
        job->seconds[index] = stop_watch(job, start);
        job->log10_orders[index] = std::log10(stats.get_group_size_approx());
        if (positions) std::copy_n(positions, n, job->positions + first);
        first += n;
    }
}
