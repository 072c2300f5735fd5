"""Lab 7: three small spherical triangles round a central point, solved by Legendre's theorem."""

from geodesy_core.course.lab06_line_reduction import ETA2, EXCESS_FACTOR, MEAN_RADIUS
from geodesy_core.course.printed import printed_table, records
from geodesy_core.geodesy.angles import parse_angle
from geodesy_core.geodesy.language import N_
from geodesy_core.sheet.example import Example
from geodesy_core.sheet.lab import Lab
from geodesy_core.sheet.maths import dms
from geodesy_core.sheet.model import Given, Row, Section, Sheet, Values
from geodesy_core.sheet.units import DEGREES, LATITUDE, METRES, SECONDS

BASE = 14_311.32
MEAN_LATITUDE = dms(53, 41)
ANGLES = range(1, 10)


def triangle_rows(number: int, known: int, onward: int, third: int) -> tuple[Row, ...]:
    """A triangle, by the numbers of its angles. The side opposite `known` is known, and that opposite `onward` is passed on."""
    corners = sorted((known, onward, third))
    # fmt: off
    return (
        Row(f"sum{number}", f"Σ_{number}", N_("Sum of the measured angles"), DEGREES, 2, " + ".join(f"angle{k}" for k in corners)),
        Row(f"rough{onward}", f"s_{onward}′", N_("Rough side"), METRES, 0,
            f"side{known} * sin(radians(angle{onward})) / sin(radians(angle{known}))"),
        Row(f"excess{number}", f"ε_{number}", N_("Spherical excess"), SECONDS, 3,
            f"f * side{known} * rough{onward} * sin(radians(angle{third})) * 1e-6", tolerance=0.005),
        Row(f"W{number}", f"W_{number}", N_("Misclosure of the triangle"), SECONDS.with_sign, 3,
            f"(sum{number} - 180) * 3600 - excess{number}", tolerance=0.01),
        *(Row(f"adjusted{k}", f"β_{k}′", N_("Adjusted spherical angle"), DEGREES, 3,
            f"angle{k} - W{number} / (3 * 3600)", tolerance=0.01 / 3600) for k in corners),
        *(Row(f"plane{k}", f"β_{k}″", N_("Plane angle"), DEGREES, 3,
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
        *(Given(f"angle{k}", f"β_{k}", N_("Measured angle"), DEGREES, 2, low=0, high=180) for k in ANGLES),
    ),
    (
        Section("sphere", N_("The sphere that fits the network"), (ETA2, MEAN_RADIUS, EXCESS_FACTOR)),
        Section("first", N_("Triangle 1"), triangle_rows(1, known=3, onward=1, third=2)),
        Section("second", N_("Triangle 2"), (
            Row("side5", "s_5", N_("Side shared with triangle 1"), METRES, 3, "side1"),
            *triangle_rows(2, known=5, onward=4, third=6),
        )),
        Section("third", N_("Triangle 3"), (
            Row("side7", "s_7", N_("Side shared with triangle 2"), METRES, 3, "side4"),
            *triangle_rows(3, known=7, onward=9, third=8),
        )),
        Section("controls", N_("Controls"), (
            Row("horizon", "W_h", N_("Misclosure of the horizon"), SECONDS.with_sign, 2, "(angle3 + angle6 + angle8 - 360) * 3600"),
            Row("side_gap", "W_s", N_("Misclosure of the sides"), METRES.with_sign, 3, "side9 - side2"),
        )),
    ),
)
# fmt: on


def variant(n: int) -> Values:
    line = records("legendre-variants.csv")[n % 21]
    return {"side3": BASE, "Bm": MEAN_LATITUDE} | {
        f"angle{k}": parse_angle(line[f"angle{k}"]) for k in ANGLES
    }


LAB = Lab(
    7,
    "legendre",
    N_("Small triangles by Legendre's theorem"),
    N_("Solve a network of spherical triangles as plane ones, from one side and the measured angles."),
    SHEET,
    variant,
    (Example(N_("The manual's tables 11 and 12"), SHEET, variant(0), printed_table("11-12")),),
)
