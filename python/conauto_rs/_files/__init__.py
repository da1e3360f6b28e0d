"""Graph files. The parsers are in Rust; opening, unpacking and decoding are here."""

from .reading import read
from .writing import write

__all__ = ["read", "write"]
