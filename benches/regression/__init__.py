"""Compares the present build with a saved one, for `make bench-compare`."""
