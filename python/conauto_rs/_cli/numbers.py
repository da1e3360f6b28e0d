"""The values of flags that count something."""

import math
import sys
from argparse import ArgumentTypeError


def whole_number(text: str, most: float = math.inf) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= most:
        raise ArgumentTypeError(f"expected a whole number from 1 up, not {text!r}")
    return int(text)


def thread_count(text: str) -> int:
    return whole_number(text, sys.maxsize)
