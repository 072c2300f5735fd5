"""Lab 7: three small spherical triangles round a central point, solved by Legendre's theorem."""

from geodesy_core.course.lab06_line_reduction import ETA2, EXCESS_FACTOR, MEAN_RADIUS
from geodesy_core.course.lab07_legendre.figures import draw_network
from geodesy_core.course.lab07_legendre.variants import variant
from geodesy_core.course.printed import printed_table
from geodesy_core.geodesy.geodesic_triangle import solve_triangle
from geodesy_core.sheet.example import Example
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Given, Row, Section, Sheet, Values
from geodesy_core.sheet.units import DEGREES, LATITUDE, METRES, SECONDS
from geodesy_core.text.language import N_, _

TRIANGLES = ((3, 1, 2), (5, 4, 6), (7, 9, 8))
"""Each triangle's angles, by number: the one opposite its known side, the one opposite the side it passes on, and the third."""

ANGULAR_LIMIT = 8
"""Arc seconds, for a triangle and for the horizon."""
RELATIVE_SIDE_LIMIT = 1 / 10_000


def _triangle_rows(number: int) -> tuple[Row, ...]:
    known, onward, third = TRIANGLES[number - 1]
    corners = sorted((known, onward, third))
    # fmt: off
    return (
        Row(f"sum{number}", f"Σ_{number}", N_("Sum of the measured angles"), DEGREES, 2,
            " + ".join(f"angle{k}" for k in corners)),
        Row(f"rough{onward}", f"s_{onward}′", N_("Rough side"), METRES, 0,
            f"side{known} * sin(radians(angle{onward})) / sin(radians(angle{known}))"),
        Row(f"excess{number}", f"ε_{number}", N_("Spherical excess"), SECONDS, 3,
            f"f * side{known} * rough{onward} * sin(radians(angle{third})) * 1e-6", tolerance=0.005),
        Row(f"W{number}", f"W_{number}", N_("Misclosure of the triangle"), SECONDS.with_sign, 3,
            f"(sum{number} - 180) * 3600 - excess{number}", tolerance=0.01),
        *(Row(f"adjusted{k}", f"β_{k}′", N_("Adjusted spherical angle"), DEGREES, 3,
            f"angle{k} - W{number} / (3 * 3600)", tolerance=0.01 / 3600) for k in corners),
        *(Row(f"plane{k}", f"α_{k}", N_("Plane angle"), DEGREES, 3,
            f"adjusted{k} - excess{number} / (3 * 3600)", tolerance=0.01 / 3600) for k in corners),
        *(Row(f"side{k}", f"s_{k}", N_("Side"), METRES, 3,
            f"side{known} * sin(radians(plane{k})) / sin(radians(plane{known}))", result=True) for k in corners if k != known),
    )
    # fmt: on


# fmt: off
SHEET = Sheet(
    (
        Given("side3", "s_3", N_("Base"), METRES, 3, low=0.001, high=1_000_000),
        Given("Bm", "B_m", N_("Mean latitude"), LATITUDE, 0),
        *(Given(f"angle{k}", f"β_{k}", N_("Measured angle"), DEGREES, 2, low=0, high=180) for k in range(1, 10)),
    ),
    (
        Section("sphere", N_("The sphere that fits the network"), (ETA2, MEAN_RADIUS, EXCESS_FACTOR)),
        Section("first", N_("Triangle 1"), _triangle_rows(1)),
        Section("second", N_("Triangle 2"), (
            Row("side5", "s_5", N_("Side shared with triangle 1"), METRES, 3, "side1"),
            *_triangle_rows(2),
        )),
        Section("third", N_("Triangle 3"), (
            Row("side7", "s_7", N_("Side shared with triangle 2"), METRES, 3, "side4"),
            *_triangle_rows(3),
        )),
        Section("controls", N_("Controls"), (
            Row("horizon", "W_h", N_("Misclosure of the horizon"), SECONDS.with_sign, 2,
                "(angle3 + angle6 + angle8 - 360) * 3600", control=()),
            Row("side_gap", "W_s", N_("Misclosure of the sides"), METRES.with_sign, 3, "side9 - side2", control=()),
        )),
    ),
)
# fmt: on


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
    (Example(N_("The manual's tables 11 and 12"), SHEET, variant(0), printed_table("11-12")),),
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
