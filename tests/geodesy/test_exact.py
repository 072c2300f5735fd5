"""The exact solutions against GeographicLib's and IOGP's published test data."""

import pytest

from geodesy_core.geodesy import exact
from geodesy_core.geodesy.ellipsoid import WGS84, Ellipsoid
from tests.support import public


def numbers(name):
    """Each line of a reference file, without its words and its blanks."""
    words = ("case", "kind", "test", "ellipsoid")
    return [{key: float(text) for key, text in line.items() if text and key not in words} for line in public(name)]


def apart(first, second):
    return abs((first - second + 180) % 360 - 180)


def test_ordinary_geodesics_both_ways():
    for line in numbers("geodesic_wgs84.csv"):
        end = exact.direct(line["lat1"], line["lon1"], line["azi1"], line["s12"], WGS84)
        assert max(map(apart, end, (line["lat2"], line["lon2"], line["azi2"] + 180))) < 1e-12
        found = exact.inverse(line["lat1"], line["lon1"], line["lat2"], line["lon2"], WGS84)
        assert found.s == pytest.approx(line["s12"], abs=1e-8)
        assert max(apart(found.A1, line["azi1"]), apart(found.A2, line["azi2"] + 180)) < 1e-12


def test_hard_direct_problems():
    for line in numbers("geodesic_hard_direct.csv"):
        end = exact.direct(line["lat1"], line["lon1"], line["azi1"], line["s12"], WGS84)
        for key, value in {"lat2": end.B2, "lon2": end.L2, "azi2": end.A2 - 180}.items():
            assert key not in line or apart(value, line[key]) <= line["tol_deg"], line


def test_hard_inverse_problems():
    # The file's finest tolerance is below the spacing of floats near 360°, where our azimuths may lie.
    float_spacing = 6e-14
    for line in numbers("geodesic_hard_inverse.csv"):
        found = exact.inverse(line["lat1"], line["lon1"], line["lat2"], line["lon2"], WGS84)
        assert found.s == pytest.approx(line["s12"], abs=line["tol_s_m"]), line
        if line["check_azimuth"] and "azi1" in line:
            assert apart(found.A1, line["azi1"]) <= line["tol_azi_deg"] + float_spacing, line
            assert apart(found.A2 - 180, line["azi2"]) <= line["tol_azi_deg"] + float_spacing, line


def test_transverse_mercator_both_ways():
    for line in numbers("gigs_5101_tm.csv"):
        ellipsoid = Ellipsoid("", line["a"], line["inv_f"])
        B, l = line["lat"], line["lon"] - line["lon0"]
        x = (line["northing"] - line["false_northing"]) / line["k0"] + exact.to_plane(line["lat0"], 0, ellipsoid).x
        y = (line["easting"] - line["false_easting"]) / line["k0"]
        assert exact.to_plane(B, l, ellipsoid) == pytest.approx((x, y), abs=line["tol_m"]), line
        assert exact.inverse(B, l, *exact.from_plane(x, y, ellipsoid), ellipsoid).s <= line["tol_m"], line


def test_convergence_and_scale():
    for line in numbers("tm_convergence_scale.csv"):
        point = line["lat"], line["lon"] - line["lon0"], Ellipsoid("", line["a"], line["inv_f"])
        x, y = exact.to_plane(*point)
        assert (x * line["k0"], y * line["k0"]) == pytest.approx((line["northing"], line["easting"]), abs=1e-4)
        convergence, scale = exact.distortion(*point)
        assert convergence == pytest.approx(line["convergence_deg"], abs=1e-7)
        assert scale * line["k0"] == pytest.approx(line["scale"], abs=1e-8)
