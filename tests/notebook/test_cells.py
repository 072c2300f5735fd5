import ast

import pytest
from hypothesis import given
from hypothesis import strategies as st

from geodesy_core.documents.opening import Opening, find_call
from geodesy_core.notebook import cells, open_lab
from geodesy_core.text.errors import InputError


@pytest.fixture
def shown(monkeypatch, tmp_path):
    """Whatever the lab displays."""
    monkeypatch.chdir(tmp_path)
    displayed = []
    monkeypatch.setattr(cells, "display", displayed.append)
    return displayed


def text_of(view):
    return getattr(view, "data", None) or str(getattr(view, "value", "")) + "".join(
        map(text_of, getattr(view, "children", ()))
    )


@pytest.fixture
def lab(shown):
    lab = open_lab("direct", variant=7)
    lab.choose()
    lab.sheet()
    return lab


@pytest.mark.parametrize(
    ("box", "typed", "message"),
    [
        *(("N", typed, f"from 1 to 99, not “{typed}”") for typed in ("0", "100", "abc", "7.5")),
        ("B1", "91°", "between −90° and 90°"),
        ("s", "-5", "too small"),
    ],
)
def test_bad_input_leaves_the_last_good_sheet(lab, shown, box, typed, message):
    chooser, sheet = shown
    before = text_of(sheet)
    (chooser.variant if box == "N" else chooser.givens[box]).value = typed
    assert message in text_of(chooser)
    assert (text_of(sheet), lab.opening) == (before, Opening("direct", 7))
    chooser.variant.value = "8"
    assert message not in text_of(chooser)
    assert "45°08′08.0000″" in text_of(chooser)


def test_edited_givens_are_kept_in_the_call(lab, shown):
    shown[0].editor.selected_index = 0
    assert shown[0].givens["A1"].value == "265°00′00.0000″"
    shown[0].givens["A1"].value = "90 30"
    assert "You have edited A1" in text_of(shown[0])
    assert eval(lab.opening.call).solution.givens["A1"] == 90.5


def test_marks_follow_the_variant_without_a_rerun(lab, shown):
    typed = lab.solution.values["u1"]

    @lab.mark
    def my_sheet(B1):
        u1 = typed  # noqa: F841

    assert shown[-1].marks["rows"]["u1"]["verdict"] == "right"
    shown[0].variant.value = "8"
    assert "another variant" in shown[-1].marks["rows"]["u1"]["hint"]


def test_without_reveal_no_solved_value_is_shown(shown, tmp_path):
    (tmp_path / "course.toml").write_text("reveal = false", encoding="utf-8")
    lab = open_lab("direct", variant=7)
    for cell in (lab.choose, lab.sheet, lab.check, lab.hand_in):
        cell()
    page = "".join(map(text_of, shown))
    assert "hidden the solved values" in page
    assert "90°35′" not in page
    assert [button.description for button in shown[-1].children[-2].children[1:]] == [
        "PDF report of your work",
        "Blank Excel sheet",
    ]


def test_a_bad_call_shows_one_plain_line():
    with pytest.raises(InputError) as raised:
        open_lab("direct", variant=100)
    assert raised.value._render_traceback_() == ["The variant must be a whole number from 1 to 99, not “100”."]


def test_a_name_stays_a_name_on_the_page(lab, shown):
    lab.hand_in()
    shown[0].student.value = "<script>alert(1)</script>"
    assert "<script>" not in text_of(shown[0].children[2]) + text_of(shown[-1])


@given(st.text() | st.text("\"'\\\n){}$&"))
def test_a_name_stays_a_name_in_the_call(name):
    call = Opening("direct", name=name, data={"route": [[1.5, 2.0]], "file": name}).call
    assert len(call.splitlines()) == 1
    assert find_call(f"%time pass\nlab = {call}  # mine") == call
    arguments = {keyword.arg: ast.literal_eval(keyword.value) for keyword in ast.parse(call, mode="eval").body.keywords}
    assert arguments["name"] == arguments["data"]["file"] == name
