"""Lab 8: a theodolite survey, from the field journal to the plan."""

import numpy as np

from geodesy_core.course.lab08_traverse.examples import EXAMPLES
from geodesy_core.course.lab08_traverse.figures import draw_overview, draw_scheme, draw_sketch, draw_survey_plan
from geodesy_core.course.lab08_traverse.rows import DIAGONAL, POLYGON, SHEET, TIE_LIMIT
from geodesy_core.course.lab08_traverse.variants import printed_journal, variant
from geodesy_core.drawing.figure import Signed
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import PLAIN
from geodesy_core.survey.traverse import checks
from geodesy_core.text.language import N_, _


def exact_results(values: Values) -> Values:
    import shapely

    corners = np.column_stack([values["x"], values["y"]])
    distance = np.hypot(values["dX"], values["dY"])
    area = shapely.Polygon(corners).area / 10_000 if np.isfinite(corners).all() else np.nan
    return {"s_sin": distance, "s_cos": distance, "area": area}


def _tie_controls(values: Values) -> list[Control]:
    """None where Selo lies on an axis from Hora, since there is then only one distance."""
    if values["x_selo"] == values["x_hora"] or values["y_selo"] == values["y_hora"]:
        return []
    gap = np.divide(2 * abs(values["s_sin"] - values["s_cos"]), values["s_sin"] + values["s_cos"])
    return [
        Control(
            _("The distance to Selo by the sine and the cosine"), round(gap, 9), 1 / TIE_LIMIT, PLAIN, 0, relative=True
        )
    ]


def controls(values: Values) -> list[Control]:
    return [
        *checks.journal_controls(values),
        *_tie_controls(values),
        *checks.traverse_controls(POLYGON, values, _("polygon")),
        checks.triangles_control(values),
        *checks.traverse_controls(DIAGONAL, values, _("diagonal")),
    ]


def warnings(values: Values) -> list[str]:
    overlong, missed = values["D_sloped"] > values["D"], values["tree_first"] + values["tree_second"] >= 180
    texts = [
        *(_("The sloped part of {name} is longer than the line.").format(name=it) for it in values["line"][overlong]),
        *(_("The two sights to tree {name} do not meet.").format(name=it) for it in values["tree"][missed]),
        checks.crossing(values),
    ]
    if values["dX"] == values["dY"] == 0:
        texts.append(_("Hora and Selo coincide, so they give no bearing."))
    elif 0 in (values["dX"], values["dY"]):
        texts.append(_("Selo lies on an axis from Hora, so only one of the two formulas gives its distance."))
    return [text for text in texts if text]


LAB = Lab(
    8,
    "traverse",
    N_("A theodolite survey"),
    N_("From a field journal of angles and lengths, find the stations' coordinates and the area, and draw the plan."),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "overview",
            N_(
                "The polygon with its angles β, the tie angle ω, the diagonal (dashed), and the triangles beside the pond."
            ),
            draw_overview,
        ),
        Drawing(
            "scheme",
            N_("The scheme of the traverses, with the mean angles and the horizontal lengths in metres."),
            draw_scheme,
            answers=("angle", "length", "beta", "S", "beta_theory", "f_beta", "S_mean"),
        ),
        Drawing("sketch", N_("The field sketch: a road, a pond and trees, each measured from a side."), draw_sketch),
        Signed(
            "plan",
            N_("The plan. It is true to scale when printed at 100 %."),
            draw_survey_plan,
            answers=("x", "y", "x_d", "y_d", "area"),
            true_scale=True,
        ),
    ),
    exact_results,
    controls,
    warnings,
    {N_("The manual's journal"): lambda givens: printed_journal()},
)
