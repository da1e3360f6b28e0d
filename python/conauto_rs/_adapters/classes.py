"""Which library's class an object is of, told from class names, so that nothing is imported."""

import functools
import reprlib

_REPR = reprlib.Repr()
_REPR.maxstring = _REPR.maxother = 80
_REPR.maxlist = _REPR.maxtuple = 12
# A short `repr` for messages.
show = _REPR.repr

FRAMES = ("pandas.DataFrame", "polars.DataFrame", "pyarrow.Table", "pyarrow.RecordBatch")
SPARSE = ("scipy.sparray", "scipy.spmatrix")


def is_a(value: object, *names: str) -> bool:
    """Whether it is of a class such as "pandas.Series", or of any of a library such as "pandas"."""
    cls: type = type(value)
    return not _ancestry(cls).isdisjoint(names)


@functools.lru_cache(maxsize=64)
def _ancestry(cls: type) -> frozenset[str]:
    bases = [(str(base.__module__).partition(".")[0], base.__name__) for base in cls.__mro__]
    return frozenset(name for library, base in bases for name in (library, f"{library}.{base}"))
