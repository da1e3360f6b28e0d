"""Races of `conauto_rs.mining`. Each module here that has `RACES` takes part."""
