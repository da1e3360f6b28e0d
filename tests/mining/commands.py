"""Runs a mining command as a process of its own."""

import subprocess
import sys


def run_command(name, *words, text):
    """The exit status, the output and the messages."""
    done = subprocess.run(
        [sys.executable, "-m", "conauto_rs", name, *words],
        input=text,
        capture_output=True,
        text=True,
    )
    return done.returncode, done.stdout, done.stderr
