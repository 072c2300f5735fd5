import pytest

from geodesy_core.course import find_lab
from tests.marking.planting import Harvest, plant
from tests.support import marked, solved_work

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore::SyntaxWarning")


@pytest.mark.parametrize("number", range(1, 8))
def test_planted_slips_are_found_and_named(number):
    harvest = plant(find_lab(number), (3, 48, 97), Harvest())
    assert harvest.planted.total() > 200
    assert harvest.not_found_first == []
    assert harvest.cost_more_than_one_row == []
    assert harvest.named.total() >= 0.9 * harvest.planted.total()


@pytest.mark.parametrize(
    ("key", "right", "wrong", "metres"), [("a24", "0.0025269", "0.025269", 9.29), ("x", "+ a26", "- a26", 0.172)]
)
def test_the_manuals_misprints(key, right, wrong, metres):
    lab = find_lab("gk-forward")
    marks = marked(lab, solved_work(lab, **{key: lab.sheet.quantities[key].formula.replace(right, wrong)}))
    assert marks.rows[key].slip == "misprint"
    assert marks.rows["x"].value - lab.solve(1).values["x"] == pytest.approx(metres, rel=0.01)


def test_where_nothing_fits_nothing_is_guessed_or_given_away():
    lab = find_lab("direct")
    mark = marked(lab, solved_work(lab, B="1234.5678")).rows["B"]
    assert (mark.slip, mark.hint) == ("", "This row differs from the right value.")
