"""The rows of lab 7."""

from geodesy_core.course.lab06_line_reduction.rows import ETA2, EXCESS_FACTOR, MEAN_RADIUS
from geodesy_core.course.lab07_legendre.forms import TRIANGLES, triangles_table
from geodesy_core.sheet.model import Given, Row, Section, Sheet
from geodesy_core.sheet.units import DEGREES, LATITUDE, METRES, SECONDS
from geodesy_core.text.language import N_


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
            f"side{known} * sin(radians(plane{k})) / sin(radians(plane{known}))", result=True)
            for k in corners if k != known),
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
        ), layout=triangles_table),
    ),
)
# fmt: on
