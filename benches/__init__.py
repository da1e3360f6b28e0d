"""Benchmarks, such as `python -m benches.race`. `make help` lists them."""
