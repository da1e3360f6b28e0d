import subprocess
import sys
import sysconfig
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
IS_FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
needs_small_address_space = pytest.mark.skipif(
    sys.platform != "linux" or IS_FREE_THREADED,
    reason="only Linux enforces RLIMIT_AS, and free-threaded Python starts with a gigabyte mapped",
)


def run_python(code, *, timeout=300):
    """Run code in a fresh interpreter, which must end cleanly, and return what it prints."""
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=timeout,
    )
    assert done.returncode == 0, done.stderr
    assert "panicked" not in done.stderr
    return done.stdout.strip()
