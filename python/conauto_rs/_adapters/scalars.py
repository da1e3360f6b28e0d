"""The built-in values that NumPy scalars, tensors and instances of subclasses stand for."""

import functools
import math
from collections.abc import Callable
from numbers import Number
from typing import Any

from .._core import _MAX_DEPTH
from .classes import ancestry, is_a, show

# Each goes through the built-in class, past whatever a subclass overrides.
_OF_SUBCLASS: dict[Any, Callable[[Any], Any]] = {
    int: int.__int__,
    float: float.__float__,
    complex: complex.__pos__,
    str: str.__str__,
    bytes: lambda value: bytes(memoryview(value)),
    tuple: lambda value: tuple(tuple.__iter__(value)),
}
_SIMPLE = frozenset({int, str})
_TIMES = ("numpy.datetime64", "numpy.timedelta64", "pandas.Timestamp", "pandas.Timedelta")


def plain(value: Any) -> Any:
    """The built-in value that `value` equals, or else `value` itself."""
    cls: type = type(value)
    return converter(cls)(value)


def _converter(cls: type) -> Callable[[Any], Any]:
    """`plain` for the values of one class."""
    if not (names := ancestry(cls)).isdisjoint(_TIMES):
        return _of_time
    if not names.isdisjoint(("numpy.integer", "numpy.bool_", "numpy.bool")):
        return int
    if "numpy.inexact" in names:
        return _of_inexact
    for base, convert in _OF_SUBCLASS.items():
        if issubclass(cls, base) and (cls.__eq__ is base.__eq__ or "numpy.generic" in names):
            return convert
    is_tensor = hasattr(cls, "__dlpack__") and names.isdisjoint(("numpy.ndarray", "numpy.generic"))
    return _of_tensor if is_tensor else lambda value: value


converter = functools.lru_cache(maxsize=64)(_converter)


def _of_inexact(number: Any) -> Any:
    if number.imag == 0 and (number := number.real).is_integer():
        return number.as_integer_ratio()[0]
    rounded = float(number) if number.imag == 0 else complex(number)
    # An extended-precision number may have more digits than Python's.
    return rounded if rounded == number or number != number else number


def _of_time(time: Any) -> Any:
    if is_a(time, "pandas"):
        return _in_common_unit(time)
    # It is a count of units, or None, where Python's classes cannot hold it.
    own = (time := _in_common_unit(time)).item()
    return time if own is None or isinstance(own, int) else own


def _in_common_unit(time: Any) -> Any:
    """A date or duration in microseconds, or else nanoseconds, if they hold it exactly.

    In different units they may be equal and still hash differently.
    """
    if is_a(time, "pandas"):
        # Without nanoseconds, pandas's times hash as Python's do, and NumPy has no time zones.
        has_nanoseconds = getattr(time, "nanosecond", 0) or getattr(time, "nanoseconds", 0)
        return time.to_numpy() if has_nanoseconds and not getattr(time, "tz", None) else time
    # Months and years are no fixed number of seconds.
    if time.dtype.name in ("timedelta64[M]", "timedelta64[Y]", "timedelta64"):
        return time
    converted = (time.astype(f"{time.dtype.kind}8[{unit}]") for unit in ("us", "ns"))
    return next((same for same in converted if same.astype(time.dtype) == time), time)


def _of_tensor(tensor: Any) -> Any:
    """A tensor's hash is its address, so it is no value; one without dimensions holds one."""
    if getattr(tensor, "ndim", None) == 0 and hasattr(tensor, "item"):
        return tensor.item()
    raise TypeError(
        f"a node or colour must be a hashable value, and the tensor {show(tensor)} is not: write "
        "tuple(tensor.tolist())"
    )


def node_name(name: Any, depth: int = 0) -> Any:
    """The name with each tensor in it replaced by its value, and NumPy's dates in one unit."""
    cls: type = type(name)
    if cls in (tuple, frozenset) and depth < _MAX_DEPTH:
        return cls(node_name(item, depth + 1) for item in name)
    if (convert := converter(cls)) is _of_time:
        return _in_common_unit(name)
    return convert(name) if convert is _of_tensor else name


def listed_node(name: Any) -> Any:
    """`node_name` for the user's own lists, where NaN is a gap."""
    if _is_nan(name := node_name(name)):
        raise ValueError("a node cannot be NaN, which does not equal itself")
    if is_a(name, "pandas.NAType"):
        raise ValueError("a node cannot be <NA>, which marks a gap")
    return name


def _is_nan(value: Any) -> bool:
    if is_a(value, "decimal.Decimal"):
        return bool(value.is_nan())
    return (type(value) is float or is_a(value, "numpy.generic")) and bool(value != value)


def comparable(value: Any, depth: int = 0) -> Any:
    """A dict key for a colour, under which all NaNs are one."""
    if (cls := type(value)) not in (tuple, frozenset):
        cls = type(value := plain(value))
    if cls in (tuple, frozenset):
        if depth == _MAX_DEPTH:
            raise ValueError(f"a colour nests more than {depth} tuples or frozensets")
        is_simple = _SIMPLE.issuperset(map(type, value))
        return value if is_simple else cls([comparable(item, depth + 1) for item in value])
    if cls is complex and value != value:
        # No colour holds this function, so the key is no tuple's.
        return math.isnan, comparable(value.real), comparable(value.imag)
    # One object, since a dict finds a key by identity before it tries `==`.
    return math.nan if cls not in _SIMPLE and _is_nan(value) else value


class ColorTable:
    """Numbers colours by Python's `==`, for graphs in which some colour cannot be stored.

    Storable colours are numbered too, since anything may equal them: `Fraction(1, 2) == 0.5`.
    """

    def __init__(self, unstorable: object) -> None:
        self.values, self._numbers = [unstorable], {comparable(unstorable): 0}

    def number(self, color: object) -> int:
        number = self._numbers.setdefault(comparable(color), len(self.values))
        if number == len(self.values):
            self.values.append(color)
        return number


def is_number(value: object) -> bool:
    return isinstance(plain(value), Number)


def entry(value: Any, only_zero_is_blank: bool) -> Any:
    """An entry of a matrix: the integer 0 if it is no edge, the integer 1, or another colour."""
    value = plain(value)
    # NumPy's durations compare equal to their counts of units.
    if issubclass(type(value), Number) and not hasattr(value, "dtype") and value in (0, 1):
        return int(value == 1)
    if only_zero_is_blank:
        return math.nan if value is None else value
    return value or 0
