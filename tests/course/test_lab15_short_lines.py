import numpy as np
import pytest
from pyproj import Geod

from geodesy_core.course.lab15_short_lines import LAB
from geodesy_core.course.lab15_short_lines.geodesics import misses
from geodesy_core.sheet.lab import VARIANTS
from tests.support import digest, marked, solved_work


def test_the_variants_never_change():
    assert digest(LAB) == "c6f4afd4f637a768"


def test_every_variant_keeps_within_the_stated_errors():
    geod, errors = Geod(ellps="krass"), []
    for solution in map(LAB.solve, VARIANTS):
        values, exact = solution.values, solution.exact
        A23, _back, s23 = geod.inv(values["L2"], values["B2"], *values["Q3"][::-1])
        sides = max(abs(values[key] - exact[key]) for key in ("s13", "s23"))
        errors.append([*misses(values), sides, values["s23_back"] - s23, (values["A23"] - A23 % 360) * 3600])
    assert np.all(np.abs(errors).max(axis=0) < [0.047, 0.0032, 0.00007, 0.0001, 0.0032, 0.008])


def test_the_exact_triangle_has_the_given_angles():
    solution, geod = LAB.solve(7), Geod(ellps="krass")
    values, (B3, L3) = solution.givens, solution.exact["Q3"]
    L2, B2, A2 = geod.fwd(values["L1"], values["B1"], values["A1"], values["s"])
    angles = geod.inv(values["L1"], values["B1"], L3, B3)[0] - values["A1"], A2 - geod.inv(L2, B2, L3, B3)[0]
    assert np.mod(angles, 360) == pytest.approx([values["angle1"], values["angle2"]], abs=1e-8)


@pytest.mark.parametrize("name", ["WGS84", "clrk66", "bessel", "intl"])
def test_any_ellipsoid_and_any_hemisphere(name):
    geod, random = Geod(ellps=name), np.random.default_rng(15)
    for B, L, A in random.uniform([-60, -170, 0], [60, 170, 360], (10, 3)):
        solution = LAB.solve(1, {"a_E": geod.a, "rf": 1 / geod.f, "B1": B, "L1": L, "A1": A, "s": 30_000})
        end, values = geod.fwd(L, B, A, 30_000)[:2], solution.values
        assert geod.inv(*end, values["L2"], values["B2"])[2] < 0.0006
        assert geod.inv(*end, *values["stepped"][1::-1])[2] < 0.00001
        assert solution.within_tolerance


def test_a_triangle_may_cross_the_180th_meridian():
    solution = LAB.solve(None, {"L1": 179.6, "A1": 5})
    values = solution.values
    assert values["Q3"][1] < 0 < values["L2"] and solution.warnings == []
    side = Geod(ellps="krass").inv(values["L2"], values["B2"], *values["Q3"][::-1])[2]
    assert values["s23_back"] == pytest.approx(side, abs=0.0032)


@pytest.mark.parametrize(
    ("edits", "words"),
    [({"s": 300_000}, "up to 70 km"), ({"angle1": 130}, "no triangle")],
)
def test_givens_beyond_the_method_are_named(edits, words):
    assert words in LAB.solve(None, edits).warnings[0]


def test_the_erratum_is_named_and_a_restated_control_earns_nothing():
    printed = "rho * dl * sin(radians(Bn)) * (1 + db**2 / 12 + dl**2 / 12 - (dl * sin(radians(Bn)))**2 / 24)"
    assert marked(LAB, solved_work(LAB, dA=printed)).rows["dA"].slip == "misprint"
    assert not marked(LAB, solved_work(LAB, s23_back="s23")).rows["s23_back"].earned
