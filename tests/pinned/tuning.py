"""Check that no tuning constant outside `scheme/` shapes a certificate.

A copy of the core is built with every such constant four times as large, and again with each a
quarter as large. Both builds must give every digest in `digests.tsv`. If one does not, `--only`
narrows the search for the constant, which then belongs in `scheme/`.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).parents[2]
COPY = ROOT / "target" / "tuning"
SOURCE = Path("rust/core/src")
# Beside `scheme` itself, the folders that only make graphs or hand them to the solver.
LEFT_OUT = ("scheme", "batch", "encodings", "formats")
CONSTANT = re.compile(r"(const (\w+): \[?(?:usize|u32|u64)(?:; \d+\])? = )([\d_ <,\[\]]+);")
# Widths, bit masks and markers, which the code around them is written for, and public limits.
NOT_TUNING = """
    bits/mod.rs:WORD bits/neon.rs:STEP bits/x86.rs:LANES certificate/encode.rs:SHORT_LIST
    certificate/plain_lists.rs:HEAD certificate/plain_lists.rs:MAX_VERTICES error.rs:MAX_EDGES
    error.rs:MAX_VERTICES graph/color.rs:MAX_DEPTH graph/color_list.rs:UNCOLORED
    graph/colored.rs:INWARD graph/plain.rs:FIRST graph/plain.rs:HEAD refine/partition.rs:MERGED
    refine/partition.rs:RETIRED search/tree/level.rs:DEEP_FAILURE search/tree/level.rs:UNLIKE_ALL
    small/table.rs:GROUP small_cells/linear/mod.rs:ZERO small_cells/perm.rs:CODES
    small_cells/perm.rs:CODE_BITS small_cells/perm.rs:POINTS small_cells/product.rs:LANES
    small_cells/subgroup.rs:COUNT small_cells/subgroup.rs:HASH_BITS
    search/sparse/coloring.rs:DEAF search/sparse/coloring.rs:FIXED
""".split()  # noqa: SIM905
DIRECTIONS: dict[str, Callable[[int], int]] = {
    "up": lambda value: 4 * value,
    # Some are divisors, and some the bases of logarithms.
    "down": lambda value: max(value // 4, 2 if value > 2 else 1),
}


def retune(text: str, file: str, change: Callable[[int], int], only: str) -> tuple[str, list[str]]:
    """The source with its tuning constants changed, and their names."""
    names = []

    def number(match: re.Match[str]) -> str:
        return str(change(int(match[1]) << int(match[2] or 0)))

    def constant(match: re.Match[str]) -> str:
        name = f"{file}:{match[2]}"
        if name in NOT_TUNING or not re.search(only, name):
            return match[0]
        names.append(name)
        return match[1] + re.sub(r"(\d[\d_]*)(?: << (\d+))?", number, match[3]) + ";"

    return CONSTANT.sub(constant, text), names


def build(change: Callable[[int], int], only: str) -> list[str]:
    """Builds the package under `COPY`, and returns the names of the constants that it changed."""
    for folder in ("rust", "python"):
        shutil.rmtree(COPY / folder, ignore_errors=True)
        shutil.copytree(ROOT / folder, COPY / folder, ignore=shutil.ignore_patterns("_core.*so"))
    for manifest in ("Cargo.toml", "Cargo.lock"):
        shutil.copy2(ROOT / manifest, COPY)
    changed = []
    for path in sorted((COPY / SOURCE).rglob("*.rs")):
        file = path.relative_to(COPY / SOURCE).as_posix()
        if not file.startswith(LEFT_OUT) and "test" not in file:
            text, names = retune(path.read_text(encoding="utf-8"), file, change, only)
            path.write_text(text, encoding="utf-8")
            changed += names
    settings = {
        "PYO3_BUILD_EXTENSION_MODULE": "1",
        "PYO3_PYTHON": sys.executable,
        "CARGO_TARGET_DIR": str(COPY / "target"),
        "CARGO_PROFILE_RELEASE_LTO": "off",
        "CARGO_PROFILE_RELEASE_OPT_LEVEL": "1",
    }
    command = ["cargo", "build", "--quiet", "--release", "--package", "conauto-bindings"]
    subprocess.run(command, cwd=COPY, env=os.environ | settings, check=True)
    shutil.copy(COPY / "target/release/lib_core.so", COPY / "python/conauto_rs/_core.abi3.so")
    return changed


def digests_hold() -> bool:
    code = f"""
import conauto_rs, tests.pinned.test_digests as digests
assert conauto_rs.__file__.startswith({str(COPY)!r}), conauto_rs.__file__
changed = digests.changed_blocks()
print(*changed, f"{{len(changed)}} digests changed", sep="\\n")
raise SystemExit(bool(changed))
"""
    environment = os.environ | {"PYTHONPATH": str(COPY / "python")}
    return subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=environment).returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="a regular expression for `file:CONSTANT`")
    parser.add_argument("--direction", choices=DIRECTIONS, help="just this one")
    arguments = parser.parse_args()
    failures = 0
    for direction in [arguments.direction] if arguments.direction else DIRECTIONS:
        changed = build(DIRECTIONS[direction], arguments.only)
        print(f"{len(changed)} constants {direction}", flush=True)
        failures += not (changed and digests_hold())
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main())
