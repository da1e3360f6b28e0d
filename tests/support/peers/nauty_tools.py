"""The programs that come with nauty."""

from __future__ import annotations

import os
import shutil
import subprocess


def find(tool: str) -> str | None:
    """Debian's, which are older, have a prefix."""
    return shutil.which(tool) or shutil.which(f"nauty-{tool}")


def run(tool: str, *arguments: str | os.PathLike[str], data: bytes = b"") -> bytes:
    command = [find(tool) or tool, *arguments]
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout
