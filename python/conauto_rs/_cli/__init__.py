"""The `conauto-rs` command."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Sequence

from .arguments import make_parser
from .console import ERROR, INTERRUPTED, SUCCESS, discard_output, report


def main(argv: Sequence[str] | None = None) -> int:
    """Runs a command and returns its exit status."""
    arguments = make_parser().parse_args(argv)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: report(f"warning: {message}")
            status: int = arguments.run(arguments)
        return status
    except BrokenPipeError:
        discard_output()
        return SUCCESS
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        has_file = error.filename is not None
        report(f"{error.filename}: {error.strerror}" if has_file else str(error))
        discard_output()
    except (ValueError, TypeError, MemoryError, ImportError) as error:
        report(str(error) or "out of memory")
    except BaseException:
        # Left to Python, a crash would exit with 1, which means "not isomorphic".
        sys.excepthook(*sys.exc_info())
    return ERROR
