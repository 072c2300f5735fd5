"""Lab 7: three small spherical triangles round a central point, solved by Legendre's theorem."""

from geodesy_core.course.lab07_legendre.examples import EXAMPLES
from geodesy_core.course.lab07_legendre.figures import draw_network
from geodesy_core.course.lab07_legendre.forms import TRIANGLES
from geodesy_core.course.lab07_legendre.rows import SHEET
from geodesy_core.course.lab07_legendre.variants import variant
from geodesy_core.geodesy.geodesic_triangle import solve_triangle
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import METRES, SECONDS
from geodesy_core.text.language import N_, _

__all__ = ["LAB", "SHEET", "TRIANGLES", "variant"]

ANGULAR_LIMIT = 8
"""Arc seconds, for a triangle and for the horizon."""
RELATIVE_SIDE_LIMIT = 1 / 10_000


def exact_results(values: Values) -> Values:
    """The chain of triangles built of true geodesics, from the base and the adjusted angles."""
    sides, side = {}, values["side3"]
    for _known, onward, third in TRIANGLES:
        pair = solve_triangle(values["Bm"], side, values[f"adjusted{onward}"], values[f"adjusted{third}"])
        sides[f"side{onward}"], sides[f"side{third}"] = pair
        side = pair[0]
    return dict(sorted(sides.items()))


def controls(values: Values) -> list[Control]:
    in_triangle = _("One of its three angles is wrong.")
    at_centre = _("One of the angles 3, 6 and 8 is wrong.")
    in_sides = _("The triangles do not fit together: look for a wrong angle away from the centre.")
    side_limit = abs(values["side2"]) * RELATIVE_SIDE_LIMIT
    return [
        *(
            Control(
                _("Misclosure of triangle {number}").format(number=k),
                values[f"W{k}"],
                ANGULAR_LIMIT,
                SECONDS,
                2,
                in_triangle,
            )
            for k in (1, 2, 3)
        ),
        Control(_("Misclosure of the horizon"), values["horizon"], ANGULAR_LIMIT, SECONDS, 2, at_centre),
        Control(_("Misclosure of the sides"), values["side_gap"], side_limit, METRES, 3, in_sides),
    ]


def warnings(values: Values) -> list[str]:
    if not all(values[f"side{k}"] > 0 for k in range(1, 10)):
        return [_("These angles do not make three triangles.")]
    if not all(abs(values[key] - side) < 0.01 for key, side in exact_results(values).items()):
        return [_("These triangles are too large or too thin: a side is over 1 cm out. Use the exact solution.")]
    return []


LAB = Lab(
    7,
    "legendre",
    N_("Small triangles by Legendre's theorem"),
    N_("Solve a network of spherical triangles as plane ones, from one side and the measured angles."),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "network",
            N_("The network to scale, with its angles numbered. Each side has the number of the angle opposite."),
            draw_network,
        ),
    ),
    exact_results,
    controls,
    warnings,
)
