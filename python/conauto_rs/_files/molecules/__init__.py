"""SMILES and SDF, through RDKit. Both stream a molecule at a time."""

from .reading import read

__all__ = ["read"]
