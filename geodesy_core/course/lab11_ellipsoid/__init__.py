"""Lab 11: the ellipsoid's radii, arcs and areas, and the sheets of the topographic map."""

import math
from functools import partial

from pyproj import Proj

from geodesy_core.course.lab11_ellipsoid import figures
from geodesy_core.course.lab11_ellipsoid.examples import EXAMPLES, OURS
from geodesy_core.course.lab11_ellipsoid.names import KEYS
from geodesy_core.course.lab11_ellipsoid.rows import CENTIMETRES, SHEET
from geodesy_core.drawing.figure import Illustration
from geodesy_core.geodesy import exact
from geodesy_core.geodesy.chance import Chance
from geodesy_core.geodesy.datums import Geodetic, to_geocentric
from geodesy_core.geodesy.ellipsoid import ELLIPSOIDS, GRS80, GSK2011, KRASOVSKY, PZ90, WGS84, Ellipsoid
from geodesy_core.geodesy.map_sheets import MILLION, Frame, MapSheet, joined_name
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import METRES
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _


def variant(n: int) -> Values:
    chance = Chance("ellipsoid", n)

    def angle(low: int, high: int) -> float:
        """To 0.001″, and at least 10″ from the frame of any sheet: those lie on multiples of 75″."""
        return low + (75 * chance.integer(0, (high - low) * 48 - 1) + chance.integer(10_000, 65_000) / 1000) / 3600

    B = angle(44, 60)
    return {
        **_axes(ELLIPSOIDS[(n - 1) % len(ELLIPSOIDS)]),
        "B": B,
        "L": angle(22, 90),
        "A": chance.integer(15 * 60, 75 * 60) / 60 + 90 * chance.integer(0, 3),
        "B2": B + chance.integer(2 * 3600, 4 * 3600) / 3600,
        "l": angle(1, 6),
        "map_sheet": MapSheet.at(angle(44, 60), angle(22, 90), (50_000, 25_000, 10_000)[n % 3]).name,
    }


def _axes(ellipsoid: Ellipsoid, _givens: Values | None = None) -> Values:
    return {"a": float(ellipsoid.a), "rf": ellipsoid.inverse_flattening}


def exact_results(values: Values) -> Values:
    ellipsoid = Ellipsoid("", values["a"], values["rf"])
    equal_area = Proj(proj="cea", a=ellipsoid.a, rf=ellipsoid.inverse_flattening)

    def area(frame: Frame) -> float:
        """In km². The cylindrical equal-area projection makes a rectangle of the frame."""
        height = equal_area(0, frame.north)[1] - equal_area(0, frame.south)[1]
        return float(height * ellipsoid.a * math.radians(frame.east - frame.west) / 1e6)

    frame = Frame(values["B_south"], values["B_north"], values["L_west"], values["L_east"])
    on_paper = 100 / values["m"]
    return {
        "surface": area(Frame(-90, 90, -180, 180)),
        "meridian_arc": exact.inverse(values["B"], 0, values["B2"], 0, ellipsoid).s,
        "parallel_arc": to_geocentric(Geodetic(values["B"], 0, 0), ellipsoid).X * math.radians(values["l"]),
        "c": on_paper * exact.inverse(frame.south, 0, frame.north, 0, ellipsoid).s,
        "d": on_paper * exact.inverse(frame.south, frame.west, frame.north, frame.east, ellipsoid).s,
        "area": area(frame),
    }


def controls(values: Values) -> list[Control]:
    gaps = {key: values[key] - true for key, true in exact_results(values).items()}
    too_long = _("The arc is too long for one step of Simpson's rule. Split it, or use the exact length.")
    too_wide = _("This sheet is too wide to be drawn as a trapezium with straight sides.")
    return [
        Control(_("Error of the meridian arc"), gaps["meridian_arc"], 0.001, METRES, 4, too_long, advisory=True),
        Control(_("Error of the diagonal on paper"), gaps["d"], 0.02, CENTIMETRES, 3, too_wide, advisory=True),
    ]


def warnings(values: Values) -> list[str]:
    try:
        run = MapSheet.at(values["B"], values["L"], MILLION).printed_run
    except InputError as error:
        return [str(error)]
    joined = _("So near the pole, sheets are printed joined: this point is on {name}.")
    return [joined.format(name=joined_name(run))] if len(run) > 1 else []


LAB = Lab(
    11,
    "ellipsoid",
    N_("The ellipsoid and map sheets"),
    N_("Find the ellipsoid's radii and arcs at a point, name the map sheets that hold it, and measure a sheet."),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "meridian",
            N_(
                "The three latitudes of a point Q, on a much flattened meridian. On the right, the radii of the given ellipsoid."
            ),
            figures.draw_meridian,
        ),
        Illustration(
            "scheme",
            N_("How sheets are cut and labelled. The shaded ones hold the point of the worked example."),
            lambda values: figures.draw_sheets(SHEET.solve(OURS.givens)),
        ),
        Drawing("sheets", N_("The sheets that hold the given point."), figures.draw_sheets, tuple(KEYS.values())),
        Drawing("frame", N_("The frame of the named sheet, with its taper exaggerated."), figures.draw_frame),
    ),
    exact_results,
    controls,
    warnings,
    {
        N_("Krasovsky"): partial(_axes, KRASOVSKY),
        N_("WGS 84"): partial(_axes, WGS84),
        N_("GRS 80"): partial(_axes, GRS80),
        N_("PZ-90"): partial(_axes, PZ90),
        N_("GSK-2011"): partial(_axes, GSK2011),
    },
)
