import os
import sys
from types import ModuleType

import pytest

from tests.support.corpus import FOLDER


class _Lacking(ModuleType):
    """Skips whatever uses it, and so spares the other tests of a file that imports it."""

    def __getattr__(self, name):
        if name.startswith("_") and name != "__path__":
            raise AttributeError(name)
        pytest.skip(f"this platform has no {self.__name__}", allow_module_level=True)


def pytest_configure():
    """`CONAUTO_RS_LACKING` names the libraries that have no build for this platform."""
    os.environ["MPLBACKEND"] = "agg"  # so that no example opens a window
    for name in os.environ.get("CONAUTO_RS_LACKING", "").split():
        sys.modules[name] = _Lacking(name)


@pytest.fixture(scope="session")
def corpus():
    """The folder of other people's graphs, which the project may not ship."""
    if not FOLDER.is_dir():
        pytest.skip(f"no corpus at {FOLDER}; set CONAUTO_RS_CORPUS")
    return FOLDER
