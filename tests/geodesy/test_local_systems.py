import numpy as np
import pytest
from pyproj import Geod, Transformer
from pytest import approx

from geodesy_core.geodesy.conversion.names import parse_system
from geodesy_core.text.errors import InputError
from tests.commands import run
from tests.geodesy.test_conversion import by_proj, convert

KRASOVSKY = "+proj=longlat +ellps=krass"
PLANE = "+proj=tmerc +lon_0=37.5 +x_0=1250000 +y_0=-5000000.5"


@pytest.mark.parametrize(
    "name",
    [
        "cm:37.5,north=-5000000.5,east=1250000",
        "МСК: L0=37°30′; х0=−5 000 000,5; у0=1 250 000",
        PLANE,
        f"{PLANE} +ellps=krass",
    ],
)
def test_a_key(name):
    result, said = convert("geodetic", name, 55, 38)
    assert (result, "outside" in said.lower()) == (by_proj(KRASOVSKY, f"{PLANE} +ellps=krass", 55, 38), False)
    assert "Outside the area" in convert(name, "geodetic", 1e6, 2_250_000)[1]


def test_a_key_with_an_origin_a_scale_and_a_datum():
    plane = "+proj=tmerc +lon_0=30 +lat_0=50 +k=1.0001 +x_0=5 +ellps=GSK2011"
    assert convert("gsk2011", "cm:30,B0=50,k=1.0001,east=5@gsk2011", 51, 31)[0] == by_proj(7683, plane, 51, 31)


@pytest.mark.parametrize(
    "text",
    [
        f"{PLANE} +ellps=krass +towgs84=24,-123,-94,0.02,-0.25,-0.13,1.1 +units=m +no_defs",
        f"{PLANE} +ellps=bessel +towgs84=500,100,400 +units=ft",
        "+proj=utm +zone=37 +datum=WGS84",
    ],
)
def test_a_proj_string_keeps_its_own_datum(text):
    result, said = convert("wgs84", text, 55, 38)
    assert (result, "hundreds of metres" in said) == (by_proj(4326, text, 55, 38), False)
    assert convert(text, "wgs84", *result)[0] == approx((55, 38), abs=1e-7)


def test_a_string_with_towgs84_is_not_shifted_on_its_own_datum():
    assert convert("sk42", f"{PLANE} +ellps=krass +towgs84=9,9,9", 55, 38)[0] == approx(
        convert("sk42", PLANE, 55, 38)[0]
    )


def test_sk63_by_name():
    assert convert("sk42", "СК-63 Х3", 50, 30) == (by_proj(4284, 7827, 50, 30), "")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("sk63:Q1", "has A1, .* X7"),
        ("МСК-74", "No regional keys"),
        ("cm:39,up=5", "“up” does not belong"),
        ("+proj=nothing", "PROJ cannot read"),
        ("+proj=geocent", "neither B, L"),
        (f"{PLANE} +ellps=krass@wgs84", "not on the ellipsoid"),
    ],
)
def test_refusals(name, cause):
    with pytest.raises(InputError, match=cause):
        parse_system(name)


@pytest.mark.parametrize(
    ("B", "L", "code"),
    [(50.45, 30.52, 15865), (53.9, 27.56, 15865), (43.24, 76.89, 15865), (41.3, 69.24, 15865), (55.75, 37.62, 5044),
     (54.71, 20.51, 5044), (66, -172, 5044), (56.95, 24.11, 1290), (50.6, 36.59, 5044), (49.99, 36.23, 15865)],
)  # fmt: skip
def test_a_transformation_is_chosen_by_its_real_area(B, L, code):
    result, said = convert("sk42", "wgs84", B, L)
    assert result == approx(Transformer.from_pipeline(f"EPSG:{code}").transform(B, L), abs=1e-10)
    assert ("choice" in said, "Outside" in said) == (False, False)
    assert f"EPSG:{code}" in convert("wgs84", "sk42", B, L)[1]


def test_where_the_area_cannot_be_told_the_choice_and_its_size_are_said():
    (B1, L1), (B2, L2) = (Transformer.from_pipeline(f"EPSG:{code}").transform(43.5, 33) for code in (5044, 15865))
    gap = Geod(ellps="WGS84").inv(L1, B1, L2, B2)[2]
    said = convert("sk42", "wgs84", 43.5, 33)[1]
    assert "There is a choice" in said
    assert f"EPSG:15865 may be the right one in place of EPSG:5044, and differs by up to {gap:.2g} m" in said


def test_a_transformation_used_in_another_country_is_doubted():
    assert "accuracy does not hold" in convert("sk42", "wgs84", 50.45, 30.52, via="5044")[1]
    assert "accuracy does not hold" in convert("sk95", "wgs84", 43.24, 76.89)[1]


LOCAL = np.array([0, 1000, 800 + 900j, 100 + 700j, 400 + 400j])
ZONE = 6_100_000 + 7_600_000j + LOCAL * 1.0002 * np.exp(1j * np.radians(30))


def catalogue(points, header="name,x,y"):
    return "\n".join([header, *(f"P{at},{point.real:.10f},{point.imag:.10f}" for at, point in enumerate(points))])


def as_points(result):
    return [complex(*place) for place in result.places("x", "y").values()]


def test_a_grid_is_fitted_either_way():
    result = run("convert --from local --to gk6:7 --common c", catalogue(LOCAL), c=catalogue(ZONE[:3]))
    assert as_points(result) == approx(ZONE, abs=1e-4)
    assert ("30°00′00.0″, and its scale is 1.00020000" in result.err, "⚠" in result.err) == (True, False)
    back = run("convert --from gk6:7 --to local --common c", catalogue(ZONE), c=catalogue(LOCAL[:3]))
    assert as_points(back) == approx(LOCAL, abs=1e-4)


def test_a_grid_is_fitted_to_geodetic_coordinates():
    B, L = Transformer.from_crs(28407, 4284).transform(ZONE.real, ZONE.imag)
    result = run(
        "convert --from local --to sk42 --common c", catalogue(LOCAL), c=catalogue((B + 1j * L)[:4], "name,B,L")
    )
    assert result.places("B", "L")["P4"] == approx((B[4], L[4]), abs=1e-8)


@pytest.mark.parametrize(
    ("local", "common", "status", "said"),
    [
        (LOCAL, ZONE[:1], 2, "Found: 1"),
        (LOCAL, ZONE[:2], 0, "nothing checks them"),
        (LOCAL, ZONE + np.eye(5)[4] * 3, 0, "at “P4”"),
        (LOCAL, ZONE + np.eye(5)[4] * 3, 0, "fit badly"),
        (1j * LOCAL.conj(), ZONE, 2, "mirror image"),
        (np.r_[LOCAL, 9000], ZONE, 0, "row 7: Far from the common points"),
    ],
)
def test_a_poor_fit_is_said(local, common, status, said):
    result = run("convert --from local --to gk6:7 --common c", catalogue(local), c=catalogue(common))
    assert (result.status, said in result.err) == (status, True)
