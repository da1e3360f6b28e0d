"""Generators of the graph families that `conauto_rs.families` lacks, a module for each field."""
