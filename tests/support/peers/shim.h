/* The call that libraries.py makes to each C library, and the stopwatch that they share. */
#pragma once

#include <stdint.h>
#include <sys/time.h>
#include <time.h>

/* Many graphs, their edges, colours and answers laid end to end. */
typedef struct {
    int32_t count, directed, canonical;
    int32_t give_up; /* the alarm ends one search, not the process; safe with nauty only */
    int32_t adjacencies; /* nauty's invariant for digraphs: vital on some, a cost on others */
    double limit; /* seconds a graph, after which SIGALRM is raised; 0 for none */
    const int32_t *sizes, *edge_counts, *edges;
    const int32_t *colors; /* from 0; may be NULL */
    double *seconds;       /* infinite if the search was stopped */
    double *log10_orders;
    int32_t *positions; /* of each vertex in the canonical order */
    int32_t *orbits;    /* least vertex of each vertex's orbit; nauty and Traces only */
} Job;

static inline double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

static inline void set_alarm(double seconds) {
    struct itimerval timer = {{0, 0}, {(time_t)seconds, 0}};
    timer.it_value.tv_usec = (suseconds_t)((seconds - timer.it_value.tv_sec) * 1e6);
    setitimer(ITIMER_REAL, &timer, NULL);
}

static inline double start_watch(const Job *job) {
    if (job->limit > 0) set_alarm(job->limit + 1e-6); /* an alarm of zero would never ring */
    return now();
}

static inline double stop_watch(const Job *job, double start) {
    double seconds = now() - start;
    if (job->limit > 0) set_alarm(0);
    return seconds;
}
