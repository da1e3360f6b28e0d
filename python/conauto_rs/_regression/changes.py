"""What a comparison found, the bound that judges it, and the table that shows it."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

ROWS_EACH_WAY = 10
# A stored time is the least of many samples, so ours gets many tries at it.
TRIES = 10


@dataclass(frozen=True)
class Bound:
    """The growth that is allowed: a percentage, or else a number of seconds."""

    amount: float
    relative: bool = True

    @classmethod
    def parse(cls, text: str) -> Bound:
        amount = float(text.removesuffix("%"))
        if not 0 <= amount < math.inf:
            raise ValueError(text)
        return cls(amount, relative=text.endswith("%"))

    def exceeded(self, before: float, after: float) -> bool:
        return after - before > (before * self.amount / 100 if self.relative else self.amount)

    def moved(self, before: float, after: float) -> bool:
        """Whether the bound is exceeded in either direction."""
        return self.exceeded(before, after) or self.exceeded(after, before)

    def __str__(self) -> str:
        return f"{self.amount:g}{'%' if self.relative else ' s'}"


@dataclass(frozen=True)
class Change:
    """A case whose cost moved by more than the bound, in instructions or in seconds."""

    case: str
    before: float
    after: float
    where: str = ""

    @property
    def slower(self) -> bool:
        return self.after > self.before


def never_reached(
    stored: Mapping[str, float],
    timed: Callable[[Collection[str]], Mapping[str, float]],
    bound: Bound,
) -> list[Change]:
    """The cases that miss their stored time on every try. `timed` makes one try at some cases."""
    missing = dict.fromkeys(stored, math.inf)
    for _ in range(TRIES):
        if not missing:
            break
        best = {case: min(missing[case], seconds) for case, seconds in timed(missing).items()}
        missing = {case: t for case, t in best.items() if bound.exceeded(stored[case], t)}
    return [Change(case, stored[case], seconds) for case, seconds in missing.items()]


def figure(value: float) -> str:
    """Three significant digits or a whole number, never an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}" if value >= 1e-4 else f"{value:.6f}"


def growth(before: float, after: float) -> str:
    return f"{after / before - 1:+.1%}" if before else "new"


def table(changes: Sequence[Change], unit: str, per_unit: float) -> str:
    """The greatest losses, then the greatest gains."""
    ordered = sorted(changes, key=lambda change: -abs(math.log(change.after / change.before)))
    rows = []
    for slower in (True, False):
        kind = [change for change in ordered if change.slower == slower]
        for change in kind[:ROWS_EACH_WAY]:
            costs = (figure(cost / per_unit) for cost in (change.before, change.after))
            rows.append([change.case, *costs, growth(change.before, change.after), change.where])
        if rest := len(kind[ROWS_EACH_WAY:]):
            rows.append([f"and {rest} more that are {'slower' if slower else 'faster'}", *[""] * 4])
    where = "mostly in" if any(change.where for change in changes) else ""
    rows.insert(0, ["case", f"{unit} before", "now", "change", where])
    return aligned(rows, "<>>><")


def aligned(rows: Sequence[Sequence[str]], sides: str) -> str:
    """`sides` has a < or a > for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, sides, widths, strict=True)
        )
        for row in rows
    )
    return "\n".join(line.rstrip() for line in lines)
