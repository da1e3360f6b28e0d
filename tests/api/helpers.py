from tests.support.processes import run_python  # noqa: F401
from tests.support.samples import (  # noqa: F401
    class_numbers,
    colored_point,
    endless_graph,
    random_graphs,
)
