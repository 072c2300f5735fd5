"""course.toml written out, with a comment on every setting."""

import json
import textwrap
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from geodesy_core.course import find_lab
from geodesy_core.documents.settings import END_OF_DAY, TITLE_PAGE, LabSettings, Settings
from geodesy_core.text.language import N_, _

EXPLANATIONS = {
    "institution": N_("For the title page of reports."),
    "labs": N_("The course's labs in your order, by name or number. Without this line, all of them."),
    "reveal": N_("Show students the solved sheet"),
    "pasted_numbers": N_("Give marks for right numbers that have no formula behind them"),
    "prefilled_rows": N_("Give marks for the rows that come filled in"),
    "tolerance_factor": N_("Multiply every tolerance by"),
    "parts": N_("The parts that are set. The results of the others are given to the student."),
    "deadline": N_("A day, or a day and a time. Lateness is shown in the register, and costs no marks."),
    "weights": N_("The marks that a row carries, where that is not 1."),
    "givens": N_("Your own table of variants, beside this file: a column named variant, and one for each given."),
    "preset": N_("One of the lab's ready edits of the givens, for everyone."),
}


def entries_of(settings: Settings) -> dict[str, Any]:
    """The settings as TOML holds them."""
    top = (*TITLE_PAGE, "labs", "reveal", "pasted_numbers", "prefilled_rows", "tolerance_factor", "tolerances")
    by_lab = {name: _lab_entries(own) for name, own in settings.lab.items()}
    return {name: getattr(settings, name) for name in top} | {"lab": by_lab}


def _lab_entries(own: LabSettings) -> dict[str, Any]:
    deadline = own.deadline.date() if own.deadline and own.deadline.time() == END_OF_DAY else own.deadline
    return vars(own) | {"deadline": deadline, "givens": own.givens and own.givens.name}


def settings_text(entries: Mapping[str, Any]) -> str:
    return "\n".join(_lines(entries)) + "\n"


def _lines(entries: Mapping[str, Any]) -> Iterator[str]:
    yield from _comment(_("The settings of a geodesy-labs course. Every line is optional, and # switches one off."))
    for name, value in entries.items():
        if name not in ("lab", "tolerances"):
            yield from ["", *_comment(_(EXPLANATIONS[name]))] if name in EXPLANATIONS else ()
            yield '# labs = ["direct", "inverse", 10]' if name == "labs" and not value else f"{name} = {_toml(value)}"
    examples = {
        "gk-network": {"parts": find_lab("gk-network").parts, "deadline": datetime(2027, 3, 1, 18)},
        "direct": {"weights": {"B2": 3, "L2": 3}, "givens": "direct-variants.csv"},
        "line-reduction": {"preset": _(next(iter(find_lab("line-reduction").presets)))},
    }
    for lab, example in examples.items():
        yield from ("", f"# [lab.{lab}]")
        for name, value in example.items():  # type: ignore[attr-defined]
            yield from (*_comment(_(EXPLANATIONS[name]), "## "), f"# {name} = {_toml(value)}")
    yield from ("", "# [tolerances.direct]")
    yield from (*_comment(_("Single rows' tolerances, each in its row's own unit."), "## "), "# sigma = 0.001")
    for kind in ("lab", "tolerances"):
        for lab, table in entries[kind].items():
            if lines := [f"{_key(name)} = {_toml(value)}" for name, value in table.items() if value]:
                yield from ("", f"[{kind}.{lab}]", *lines)


def _comment(text: str, sign: str = "# ") -> list[str]:
    return textwrap.wrap(text, 110, initial_indent=sign, subsequent_indent=sign)


def _key(name: str) -> str:
    return name if name.isascii() and name.isidentifier() else _toml(name)


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(name)} = {_toml(item)}" for name, item in value.items()) + " }"
    return str(value) if hasattr(value, "isoformat") else json.dumps(value, ensure_ascii=False)
