import doctest
import subprocess
import sys

import numpy as np
import pytest
from pyproj import Proj

import geodesy_core as gc
from tests.support import ROOT

PAGE = ROOT / "docs" / "api.md"


def test_the_pages_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT / "labs")
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 10) == (0, True)


def test_the_page_lists_the_whole_front_door():
    text = PAGE.read_text(encoding="utf-8")
    assert [name for name in gc.__all__ if not getattr(gc, name) or f"`{name}" not in text] == []


def test_importing_loads_nothing_heavy():
    code = "import sys, geodesy_core; print({'numpy', 'pyproj', 'pandas', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"


def test_a_table_over_an_array_agrees_with_proj():
    l = np.linspace(-3, 3, 7)
    y, x = Proj(proj="tmerc", ellps="krass")(l, np.full(7, 50.5))
    table = gc.table("gk-forward", B="50°30′", l=l)
    assert table["x"].tolist() == pytest.approx(x, abs=0.001)
    assert table["y"].tolist() == pytest.approx(y, abs=0.001)


def test_a_table_of_variants_has_a_line_each_even_with_columns():
    table = gc.table("traverse", variants=[3, 7])
    assert (list(table.index), len(table.loc[7, "x"])) == ([3, 7], 9)
    assert table.loc[7, "area"] == pytest.approx(61.91, abs=0.005)


def test_a_result_shows_as_tables_with_rounded_numbers():
    result = gc.solve("direct", variant=7)
    assert "45°07′07.0000″" in repr(result)
    assert "<table>" in result._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gc.solve("gk-forward", B=50), "these givens too: l"),
        (lambda: gc.solve("gk-forward", variant=1, q=1), "no “q” here"),
        (lambda: gc.table("gk-forward", B=[1, 2], l=[1, 2, 3]), "B has 2 values, but 3"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(gc.InputError, match=message):
        call()
