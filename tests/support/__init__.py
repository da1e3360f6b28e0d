"""The generators and the other solvers that tests and benchmarks share."""
