"""Regression runs: what `conauto-rs bench` records, and how it tells a change from noise."""
