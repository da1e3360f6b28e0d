"""The held-out groups are distinct, can be raced, and are chosen only by name."""

from collections import Counter

from benches import cases, further, race, unseen


def test_no_family_is_in_two_groups():
    every = [*cases.generated(1, seed=0), *further.generated(1, seed=0)]
    names = Counter(case.name.partition("/")[2] for case in every)
    held_out = [case.name for case in every if case.name.startswith(unseen.PREFIX)]
    assert [name for name in held_out if names[name.partition("/")[2]] > 1] == []


def test_every_case_can_be_raced():
    generated = further.generated(0.02, seed=1)
    sizes = Counter(case.name.partition("/")[0] for case in generated)
    assert all(sizes[group] >= 15 for group in unseen.GROUPS)
    for case in generated:
        assert all(map(cases.can_be_raced, case.load())), case.name


def test_a_held_out_case_is_not_chosen_by_accident():
    assert race.selects("plane", "symmetric/affine-plane")
    assert not race.selects("plane", "unseen-1/some-plane")
    assert race.selects("unseen-1/", "unseen-1/some-plane") and race.selects("", "unseen-1/a")
