"""Every word of a header is understood, or the file is refused with that word named."""

import csv
import io
import math
import random

import pytest
from pytest import approx

from geodesy_core.documents.variant_table import open_table
from geodesy_core.survey.catalogue import reading
from geodesy_core.survey.catalogue.reading import Catalogue
from geodesy_core.survey.code_pages import reads_as_cyrillic
from geodesy_core.survey.headers import Field
from geodesy_core.survey.network.reading import read_network
from geodesy_core.survey.sources import Upload
from geodesy_core.survey.traverse.reading import read_traverse
from geodesy_core.text.angles import parse_angle
from geodesy_core.text.errors import InputError
from geodesy_core.text.safe import as_typed, inert
from tests.commands import run


def points(angular):
    def read(file):
        (batch,) = Catalogue(file, angular=angular).batches()
        return [*batch.north, *batch.east, *([] if batch.heights is None else batch.heights)]

    return read


def traverse(file):
    found = read_traverse(file)
    return [*found.angles, *found.bearings, *found.sides, found.known[0].real, found.known[0].imag]


def network(file):
    found = read_network(file)[0]
    places = [value for place in found.fixed.values() for value in place]
    return [*places, *(number for each in found.observations for number in (each.value, each.sigma))]


# Each column has its spellings and, if it holds numbers, what they measure and in how many metres or degrees.
NAME = ("name|Пункт|№ точки", None)
X, Y = ("x|Х|Абсцисса|northing", ("north", "length", 1)), ("y|У|Ордината|E", ("east", "length", 1))
TEXT = [(key, None) for key in ("type", "at", "from", "to")]
FILES = [
    (points(False), [NAME, X, Y, ("H|Отметка", ("", "length", 1))], [["A", 5200.5, 3100.25, 12.5]]),
    (points(True), [NAME, ("B|Широта|lat", ("north", "angle", 1)), ("L|Довгота", ("east", "angle", 1))], [["A", 55.5, 39.25]]),
    *(
        (
            traverse,
            [NAME, (names, ("", "angle", 1)), ("distance|Длина|Відстань", ("", "length", 1)), X, Y],
            [["A", 60.5, 100.5, 10.5, 20.5], ["B", 59.25, 101.5, "", ""], ["C", 60.25, 102.5, "", ""]],
        )
        for names in ("angle|Угол|Кут", "azimuth|Дирекционный угол")
    ),
    (
        network,
        [*TEXT, ("value|Значение", ("", "length", 1)), ("length|length_km|Длина хода", ("", "length", 1000)),
         ("sigma_km|СКО на км", ("", "length", 0.001)), ("H", ("", "length", 1))],
        [["fixed", "A", "", "", "", "", "", 100.5], ["levelling", "", "A", "B", 1.5, 2.5, 4.5, ""]],
    ),
    (
        network,
        [*TEXT, ("value|Значення", ("", "angle", 1)), ("sigma|СКП", ("", "angle", 1 / 3600)), X, Y],
        [["fixed", "A", "", "", "", "", 10.5, 20.5], ["angle", "A", "B", "C", 45.5, 2.5, "", ""]],
    ),
]  # fmt: skip
UNITS = {
    "length": {"m": 1, "м": 1, "в метрах": 1, "km": 1e3, "км": 1e3, "mm": 1e-3, "см": 0.01, "ft": 0.3048, "фути": 0.3048,
               "US ft": 1200 / 3937, "ftUS": 1200 / 3937, "US survey feet": 1200 / 3937},
    "angle": {"deg": 1, "°": 1, "град.": 1, "gon": 0.9, "гон": 0.9, "grad": 0.9, "mgon": 9e-4, "rad": 180 / math.pi,
              "arcsec": 1 / 3600, "мин": 1 / 60},
}  # fmt: skip
SIGNS = {
    "north": {"N": 1, "North": 1, "с.ш.": 1, "пн. ш.": 1, "South": -1, "ю.ш.": -1, "південь": -1},
    "east": {"E": 1, "восток": 1, "в.д.": 1, "сх. д.": 1, "W": -1, "west": -1, "з.д.": -1, "зх.д.": -1},
}
UNKNOWN = [
    "yards",
    "chains",
    "сажени",
    "верст",
    "slope",
    "наклонная",
    "×1000",
    "10 m",
    "m²",
    "%",
    "mil",
    "-W",
    "reversed",
]
WAYS = ["{}, {}", "{} ({})", "{} [{}]", "{}_{}", "{} {}", "{1} {0}", "below"]


def as_file(header, lines, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([*header, *lines])
    return Upload("f", text.getvalue().encode())


def qualified(chance):
    """A file with one qualifier, its numbers written as that says; the plain file; and whether it must be read."""
    read, columns, lines = chance.choice(FILES)
    header = [chance.choice(names.split("|")) for names, _measure in columns]
    place = chance.choice([place for place, (_names, measure) in enumerate(columns) if measure])
    axis, kind, own = columns[place][1]
    factors = {word: own / size for word, size in UNITS[kind].items()} | SIGNS.get(axis, {})
    alien = [word for words in (*UNITS.values(), *SIGNS.values()) for word in words if word not in factors]
    word, way = chance.choice(chance.choice([list(factors), alien, UNKNOWN])), chance.choice(WAYS)
    written = [
        [cell * factors.get(word, math.pi) if at == place and cell != "" else cell for at, cell in enumerate(line)]
        for line in lines
    ]
    below = [word if at == place else "" for at in range(len(header))]
    joined = [way.format(text, word) if at == place else text for at, text in enumerate(header)]
    delimiter = chance.choice(",;\t")
    plain = as_file([header], lines, delimiter)
    if word in alien:  # the other axis, or the other kind of unit, says nothing true of these numbers
        written = lines
    return read, as_file([header, below] if way == "below" else [joined], written, delimiter), plain, word in factors


def test_a_qualifier_gives_the_right_result_or_a_refusal_and_never_another_number():
    chance, outcomes = random.Random(18), []
    for _case in range(1000):
        read, file, plain, known = qualified(chance)
        try:
            result = read(file)
        except InputError:
            outcomes.append((known, False))
            continue
        right = read(plain)
        if len(result) == 2:
            right = right[: len(result)]  # a column that only resembles H is carried over under its own header
        assert result == approx(right, rel=1e-9), file.content.decode()
        outcomes.append((known, True))
    assert outcomes.count((True, True)) > 20 * outcomes.count((True, False))
    assert outcomes.count((False, False)) > 300


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("name,x (chains),y\nA,1,2", "“chains”"),
        ("name,x,y\n,,сажени\nA,1,2", "“сажени”"),
        ("name;Координаты, версты;\n;x;y\nA;1;2", "“версты”"),
        (";Координаты (версты);\nname;x;y\nA;1;2", "“версты”"),
        ("name,x,y,H (fathoms)\nA,1,2,3", "“fathoms”"),
        ("N,x (old),y\n1,1,2", "“old”"),
        ("name,x (East),y\nA,1,2", "“East”|Two columns"),
        ("name,x,northing (m),y (km) [mm]\nA,1,1,2", "“mm”"),
        ("name x y (chains)\nA 1 2", "“chains”"),
        ("name,x,y, km\nA,1,2", "“km”"),
        ("name,x (WGS 84),y\nA,1,2", "“WGS”"),
        ("name,x,ordonnée\nA,1,2", "no column y.* Not used: “ordonnée”"),
        ("Name,Old Northing,Old Easting\nA,1,2", "“Old Northing”.*“Old”"),
        ("Coordinates in feet\nname,x,y\nA,1,2", "“feet” would be lost"),
        ("Каталог (в километрах)\nname,x,y\nA,1,2", "“километрах” would be lost"),
        ("name,x,y,Units\nA,1,2,m\nB,1,2,US ft", "“US ft” would be lost"),
        ("A,1,2\nB,3,4", "no header, name its columns"),
    ],
)
def test_what_is_not_understood_is_named(text, named):
    with pytest.raises(InputError, match=named):
        Catalogue(Upload("f", text.encode()), angular=False, datum=["sk42"])


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("name,E,N\nA,2,1", (1, 2)),
        ("name,Easting (X),Northing (Y)\nA,2,1", (1, 2)),
        ("Пункт;X, восток;Y, север\nA;2;1", (1, 2)),
        ("name,x,y\n,East,North\nA,2,1", (1, 2)),
        ("name,X (southing),Y (westing)\nA,1,2", (-1, -2)),
        (";Координаты, км;\nПункт;X;Y\nA;1;2", (1000, 2000)),
        ("Пункт;Приращения;;Координаты;\n;X;Y;X;Y\n1;2;3;4;5\nA;8;9;1;2\nИтого;8;9;1;2", (1, 2)),
        ("N;X (СК-42);Y (СК-42)\n7;1;2\nВсего: 1;;\n;;", (1, 2)),
        ("name    x      y\n        km     km\nA       1      2", (1000, 2000)),
        ("Каталог в г. Омске, в метрах\nname,x,y,Units\nA,1,2,m", (1, 2)),
        ("In feet\nname,x (Int. feet),y (межд. футы)\nA,1,2", (0.3048, 0.6096)),
        ("name,NorthingKm,Westing\nA,1,2", (1000, -2)),
        ("Пункт;Класс;X;Y\n1;2;4;5\nA;2;1;2\nСоставил: Иванов;;;", (1, 2)),
        ("Пункт;X;Y\nI;II;III\nСуми;1;2", (1, 2)),
        (";Приращения;;Координаты;\n;исправленные;;;\nПункт;Δx;Δy;x;y\nTotal station;8;9;1;2", (1, 2)),
        ("Каталог координат\nname,x,y,x error\nA,1,2,9", (1, 2)),
    ],
)
def test_plane_layouts(text, place):
    (batch,) = Catalogue(Upload("f", text.encode()), angular=False, datum=["ск42"]).batches()
    assert list(zip(batch.north, batch.east, strict=True)) == [place]


@pytest.mark.parametrize(
    ("header", "line", "result"),
    [
        ("B (D.MMSS);L, ГГ.ММСС", "55.3036;39,15", (55.51, 39.25)),
        ("B (S);L (W)", "55 30;39 15 W", (-55.5, -39.25)),
        ("lat;N/S;lon;E/W", "55 30;S;39.25;W", (-55.5, -39.25)),
        ("B°;′;L (W) °;L (W) ′", "55;30;39;15", (55.5, -39.25)),
        ("lat_dd;lat_mm;lat_ss;L;ММ;СС", "55;30;36;39;15;0", (55.51, 39.25)),
        ("N/S;E/W;lat;lon", "S;W;55 30;39.25", (-55.5, -39.25)),
        ("Lat;LatRef;Lon;Lon_dir", "55 30;S;39.25;W", (-55.5, -39.25)),
        ("Lat;Lon;ref", "55 30;39.25;7", (55.5, 39.25)),
        ("Lat;flag;Lon", "55 30;S;39.25", "seems to hold hemispheres"),
        ("с.ш.;з.д.", "55 30;39 15", (55.5, -39.25)),
        ("Градусы южной широты;Довгота (ГГ.ХХСС)", "55,5;39,15", (-55.5, 39.25)),
        ("Lat (DD°MM'SS.ss\");Lon (DD.dddd)", "55 30 36;39.25", (55.51, 39.25)),
        ("B;L (W-)", "55;39", "“-”"),
        ("B (gon);L", "50g;50g", (45, 45)),
        ("B;L (W)", "55;-39", "another sign or letter"),
        ("B;L (W)", "55;39 E", "another sign or letter"),
        ("B;L (E)", "55;39 W", "another sign or letter"),
        ("B (DMS);L", "55.3036;39", "decimal degrees or D.MMSS"),
        ("B (gon);L", "45°;39", "Cannot read"),
        ("B;L_deg;L_min (W)", "55;39;15", "“W”"),
    ],
)
@pytest.mark.parametrize("block", [10_000, 8], ids=["row by row", "in blocks"])
def test_angles_as_the_header_says(header, line, result, block, monkeypatch):
    monkeypatch.setattr(reading, "BLOCK", block)
    file = Upload("f", f"{header}\n{line}\n".encode())
    if isinstance(result, str):
        with pytest.raises(InputError, match=result):
            points(True)(file)
    else:
        assert points(True)(file) == approx(result)


@pytest.mark.parametrize(
    "spelling", ["{}°{:02}′{:06.3f}″", "{} {} {:.2f} S", "-{}:{:02}:{:04.1f}", "ю.ш. {}-{}-{:.0f}"]
)
def test_a_column_of_dms_is_read_at_once_and_as_its_cells_are(spelling, monkeypatch):
    chance = random.Random(3)
    cells = [spelling.format(chance.randrange(90), chance.randrange(60), chance.uniform(0, 59)) for _ in range(300)]
    monkeypatch.setattr(reading, "BLOCK", 4000)
    monkeypatch.delattr(Catalogue, "_from_records")
    file = Upload("f", ("B;L\n" + "".join(f"{cell};1\n" for cell in cells)).encode())
    found = [B for batch in Catalogue(file, angular=True).batches() for B in batch.north]
    assert found == approx([parse_angle(cell) for cell in cells], abs=1e-12)


@pytest.mark.parametrize("cell", ["55 60 00", "55 07 60", "90 00 01", "55 07 13 E", "55.5 07 13"])
def test_a_bad_angle_among_many_is_refused(cell, monkeypatch):
    monkeypatch.setattr(reading, "BLOCK", 40)
    with pytest.raises(InputError, match="row 7, column “B”"):
        list(Catalogue(Upload("f", ("B;L\n" + "55 07 13;1\n" * 5 + f"{cell};1\n").encode()), angular=True).batches())


@pytest.mark.parametrize(
    "header",
    [
        "Станция;Пикет",
        "№ п/п;№ точки",
        "№;Станция",
        "Name of station;Pt#",
        "Точка стояния;Точка визирования",
        "код;Пункт (ОМС)",
    ],
)
def test_which_of_two_columns_is_the_name(header):
    (batch,) = Catalogue(Upload("f", f"{header};x;y\nother;A;1;2".encode()), angular=False).batches()
    assert batch.names == ["A"]


@pytest.mark.parametrize(
    ("words", "status"), [("СК-42", 0), ("зона 7", 0), ("зона 8", 2), ("WGS 84", 2), ("МСК-50", 2)]
)
def test_a_header_may_name_its_own_system_and_no_other(words, status):
    assert run("convert --from gk6:7 --to sk42", f"x ({words});y ({words})\n6113884;7667342").status == status


def test_a_small_h_is_a_height_difference_and_a_capital_a_height():
    text = "№ п/п;Тип;Начало;Конец;H, м;h, мм;S, км\n1;исх.;A;;100;;\n2;нивелирование;A;B;;1500;4"
    assert network(Upload("f", text.encode())) == approx([100, 1.5, 10])
    assert points(False)(Upload("f", b"x,y,h,H\n1,2,30,4")) == [1, 2, 4]


def test_json_in_other_units_is_refused():
    with pytest.raises(InputError, match="“ft”"):
        read_network(Upload("f", b'{"units": "ft", "observations": []}'))


RECTANGLE = "A;90;100;0;0\nB;90;200;;\nC;90;100;;\nD;90;200;;\n"


@pytest.mark.parametrize(
    "text",
    [
        "Line;Bearing;Length;N;E\nAB;Due North;100;0;0\nBC;East;200;;\nCD;180;100;;\nDA;270;200;;",
        "Линия;Румб;Длина;X;Y\nA;;;0;0\nA-B;СВ 0;100;;\nB-C;СВ 90;200;;",
        "From;To;Azimuth;Distance;N;E\nA;B;0;100;0;0\nB;C;90;200;;\nC;D;180;100;;\nD;;;;0;200",
        "Station;Azimuth;Distance;N;E\nA;;;0;0\nB;0;100;;\nC;90;200;;\nD;180;100;0;200",
        "Пункт;Дирекционные углы;;Длина;X;Y\n;°;′;;;\nA;0;0;100;0;0\nB;90;0;200;;\nC;;;;;",
        "Stn;Included angle;HD;N;E\nA;90;;0;0\nAB;;100;;\nB;90;;;\nBC;;200;;\nC;90;;;\nCD;;100;;\nD;90;;;\nDA;;200;;",
        f"Точка;βпр;S;X;Y\n{RECTANGLE}Контроль;360;600;;",
        f"Точка;Угол;L, м;X;Y\n{RECTANGLE};360;600;;\nfx = 0;;;;",
    ],
)
def test_traverse_layouts(text):
    result = run("traverse --format csv" + " --first-bearing 0" * ("A;90" in text), text)
    assert (result.status, result.places("x", "y")["C"]) == (0, (100, 200))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"Station;Angle to the right;Dist;N;E\n{RECTANGLE}", "American"),
        (f"Line;Angle;Dist;N;E\n{RECTANGLE}", "column of stations"),
        ("Line;Bearing;Dist;N;E\nAB;0;100;0;0\nCD;90;100;;", "ends at “B”"),
        ("Line;Bearing;Dist;N;E\nAB;0;100;0;0\nBC;90;100;100;100", "either end"),
    ],
)
def test_a_traverse_that_could_be_read_two_ways_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_traverse(Upload("f", text.encode()))


@pytest.mark.parametrize(("content", "rows"), [(b'"variant","s"\n"1","2"', [["1", "2"]]), (b"", [])])
def test_a_table_of_unknown_columns_may_be_quoted_or_empty(content, rows):
    table = open_table(Upload("f", content), [Field("variant", required=False)])
    assert [record.cells for record in table.records()] == rows


def test_a_code_in_feet_takes_metres_where_the_header_says_so():
    feet, metres = "name,x (ft),y (ft)\nA,196850,984250", "name,x (m),y (m)\nA,60000,300000"
    assert run("convert --from 2263 --to 4269", feet).out == run("convert --from 2263 --to 4269", metres).out != ""


@pytest.mark.parametrize("start", ["", "Каталог\n", "Pkt Hoch Rechts Code\n"])
def test_columns_name_a_file_that_has_no_header_or_replace_its_own(start):
    result = run("convert --columns 'name,E (km),N (km),-' --from cm:39 --to cm:39", f"{start}1 2 6000 a\n")
    assert result.out == "name,x,y\n1,6000000.0000,2000.0000\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((text, code) for text in ("Гора", "Село", "дорога", "ШКОЛА") for code in ("koi8-r", "cp866")),
        *(("控制点", "gbk"), ("基準点", "cp932"), ("Αθήνα", "cp1253"), ("Kraków", "cp1250"), ("Ávila", "cp1252")),
    ],
)
def test_another_code_page_is_not_taken_for_windows_1251(text, encoding):
    assert not reads_as_cyrillic(f"name,x\n{text},1".encode(encoding))


@pytest.mark.parametrize(
    "name", ["ПП1", "Рп12", "ГГС", "ПнЗх", "т.1", "ЛЭП-10кВ", "ФАГС", "Щучье", "Цех", "Лесной ручей", "Київ", "Їжак"]
)
def test_windows_1251_is_known_by_one_name(name):
    assert reads_as_cyrillic(f"name,x\n{name},1".encode("cp1251"))


def test_only_numbers_and_angles_go_without_an_apostrophe():
    formulas, values = ["-1-2", "+1+2", "-1e1-2", "-E1", "=1"], ["-1.5", "-1,5", "-1e-05", "-0°30′15″", "+5 281 288"]
    assert [inert(text) for text in (*formulas, *values)] == [*(f"'{text}" for text in formulas), *values]
    assert [as_typed(inert(text)) for text in formulas] == formulas


@pytest.mark.parametrize(
    ("text", "degrees"), [("50g", 45), ("-12,5 gon", -11.25), ("400 гон", 360), ("SE 50g", 135), ("12g50c00cc", 11.25)]
)
def test_gon_may_be_typed(text, degrees):
    assert parse_angle(text) == degrees


@pytest.mark.parametrize("title", ["Западное полушарие", "Stations (south latitude)"])
def test_a_hemisphere_in_the_title_is_not_lost(title):
    with pytest.raises(InputError, match="would be lost"):
        Catalogue(Upload("f", f"{title}\nB;L\n40;70".encode()), angular=True, datum=["wgs84"])
