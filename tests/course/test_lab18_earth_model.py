import numpy as np
import pytest
from pyproj import Geod, Transformer

from geodesy_core.course.further import stored
from geodesy_core.course.lab18_earth_model import LAB
from geodesy_core.course.lab18_earth_model.variants import horizontal, vertical
from geodesy_core.geodesy.level_ellipsoid import level_ellipsoid
from geodesy_core.sheet.lab import VARIANTS
from tests.support import digest


@pytest.fixture(scope="module")
def solutions():
    return list(map(LAB.solve, VARIANTS))


def rms(errors):
    return np.sqrt(np.mean(np.square(errors)))


def test_the_variants_never_change():
    assert digest(LAB) == "f804856a96589990"


def test_the_closed_formulas_give_the_published_constants_of_grs80():
    shape, U0, *gravity = level_ellipsoid(3.986005e14, 6_378_137, 1.08263e-3, 7.292115e-5)
    assert shape.inverse_flattening == pytest.approx(298.257222101, abs=1e-7)
    assert pytest.approx(62_636_860.850, abs=0.001) == U0
    assert gravity == pytest.approx([9.7803267715, 9.8321863685], abs=1e-9)
    assert LAB.solve(None).values["J4"] == pytest.approx(-2.37091222e-6, rel=1e-5)


def test_every_variant_keeps_within_the_stated_errors(solutions):
    limits = {"f": 0.00075 / 298**2, "U0": 0.305, "gamma_e": 3e-7, "gamma_p": 3e-7, "arc_normal": 0.0012}
    limits |= {"v_north": 0.0003, "v_east": 0.0003, "dxi": 0.011, "i": 0.03}
    for each in solutions:
        true = {**each.exact, **vertical(each.variant).true}
        geod, meridian = Geod(a=each.values["a"], f=each.values["f"]), np.zeros(2)
        true["arc_normal"] = geod.inv(meridian, each.values["phi1"], meridian, each.values["phi2"])[2]
        assert each.values["arc_normal"] == pytest.approx(each.exact["arc_normal"], abs=0.008)
        true["dxi"] = stored("egm96-variants.json")[each.variant]["arcs"]["true_dxi"]
        assert [key for key, limit in limits.items() if not np.all(abs(each.values[key] - true[key]) < limit)] == []


def test_the_deflections_are_what_spoils_the_arcs(solutions):
    def errors(key, cases):
        return np.array([each.values[key] - each.exact[key] for each in cases])

    clean = [LAB.solve(each.variant, {"arc": each.exact["arc_normal"]}) for each in solutions]
    assert abs(errors("a_arc", clean)).max() < 9.5
    assert abs(errors("rf_arc", clean)).max() < 0.255
    assert (round(rms(errors("a_arc", solutions)), -2), round(rms(errors("rf_arc", solutions)))) == (1100, 12)


def test_the_plate_moves_as_proj_moves_it():
    values = LAB.solve(None).values
    rates = "+drx=-0.000085 +dry=-0.000519 +drz=0.000753 +t_epoch=2000 +convention=position_vector"
    steps = f"+step +proj=cart +ellps=GRS80 +step +proj=helmert {rates} +step +inv +proj=cart +ellps=GRS80"
    L, B, *_rest = Transformer.from_pipeline(f"+proj=pipeline {steps}").transform(
        values["L"], values["B"], np.zeros(4), np.full(4, 2010)
    )
    A, _back, s = Geod(ellps="GRS80").inv(values["L"], values["B"], L, B)
    assert values["v_north"] + 1j * values["v_east"] == pytest.approx(100 * s * np.exp(1j * np.radians(A)), abs=0.0003)


def test_strain_and_sinking_are_found_within_the_noise(solutions):
    def errors(key, survey):
        return np.array([each.values[key] - survey(each.variant).true[key] for each in solutions])

    assert max(rms(errors("strain", horizontal)), rms(errors("spin", horizontal))) < 12
    assert rms(errors("axis", horizontal)) < 1.5
    assert rms(errors("rate", vertical) / [each.values["rate_error"] for each in solutions]) == pytest.approx(
        1, abs=0.1
    )


def test_givens_beyond_the_method_are_named():
    (loose,) = LAB.presets.values()
    assert "may be loose" in LAB.solve(1, loose(LAB.variant(1))).warnings[0]
    assert "on one line" in LAB.solve(1, {"B": [50, 50.1, 50.2, 50.3], "L": [30, 30.1, 30.2, 30.3]}).warnings[0]
    assert "fit no ellipsoid" in LAB.solve(1, {"arc": [446_000, 442_000]}).warnings[0]
