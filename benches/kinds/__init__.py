"""Generators of the race's further graph families, a module for each field."""
