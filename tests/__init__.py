"""The tests. Only `support` is also used by the benchmarks."""
