import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Transformer, network

from geodesy_core.geodesy.conversion import Conversion
from geodesy_core.geodesy.conversion.names import parse_system
from geodesy_core.text.errors import InputError
from tests.support import public


def convert(source, target, north, east, **options):
    """The first point's result, and all the warnings and notes in one text."""
    conversion = Conversion(source, target, **options)
    result = conversion(*np.array([[north], [east]], float))
    said = [text for text, mask in result.doubts.items() if mask.any()] + conversion.notes
    return (result.north[0], result.east[0]), " ".join(said)


def by_proj(source, target, north, east):
    return pytest.approx(Transformer.from_crs(source, target, always_xy=True).transform(east, north)[::-1], abs=1e-6)


@pytest.mark.parametrize(
    ("code", "spellings"),
    [
        (28407, "EPSG:28407; epsg 28407; 28407; gk6:7; GK6-7; zone7; Zone 7; 6:7; 6° zone 7; зона 7; gk:7; gk6; 6deg"),
        (2529, "gk3:13; 3:13; zone3:13; gk3; ГК3; 2529"),
        (28467, "cm:39+500km; cm:39 + 500000; 28467"),
        (20907, "gk6:7@gsk2011; gk6 @ EPSG:7683"),
        (4284, "geodetic; BL; СК-42; Pulkovo 1942; 4284"),
        (4326, "wgs84; WGS 84; geodetic@wgs84; 4979"),
    ],
)
def test_spellings(code, spellings):
    for spelling in spellings.split(";"):
        assert convert("geodetic", spelling, 55.1, 39.9)[0] == by_proj(4284, code, 55.1, 39.9), spelling


@pytest.mark.parametrize("spelling", ["cm:-37°30′", "L0=37 30 W", "meridian:-37,5", "cm 322.5"])
def test_any_meridian_has_true_ordinates(spelling):
    plane = "+proj=tmerc +ellps=krass +lon_0=-37.5"
    result, said = convert("geodetic", spelling, -20, -39)
    assert result == by_proj("+proj=longlat +ellps=krass", plane, -20, -39)
    assert said.startswith("Far outside the lands of Pulkovo 1942")


def test_the_manuals_second_example():
    assert convert("cm:24", "gk3:9", 5_526_832.803, 209_718.824) == (
        pytest.approx((5_522_757.110, 9_500_000 - 6_085.637), abs=0.001),
        "",
    )


def test_gigs_points_of_the_argentine_gauss_kruger_zone():
    """Its code counts x from the South Pole, and lists x before y."""
    points = [row for row in public("gigs_5101_tm.csv") if row["test"] == "5101.4"]
    assert points
    for row in points:
        result, _said = convert("4190", "22175", row["lat"], row["lon"])
        assert result == pytest.approx((float(row["northing"]), float(row["easting"])), abs=float(row["tol_m"]))


@pytest.mark.parametrize(
    ("code", "B", "L"),
    [
        (32637, 55, 39),
        (3857, 55, 39),
        (2393, 62, 27),
        (27572, 46, 2),
        (3413, 80, 10),
        (32661, 85, 10),
        (3031, -80, 60),
        (7405, 52, -1),
        (2263, 40.7, -73.9),
    ],
)
def test_x_is_north_whatever_the_order_of_the_code(code, B, L):
    result, _said = convert("wgs84", str(code), B, L)
    assert result == by_proj(4326, code, B, L)
    assert convert(str(code), "wgs84", *result)[0] == pytest.approx((B, L), abs=1e-7)


def test_southings_feet_and_grads():
    result, said = convert("4156", "5513", 50, 15)
    assert (result, "signs are reversed" in said) == (by_proj(4156, 5514, 50, 15), True)
    assert "US survey foot" in convert("4269", "2263", 40.7, -73.9)[1]
    assert convert("4807", "27572", 46.8, 0) == (pytest.approx((2_200_000, 600_000), abs=1e-6), "")


@pytest.mark.parametrize("width", [3, 6])
def test_round_trips_through_each_points_own_zone_all_over_the_earth(width):
    B, L = np.random.default_rng(8).uniform((-89, -180), (89, 180), (5000, 2)).T
    plane = Conversion("wgs84", f"gk{width}@wgs84")(B, L)
    back = Conversion(f"gk{width}@wgs84", "wgs84")(plane.north, plane.east)
    assert abs(np.array([back.north - B, back.east - L])).max() < 1e-10
    assert not any(mask.any() for mask in (plane.doubts | back.doubts).values())


@pytest.mark.parametrize(
    ("source", "y"),
    [
        ("28407", 7_490_891.297),
        ("28407", 13_490_891.297),
        ("28467", 7_490_891.297),
        ("28467", 490_891.297),
        ("cm:39", 7_490_891.297),
        ("cm:39", -9_108.703),
    ],
)
def test_zone_prefixes_are_understood(source, y):
    assert convert(source, "geodetic", 6e6, y) == (by_proj(28407, 4284, 6e6, 7_490_891.297), "")


@pytest.mark.parametrize(
    ("source", "target", "north", "east", "warning"),
    [
        ("gk6:7", "geodetic", 7_490_891, 5_526_832, "x and y seem to be swapped"),
        ("cm:39", "geodetic", 209_718, 5_526_832, "x and y seem to be swapped"),
        ("gk6", "gk6:7", 7_490_891, 5_526_832, "x and y seem to be swapped"),
        ("32637", "wgs84", 410_000, 6_100_000, "x and y seem to be swapped"),
        ("geodetic", "28407", 37.6, 55.7, "B and L seem to be swapped"),
        ("geodetic", "gk6", 30.5, 50.4, "B and L seem to be swapped"),
        ("28407", "geodetic", 6e6, 8_412_617, "y names another zone"),
        ("gk6:7", "geodetic", 6e6, 490_891, "no zone number"),
        ("gk6:7", "geodetic", 6e6, -9_108, "convert from cm:39"),
        ("gk6", "geodetic", 6e6, 490_891, "does not begin with the number"),
        ("gk3", "geodetic", 6e6, 7_690_000, "Outside the 3° zone"),
        ("geodetic", "gk6:7", 55, 43, "L from 36° to 42°"),
        ("geodetic", "gk6:7", 55, 48, "no longer begins with the zone's number"),
        ("geodetic", "4283", -30, 140, "hundreds of metres"),
        ("geodetic", "5561", 55, 60, "its accuracy does not hold"),
    ],
)
def test_warnings(source, target, north, east, warning):
    assert warning in convert(source, target, north, east)[1]


def test_an_abscissa_that_has_lost_its_decimal_mark_is_no_point():
    assert np.isnan(convert("gk6", "geodetic", 45_268_328, 7_490_891)[0]).all()


@pytest.mark.parametrize(("source", "target"), [(4284, 4326), (4326, 4284)])
def test_within_one_country_a_point_gets_the_transformation_that_proj_would_choose(source, target):
    B, L = np.random.default_rng(8).uniform((56, 33), (63, 100), (2000, 2)).T
    conversion = Conversion(str(source), str(target))
    result = conversion(B, L)
    assert (
        abs(np.array([result.north, result.east]) - Transformer.from_crs(source, target).transform(B, L)).max() < 1e-9
    )
    conversion(np.array([50.45]), np.array([30.52]))
    assert "different transformations" in conversion.notes[-1]


def test_the_transformation_is_named_and_can_be_chosen():
    assert "Pulkovo 1942 to WGS 84 (20), EPSG:5044. Its accuracy is 3 m." in convert("sk42", "wgs84", 55, 39)[1]
    result, said = convert("sk42", "wgs84", 55, 39, via="EPSG:1254")
    assert result == pytest.approx(Transformer.from_pipeline("EPSG:1254").transform(55, 39), abs=1e-10)
    assert "EPSG:1254. Its accuracy is unknown." in said
    with pytest.raises(InputError, match=r"“99” is not a transformation .* 5044"):
        Conversion("sk42", "wgs84", "99")


def test_a_missing_grid_is_gone_round_as_proj_does():
    result, said = convert("wgs84", "3398", 50.93, 12.7)
    assert (result, "Ballpark" in said) == (by_proj(4326, 3398, 50.93, 12.7), False)


def test_proj_is_kept_off_the_network():
    network.set_network_enabled(True)
    try:
        Conversion("geodetic", "gk6")
        assert not network.is_network_enabled()
    finally:
        network.set_network_enabled(False)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("7", "Write it like"),
        ("gk7", "Write it like"),
        ("28407@wgs84", "Write it like"),
        ("gk6:61", "no 6° zone 61"),
        ("cm:39°70′", "under 60"),
        ("EPSG:999999", "has no coordinate system 999999"),
        ("4978", "neither B, L nor plane x, y"),
        ("5773", "neither B, L nor plane x, y"),
    ],
)
def test_refusals(name, cause):
    with pytest.raises(InputError, match=cause):
        parse_system(name)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    st.lists(st.sampled_from([*"0123679:@+-° ", "gk", "cm", "zone", "epsg", "wgs84"]) | st.text(max_size=2), max_size=6)
)
def test_any_name_gives_a_system_or_our_error(parts):
    try:
        assert parse_system("".join(parts)).name
    except InputError as error:
        assert "\n" not in str(error)
