import csv
import io
import json
import re

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Transformer

from geodesy_core.survey.catalogue import Converter, reading, writing
from geodesy_core.survey.sources import Upload
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import speaking
from tests.support import ROOT

PLANE = (ROOT / "labs/data/catalogue.csv").read_text(encoding="utf-8").replace("P", "Пункт_")
GEODETIC = (ROOT / "labs/data/catalogue-geodetic.csv").read_text(encoding="utf-8")


def converted(content, source="gk6:7", target="gk6:8", form="csv", **options):
    upload = Upload("points.csv", content.encode() if isinstance(content, str) else content)
    converter, file = Converter(upload, source, target, form, **options), io.BytesIO()
    converter.write(file)
    return file.getvalue(), converter.warnings


def records(content):
    return list(csv.DictReader(io.StringIO(content.decode(), newline="")))


def workbook(text):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Каталог координат"])
    for line in csv.reader(io.StringIO(text)):
        book.active.append([float(cell) if cell.replace(".", "").isdigit() else cell or None for cell in line])
    book.save(file)
    return file.getvalue()


def russian(text):
    return text.replace(",", ";").replace(".", ",")


def spaced(text):
    return text.replace(",,", ",-,").replace(",", " ")


def headed(plane, geodetic):
    return lambda text: text.replace("name,x,y,H", plane).replace("name,B,L,H", geodetic)


def lined_up(text):
    return "\n".join("".join(f"{cell:<18}" for cell in line.split(",")) for line in text.splitlines())


@pytest.fixture(params=["row by row", "in blocks"])
def either_way(request, monkeypatch):
    if request.param == "in blocks":
        monkeypatch.setattr(reading, "BLOCK", 60)
        monkeypatch.setattr(reading, "BATCH", 2)


FORMS = {
    "tabs": lambda text: text.replace(",", "\t"),
    "spaces": spaced,
    "lined up": lined_up,
    "workbook": workbook,
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "semicolons": russian,
    "quoted decimal commas": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text).replace(".", ","),
    "old Mac": lambda text: text.replace("\n", "\r"),
    "title": lambda text: f"Catalogue of points, 1942\n\n{text}",
    "empty rows": lambda text: text.replace("\n", "\n\n", 3) + ",,,,\n\n",
    "comment": lambda text: text + "# 7,1,2,3,4\n",
    "padded": lambda text: text.replace(",", " , "),
    "capitals": headed("NAME,X,Y,h", "Name,b,l,h"),
    "Russian": headed('Пункт,"Х, м","У, м",Отметка', "Точка,Широта,Долгота,Н"),
    "Ukrainian": headed("Назва,Абсциса,Ордината,Висота", "Назва,Широта,Довгота,Позначка"),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("clean", "source"), [(PLANE, "gk6:7"), (GEODETIC, "geodetic")], ids=["plane", "geodetic"])
def test_every_form_of_a_file_gives_the_same_result(form, clean, source, either_way):
    assert converted(FORMS[form](clean), source, "gk6") == converted(clean, source, "gk6")


def test_windows_1251_and_spaced_thousands(either_way):
    typed = russian(PLANE).replace("7667342", "7\u00a0667\u00a0342")
    assert converted(typed.encode("cp1251")) == converted(PLANE)


@pytest.mark.parametrize(
    ("text", "packed"),
    [
        ("name,B°,B′,B″,L°,L′,L″\nA,55,07,13.5,41,37,23\n", False),
        ("name,B,,,L,,\nA,55,7,13.5,41,37,23\n", False),
        ("name;lon;lat\nA;41:37:23 в.д.;N 55º07’13,5”\n", False),
        ("name,B,L\nA,55.07135,41.3723\n", True),
    ],
)
def test_angles_in_any_spelling(text, packed):
    clean = "name,B,L\nA,55 07 13.5,41 37 23\n"
    assert converted(text, "geodetic", "gk6", packed=packed) == converted(clean, "geodetic", "gk6")


def test_the_sample_agrees_with_proj(either_way):
    content, warnings = converted(PLANE)
    to_zone_8 = Transformer.from_crs(28407, 28408)
    for old, new in zip(records(PLANE.encode()), records(content), strict=True):
        assert (float(new["x"]), float(new["y"])) == pytest.approx(to_zone_8.transform(old["x"], old["y"]), abs=6e-5)
        assert (new["name"], new["class"], float(new["H"] or 0)) == (old["name"], old["class"], float(old["H"] or 0))
    assert warnings == []


def test_dms_is_the_same_in_every_language_and_reads_back():
    content, _warnings = converted(PLANE, "gk6", "geodetic", dms=True)
    with speaking("ru"):
        assert converted(PLANE, "gk6", "geodetic", dms=True)[0] == content
    assert records(content)[0]["B"].startswith("55°07′13.44")
    for old, new in zip(records(PLANE.encode()), records(converted(content, "geodetic", "gk6:7")[0]), strict=True):
        assert float(new["y"]) == pytest.approx(float(old["y"]), abs=3e-4)


ODD = 'name,B,L,x,note\n007,55,39,1,"a, ""b""\nc"\nNA,55,39,2,=1+1\n@A1,55,39,3\n'


def test_other_columns_are_kept_as_text_that_cannot_run(either_way):
    found = records(converted(ODD, "geodetic", "gk6")[0])
    assert list(found[0]) == ["name", "x", "y", "x_old", "note"]
    assert [(line["name"], line["note"]) for line in found] == [("007", 'a, "b"\nc'), ("NA", "'=1+1"), ("'@A1", "")]


def test_workbook_has_numbers_and_no_formulas():
    sheet = openpyxl.load_workbook(io.BytesIO(converted(ODD, "geodetic", "gk6", "xlsx")[0])).active
    x, y = Transformer.from_crs(4284, 28407).transform(55, 39)
    assert [cell.value for cell in sheet[2]][:3] == ["007", round(x, 4), round(y, 4)]
    assert (sheet["E3"].value, sheet["E3"].data_type) == ("=1+1", "s")


@pytest.mark.parametrize("target", ["gk6:8", "wgs84"])
def test_geojson_is_longitude_then_latitude_on_wgs84(target, either_way):
    features = json.loads(converted(PLANE, "gk6", target, "geojson")[0])["features"]
    old = records(PLANE.encode())[4]
    place = Transformer.from_crs(28407, 4326).transform(old["x"], old["y"])[::-1]
    assert len(features) == 6
    assert features[4]["geometry"] == {"type": "Point", "coordinates": pytest.approx(place, abs=1e-9)}
    assert (features[4]["properties"]["name"], features[4]["properties"]["H"]) == ("Пункт_5", None)


def test_warnings_name_rows_across_batches(either_way):
    text = "name,x,y\n" + "A,6100000,7500000\n\nB,7500000,6100000\n" * 7
    assert converted(text, target="geodetic")[1] == [
        "points.csv, rows 4, 7, 10, 13, 16 and 2 more: x and y seem to be swapped: x is north, and y is east."
    ]


@pytest.mark.parametrize(
    ("source", "line", "message"),
    [
        ("gk6", "Z,6100000.5,abc", "row 12, column “y”: “abc” is not a number"),
        ("gk6", "Z,,7500000.5", "row 12, column “x”: The value is missing"),
        ("gk6", "Z,nan,7500000.5", "row 12, column “x”: “nan” is not a number"),
        ("gk6", "Z,6100000.5,inf", "row 12, column “y”: “inf” is not a number"),
        ("gk6", "Z,6100000,5,7500000,5", "row 12: It has more cells than the header"),
        ("gk6", "Z,6100000.5,500000.5", "row 12: This point cannot be converted. y does not begin"),
        ("geodetic", "Z,131.9,43.1", "row 12, column “B”: .* between −90° and 90°. Are B and L swapped"),
        ("geodetic", "Z,55.1,3930.5", "row 12, column “L”: .* degree sign was lost"),
        ("geodetic", "Z,55 61 00,39", "row 12, column “B”: .* under 60"),
    ],
)
def test_errors_name_file_row_and_column(source, line, message, either_way):
    good = "name,x,y\n" + "A,6100000.5,7500000.5\n" * 10 if source == "gk6" else "name,B,L\n" + "A,55.5,39.5\n" * 10
    with pytest.raises(InputError, match=f"points.csv, {message}"):
        converted(f"{good}{line}\n", source, "gk3")


def test_a_catalogue_needs_its_columns_and_a_row():
    with pytest.raises(InputError, match="has no column x"):
        converted(GEODETIC)
    with pytest.raises(InputError, match="has a header but no rows"):
        converted("name,x,y\n\n")


def test_limits(monkeypatch):
    with pytest.raises(InputError, match="Point 1 has more text"):
        converted(f"x,y,note\n6e6,7.5e6,{'a' * 40_000}\n", form="xlsx")
    monkeypatch.setattr(writing, "EXCEL_ROWS", 5)
    for content in (PLANE, workbook(PLANE)):
        with pytest.raises(InputError, match="at most 5 points"):
            converted(content, form="xlsx")


def test_a_plain_file_never_goes_row_by_row(monkeypatch):
    expected = converted(PLANE)
    monkeypatch.setattr(reading, "BLOCK", 60)
    monkeypatch.delattr(reading.Catalogue, "_from_records")
    assert converted(russian(PLANE) + "\n") == expected


CELLS = st.sampled_from(
    ["209.718", "209,718", "0E30", "1e-05", "39E", "True", "NA", "1_0", "0x1", '"5"', "+5", "-", " 5 "]
) | st.text('0159.,;-+eEd "#\t\r\n\u00a0', max_size=5)


@settings(derandomize=True, deadline=None, max_examples=120)
@given(st.sampled_from([str, russian, spaced]), st.sampled_from(["x;y", "B;L"]), st.integers(0, 4), CELLS)
def test_blocks_and_rows_read_any_cell_alike(dialect, keys, place, cell):
    good = dialect("A,55.5,39.25,7.5,b\n")
    separator = good[1]
    cells = good.rstrip().split(separator)
    cells[place] = cell
    text = f"name;{keys};H;note\n".replace(";", separator) + good * 6 + separator.join(cells) + "\n" + good

    def outcome(block):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(reading, "BLOCK", block)
            try:
                return converted(text, "cm:39" if keys == "x;y" else "geodetic", "gk6")
            except InputError as error:
                return str(error)

    assert outcome(50) == outcome(10_000)
