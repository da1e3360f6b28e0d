"""Numbers and names as text."""

from __future__ import annotations

import json
import re

from .._files.blame import escaped

# `str` is quick on integers of this size, and allows them under any limit that Python permits.
DIRECT_BITS = 2000
_PLAIN_WORD = re.compile(r'[^\s()"]+')


def to_json(value: object) -> str:
    return escaped(json.dumps(value, ensure_ascii=False))


def word(name: object) -> str:
    """A node's name, quoted if it could not be told from its neighbours or has to be escaped."""
    text = str(name)
    return text if _PLAIN_WORD.fullmatch(text) and escaped(text) == text else to_json(text)


def decimal_digits(number: int) -> str:
    """`str(number)`, without Python's limit on the digits and its quadratic time."""
    if number.bit_length() <= DIRECT_BITS:
        return str(number)
    import decimal
    import functools

    @functools.cache
    def power_of_two(exponent: int) -> decimal.Decimal:
        return decimal.Decimal(2) ** exponent

    def convert(part: int, bits: int) -> decimal.Decimal:
        if bits <= DIRECT_BITS:
            return decimal.Decimal(part)
        low_bits = bits // 2
        high = convert(part >> low_bits, bits - low_bits)
        return high * power_of_two(low_bits) + convert(part & ((1 << low_bits) - 1), low_bits)

    with decimal.localcontext(decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)):
        return str(convert(number, number.bit_length()))
