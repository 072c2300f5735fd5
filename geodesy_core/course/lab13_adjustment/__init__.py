"""Lab 13: least squares, by parameters and by conditions. Its four problems are independent, a module each."""

from geodesy_core.course.lab13_adjustment import conditions, levelling, point, traverse
from geodesy_core.course.lab13_adjustment.common import solve
from geodesy_core.sheet.example import Example, Printed
from geodesy_core.sheet.lab import Drawing, Lab
from geodesy_core.sheet.model import Sheet, Values
from geodesy_core.text.language import N_

PARTS = (levelling, point, conditions, traverse)

SHEET = Sheet(
    (*(given for part in PARTS for given in part.GIVENS), *conditions.ADDED_GIVENS),
    tuple(section for part in PARTS for section in part.SECTIONS),
    {"solve": solve},
)


def variant(n: int) -> Values:
    return {key: value for part in PARTS for key, value in part.variant(n).items()}


EXAMPLE = Example(
    N_("Our example"),
    SHEET,
    variant(0),
    (
        Printed("H", "123.8011", 0.0001, line=0),
        Printed("H", "131.4915", 0.0001, line=1),
        Printed("mu_h", "3.64", 0.01),
        Printed("m_H", "4.75", 0.01, line=0),
        Printed("x", "6059.5593", 0.0001),
        Printed("y", "4038.6080", 0.0001),
        Printed("mu", "1.15", 0.01),
        Printed("major", "4.13", 0.01),
        Printed("minor", "2.63", 0.01),
        Printed("phi", "46.0", 0.1),
        Printed("v_left", "0.61", 0.01, line=1),
        Printed("v_right", "0.15", 0.01, line=1),
        Printed("v_central", "0.60", 0.01, line=1),
        Printed("mu_angle", "0.49", 0.01),
        Printed("x_strict", "1903.915", 0.001, line=4),
        Printed("y_strict", "4566.158", 0.001, line=4),
    ),
    N_(
        "The textbook prints no numbers. These come from the general adjustment program, which iterates and solves "
        "every problem by parameters. The triangles are those of lab 7's worked example, and the polygon is lab 8's."
    ),
)

LAB = Lab(
    13,
    "adjustment",
    N_("Least-squares adjustment"),
    N_("From more measurements than are needed, find the likeliest heights and coordinates, and how good they are."),
    SHEET,
    variant,
    (EXAMPLE,),
    (
        Drawing(
            "levelling",
            N_(
                "The levelling network, not to scale. Squares are benchmarks, and arrows show which way each line was run."
            ),
            levelling.draw,
        ),
        Drawing(
            "centring",
            N_(
                "The instrument J stands off the centre P, and the target V off the centre K. The offsets are enlarged."
            ),
            point.draw_centring,
        ),
        Drawing(
            "ellipse",
            N_("The new point P among the fixed points, with its error ellipse. North is up."),
            point.draw_ellipse,
            answers=("major", "minor", "phi"),
        ),
        Drawing("triangles", N_("Lab 7's network, with its angles named for the conditions."), conditions.draw),
        Drawing(
            "polygon",
            N_(
                "The polygon by least squares (solid) and by the simple rule (dashed), with the gaps between them enlarged."
            ),
            traverse.draw,
            answers=("x_simple", "y_simple", "x_strict", "y_strict"),
        ),
    ),
    lambda values: {key: value for part in PARTS for key, value in part.exact(values).items()},
    lambda values: [control for part in PARTS for control in part.controls(values)],
)
