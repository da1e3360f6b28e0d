"""The `conauto-rs` command."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Sequence
from contextlib import redirect_stderr
from typing import TextIO, cast

from .arguments import make_parser
from .console import ERROR, INTERRUPTED, SUCCESS, Messages, report


def main(argv: Sequence[str] | None = None) -> int:
    """Runs a command and returns its exit status."""
    words = sys.argv[1:] if argv is None else argv
    with redirect_stderr(cast(TextIO, Messages(sys.stderr))), warnings.catch_warnings():
        arguments = make_parser().parse_args(words)
        warnings.showwarning = lambda message, *_, **__: report(message, words, "warning: ")
        try:
            return int(arguments.run(arguments))
        except BrokenPipeError:
            return SUCCESS
        except KeyboardInterrupt:
            return INTERRUPTED
        except OSError as error:
            name = str(error.filename or "")
            report(f"{name}: {error.strerror}" if name else error, [name])
        except (ValueError, TypeError, MemoryError, ImportError) as error:
            report(str(error) or "out of memory", words)
        except BaseException:
            # Left to Python, a crash would exit with 1, which means "not isomorphic".
            sys.excepthook(*sys.exc_info())
        return ERROR
