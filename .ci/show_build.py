"""Runs a verbose pip command, showing only that Rust is compiling unless the command fails."""

from __future__ import annotations

import subprocess
import sys
import threading
import time

SHOWN = ("Compiling ", "Downloading crates", "Blocking waiting")
# The last crate is optimised for a long time without a word.
QUIET_SECONDS = 10


def main(command: list[str]) -> int:
    start = spoke = time.monotonic()
    log: list[str] = []

    def say(text: str) -> None:
        nonlocal spoke
        spoke = time.monotonic()
        print(f"{spoke - start:5.0f} s  {text}", flush=True)

    def keep_talking() -> None:
        while not finished.wait(1):
            if time.monotonic() - spoke >= QUIET_SECONDS:
                say("still working")

    finished = threading.Event()
    threading.Thread(target=keep_talking, daemon=True).start()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace"
    ) as pip:
        for line in pip.stdout or ():
            log.append(line)
            if line.lstrip().startswith(SHOWN):
                say(line.strip().partition(" (")[0])
    finished.set()
    if pip.returncode:
        sys.stderr.writelines(log)
    return pip.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
