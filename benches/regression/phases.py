"""Reads a callgrind profile, and charges its instructions to the phases of the work."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from conauto_rs._regression.changes import growth

OUTSIDE = "Python"
# A module of the core crate is a phase under its own name, unless it has a plainer one here.
CORE_PHASES = {"refine": "refinement", "graph": "conversion", "formats": "files"}
# The bindings convert, but for these modules.
BINDINGS_PHASES = {
    name: name for name in ("batch", "collections", "files", "mining")
} | dict.fromkeys(
    ("bijection", "elements", "group", "settings", "shutdown", "signals", "solve"), "bindings"
)
# Code in these modules and in other libraries is charged to its callers.
SHARED = ("allocator", "bits", "gil", "limits", "pacer", "random", "runtime")
CALLER_DEPTH = 30

_OUR_FUNCTION = re.compile(r"<?(conauto_core|_core)::(\w+)")
_FUNCTION_LINE = re.compile(r"(c?fn)=(.*?)(?:'\d+)?$")  # the suffix is a depth of recursion


def _phase(function: str) -> str | None:
    found = _OUR_FUNCTION.match(function)
    if not found or found[2] in SHARED:
        return None
    if found[1] == "_core":
        return BINDINGS_PHASES.get(found[2], "conversion")
    return CORE_PHASES.get(found[2], found[2])


@dataclass
class Profile:
    """The instructions of each function itself, and of its calls from each caller."""

    own: Counter[str] = field(default_factory=Counter)
    callers: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))

    @classmethod
    def parse(cls, text: str) -> Profile:
        """`text` is written with --compress-strings=no and --compress-pos=no."""
        profile, names, in_call = cls(), {"fn": "", "cfn": ""}, False
        for line in text.splitlines():
            if line[:1].isdigit():
                cost = sum(map(int, line.split()[1:2]))
                if not in_call:
                    profile.own[names["fn"]] += cost
                elif cost and names["cfn"] != names["fn"]:
                    profile.callers[names["cfn"]][names["fn"]] += cost
            elif found := _FUNCTION_LINE.match(line):
                names[found[1]] = found[2]
            in_call = line.startswith("calls=")
        return profile

    @property
    def total(self) -> int:
        return self.own.total()

    def by_phase(self) -> dict[str, float]:
        """Shared code's cost passes up to its callers, in proportion to what each spent in it."""
        phases: dict[str, float] = defaultdict(float)
        unplaced: dict[str, float] = dict(self.own)
        for _ in range(CALLER_DEPTH):
            passed: dict[str, float] = defaultdict(float)
            for function, cost in unplaced.items():
                phase, callers = _phase(function), self.callers.get(function)
                if phase or not callers:
                    phases[phase or OUTSIDE] += cost
                    continue
                total = callers.total()
                for caller, spent in callers.items():
                    passed[caller] += cost * spent / total
            unplaced = passed
        phases[OUTSIDE] += sum(unplaced.values())
        return phases


def blame(before: Profile, after: Profile) -> str:
    """The phase that moved most in the direction of the whole, and by how much of itself."""
    sign = 1 if after.total > before.total else -1
    old, new = before.by_phase(), after.by_phase()
    phase = max(sorted({*old, *new}), key=lambda name: sign * (new.get(name, 0) - old.get(name, 0)))
    return f"{phase} ({growth(old.get(phase, 0), new.get(phase, 0))})"
