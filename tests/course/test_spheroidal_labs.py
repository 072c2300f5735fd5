"""What labs 1-7 share: the manual's tables, and coping with any givens."""

import json
from collections import Counter

import numpy as np
import pytest

from geodesy_core.course import find_lab
from geodesy_core.course.printed import records
from geodesy_core.drawing.figure import drawn
from geodesy_core.text.errors import InputError

PRINTED = records("worked-examples.csv")
LABS = ("direct", "inverse", "gk-forward", "gk-inverse", "line-reduction", "legendre")


def test_the_manual_has_103_right_values_and_19_errata_with_causes():
    assert Counter((line["status"], bool(line["cause"])) for line in PRINTED) == {
        ("agrees", False): 103,
        ("erratum", True): 19,
    }


@pytest.mark.parametrize("line", PRINTED, ids=lambda line: f"table{line['table']}-{line['key']}")
def test_every_printed_value(line):
    (example,) = [
        example
        for example in find_lab(line["lab"]).examples
        if any((printed.key, printed.text) == (line["key"], line["printed"]) for printed in example.printed)
        and (line["lab"] != "zone-transfer" or f"table {line['table']}" in example.title)
    ]
    unit = example.sheet.quantities[line["key"]].unit
    value, tolerance = example.sheet.solve(example.givens)[line["key"]], float(line["tolerance"])
    assert abs(unit.difference(value, float(line["recomputed"]))) <= tolerance
    assert (abs(unit.difference(value, unit.read(line["printed"]))) <= tolerance) == (line["status"] == "agrees")


def extremes(given):
    if given.unit.axis:
        return [-90, 0, 45, 90] if given.unit.axis == "latitude" else [-180, 0, 180, 360]
    return [given.low, given.high, max(given.low, 0), (given.low + given.high) / 2]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", LABS)
def test_extreme_givens_give_a_sheet_and_a_figure(name):
    lab, random = find_lab(name), np.random.default_rng(2)
    for attempt in range(60):
        edits = {given.key: random.choice(extremes(given)) for given in lab.sheet.givens if random.random() < 0.6}
        solution = lab.solve(1, edits)
        json.dumps(solution.as_json(), allow_nan=False)
        if any(np.isnan(solution.values[row.key]) for row in lab.sheet.rows):
            assert solution.warnings, edits
        if attempt < 4:
            assert "<svg" in drawn(lab.drawings[0], solution)


@pytest.mark.parametrize("name", LABS)
def test_the_figure_follows_the_variant(name):
    lab = find_lab(name)
    assert drawn(lab.drawings[0], lab.solve(1)) != drawn(lab.drawings[0], lab.solve(60))


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("direct", "s", "-5"),
        ("inverse", "B2", "91"),
        ("gk-forward", "l", "75"),
        ("gk-inverse", "x", "11000000"),
        ("line-reduction", "s", "-1"),
        ("legendre", "angle4", "181"),
        ("legendre", "side3", "0"),
    ],
)
def test_impossible_givens_are_refused_by_name(name, key, value):
    with pytest.raises(InputError, match=f"{key}.*{value}"):
        find_lab(name).solve(1, {key: value})
