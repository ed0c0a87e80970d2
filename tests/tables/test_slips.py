"""A mistyped teacher or cohort is somebody else, whose clashes would go unseen."""

import pytest

from timetabler.tables.matching import respelt, unmatched


def warnings_about(*names):
    return unmatched([respelt(lambda tables: names, "names")], {})


@pytest.mark.parametrize(
    ("right", "slip"),
    [("Year 2", "Yaer 2"), ("Ann Lee", "Ann Le"), ("Curie, Marie", "Curie, Mrie")],
)
def test_a_slip_is_reported_with_the_name_that_was_meant(right, slip):
    for names in ([right, slip], [slip, right, right]):
        [warning] = warnings_about(*names)
        assert f"“{slip}” (did you mean “{right}”?)" in warning


@pytest.mark.parametrize(
    "names",
    [
        ("Year 1", "Year 2", "Year 1A", "Year 1B"),
        ("Group A", "Group B", "CHEM year 1", "CHEN year 1"),
        ("Ann Lee", "Ian Lee"),
        ("Li Chen", "Li Chen", "Li Chan", "Li Chan"),
    ],
)
def test_names_that_are_only_alike_are_not(names):
    assert warnings_about(*names) == []
