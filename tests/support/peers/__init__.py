"""Other solvers, to race and to check answers against."""
