import datetime
import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from geodesy_core.text.angles import format_angle, format_rhumb, parse_angle, wrap
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import LANGUAGES, speaking
from geodesy_core.text.numbers import format_number, format_short, parse_number, round_half_up
from tests.support import public

ANGLE = 47 + 18 / 60 + 39.5 / 3600


def test_published_spellings():
    for line in public("angle-spellings.csv"):
        if line["degrees"]:
            assert parse_angle(line["text"]) == pytest.approx(float(line["degrees"]), abs=1e-9), line
        else:
            with pytest.raises(InputError):
                parse_angle(line["text"])


@pytest.mark.parametrize(
    "text",
    [
        *("47°18′39.5″", "47º18’39,5”", "47˚18´39.5˝", "47⁰18‘39.5“", "47° 18' 39.5''", "47°18′39.5′′", "47*18`39.5"),
        *(
            "47 18 39,5",
            "47\u00a018\u202f39.5",
            "47-18-39.5",
            "47–18–39,5",
            "47:18:39.5",
            "47d18m39.5s",
            "47о18'39.5\"",
        ),
        *("47°18′39″,5", "47° 18 39.5", "47 град 18 мин 39,5 сек", " +47 18 39.5 ", "\ufeff47 18 39.5"),
        *("N47 18 39.5", "47 18 39.5 n", "47°18′39.5″ с.ш.", "47°18′39.5″ пн. ш.", "Сх 47 18 39.5", "47 18 39.5 в.д."),
    ],
)
def test_spellings_of_one_angle(text):
    assert parse_angle(text) == pytest.approx(ANGLE, abs=1e-12)


@pytest.mark.parametrize(
    "text", ["−0°30′", "-0 30", "– 0:30", "0°30′ S", "0°30′ ю.ш.", "Зх 0 30", "0 30 пд.ш.", "-30′"]
)
def test_half_a_degree_keeps_its_sign(text):
    assert parse_angle(text) == -0.5
    assert format_angle(parse_angle(text)) == "−0°30′00″"


@pytest.mark.parametrize(
    ("text", "bearing"),
    [
        ("ЮЗ:21°02′", "201 02"),
        ("ПнЗх 48°49,5′", "311 10.5"),
        ("S 6°00′ E", "174"),
        ("СВ 78 15", "78 15"),
        ("ПдСх:6°", "174"),
    ],
)
def test_a_rhumb_gives_its_bearing(text, bearing):
    assert parse_angle(text) == pytest.approx(parse_angle(bearing))


@pytest.mark.parametrize(
    ("value", "degrees"),
    [("185.4555", 185.7652777778), (47.18395, ANGLE), (12.3, 12.5), ("-0,3", -0.5), ("47 18 39.5", ANGLE)],
)
def test_packed(value, degrees):
    assert parse_angle(value, packed=True) == pytest.approx(degrees, abs=1e-9)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("77 60 00", "did you mean 78°00′00″"),
        ("160 22 60", "did you mean 160°23′00″"),
        ("176036’09”", "degree sign"),
        ("471839", "degree sign"),
        ("12:30:00 PM", "time or a date"),
        ("12.05.2024", "time or a date"),
        ("05.янв", "time or a date"),
        (datetime.time(12, 30), "time or a date"),
        (datetime.timedelta(hours=47), "time or a date"),
        ("-20 S", "both a sign"),
        ("SW 95", "rhumb"),
        ("47.5 18", "last part"),
        *((bad, "write it like") for bad in ("", "abc", None, True, math.nan, "1 2 3 4", "45 x", "12,5,6")),
    ],
)
def test_refusals_name_their_cause(value, cause):
    with pytest.raises(InputError, match=cause):
        parse_angle(value)


def test_an_axis_is_held_to():
    with pytest.raises(InputError, match="between −90° and 90°"):
        parse_angle("91", axis="latitude")
    with pytest.raises(InputError, match="other axis"):
        parse_angle("37 E", axis="latitude")


def test_rounding_carries():
    assert format_angle(10 + 59 / 60 + 59.99996 / 3600, 4) == "11°00′00.0000″"
    assert format_angle(10 + 59.96 / 60, 1, "minutes") == "11°00.0′"
    assert format_angle(-1e-12) == "0°00′00″"
    assert format_rhumb(201 + 2 / 60) == "SW 21°02′"
    assert wrap(-1e-20) == 0


@settings(max_examples=400)
@given(
    st.floats(-360, 360), st.integers(0, 6), st.sampled_from(["seconds", "minutes"]), st.sampled_from(list(LANGUAGES))
)
def test_formatting_then_parsing_returns_the_angle(angle, digits, last, lang):
    with speaking(lang):
        text = format_angle(angle, digits, last)
    assert abs(parse_angle(text) - angle) <= 0.5001 * 10**-digits / (3600 if last == "seconds" else 60)


@given(st.floats(0, 360), st.sampled_from(list(LANGUAGES)))
def test_rhumbs_read_back_in_every_language(bearing, lang):
    with speaking(lang):
        assert abs(wrap(parse_angle(format_rhumb(bearing, 3)) - bearing, -180)) < 1e-5


@settings(max_examples=1500)
@given(st.text() | st.text("0123456789 .,:-−+°′″'\"dmsNSEWСЮПнЗх٣²e") | st.floats() | st.integers(), st.booleans())
def test_anything_gives_a_value_or_our_error(value, packed):
    with suppress(InputError):
        assert abs(parse_angle(value, packed=packed)) <= 360
    with suppress(InputError):
        assert math.isfinite(parse_number(value))


@pytest.mark.parametrize(
    "text",
    [
        "5 281 288,255",
        "5\u00a0281\u202f288.255",
        "5\u2009281\u2009288,255",
        "5,281,288.255",
        "5.281.288,255",
        "5'281'288.255",
    ],
)
def test_spellings_of_one_number(text):
    assert parse_number(text) == 5_281_288.255
    assert parse_number("−" + text) == -5_281_288.255


@pytest.mark.parametrize("text", ["12 34", "1,2,3", "nan", "inf", "1e999", "1_000", "", "5 m", "1.234.5", 10**400])
def test_not_numbers(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_numbers_as_shown():
    assert format_number(-5281288.2555, 3) == "−5\u202f281\u202f288.256"
    assert format_number(-0.0001, 2) == "0.00"
    assert format_number(0.07, 2, signed=True) == "+0.07"
    assert format_short(0.01449) == "0.014"
    assert round_half_up(2.675, 2) == 2.68
    with speaking("uk"):
        assert format_number(1234.5, 1) == "1234,5"
