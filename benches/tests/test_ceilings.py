"""No search may grow unnoticed. After a deliberate change, `make ceilings` rewrites the table."""

import pytest

from benches import counters


@pytest.mark.parametrize("case", counters.capped_cases(), ids=lambda case: case.name)
def test_counters_stay_under_their_ceilings(case):
    found, ceilings = counters.totals(case), counters.ceilings(case)
    assert found.keys() == ceilings.keys()
    assert {
        key: (count, ceilings[key]) for key, count in found.items() if count > ceilings[key]
    } == {}
