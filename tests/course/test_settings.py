import pytest

from geodesy_core.course import find_lab
from geodesy_core.documents.settings import Settings, find_settings
from geodesy_core.text.errors import InputError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_settings_reach_a_translations_folder(tmp_path, encoding):
    text = 'institution = "Кафедра"\r\nreveal = false\r\ntolerance_factor = 3\r\n[tolerances.1]\r\nsigma = 0.5\r\n'
    (tmp_path / "course.toml").write_bytes(text.encode(encoding))
    settings, lab = find_settings(tmp_path / "uk"), find_lab("direct")
    assert (settings.institution, settings.reveal, settings.pasted_numbers) == ("Кафедра", False, True)
    assert settings.tolerance(lab)(lab.sheet.quantities["sigma"]) == 0.5
    assert settings.tolerance(lab)(lab.sheet.quantities["B"]) == pytest.approx(0.0006)


def test_no_file_means_the_defaults(tmp_path):
    assert find_settings(tmp_path) == Settings()


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('reveal = "no"', "true or false"),
        ("revael = false", "revael"),
        ("reveal = False", "Line 1, “reveal = False”"),
        ("tolerance_factor = 0", "above zero"),
        ("[tolerances.direct]\nq = 1", "“q”"),
        ("[tolerances]\nx = 1", "a table for each lab"),
        ("labs = [77]", "no lab “77”"),
        ('[lab.10]\nparts = ["first"]', "Choose from: point"),
        ('[lab.direct]\nparts = ["point"]', "this lab has none"),
        ("[lab.direct]\nweights = { A2 = -1 }", "from 0 to 1000"),
        ('[lab.direct]\ndeadline = "2027-02-30"', "a date like"),
        ('[lab.direct]\ngivens = "absent.csv"', "There is no file"),
        ('[lab.direct]\ngivens = "../ours.csv"', "beside course.toml"),
        ('[lab.ellipsoid]\npreset = "Bessel"', "WGS 84"),
    ],
)
def test_mistakes_are_named(tmp_path, text, named):
    (tmp_path / "course.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=f"course.toml: .*{named}"):
        find_settings(tmp_path)
