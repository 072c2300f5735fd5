"""course.toml as a form."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from geodesy_core.course import all_labs, find_lab
from geodesy_core.documents.refresh import replace_keeping
from geodesy_core.documents.settings import FILE_NAME, Settings, parse_settings
from geodesy_core.documents.settings_text import EXPLANATIONS, entries_of, settings_text
from geodesy_core.notebook.parts import button, checkbox, row_of, text_box
from geodesy_core.sheet import page
from geodesy_core.sheet.lab import Lab
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _, quoted
from geodesy_core.text.numbers import parse_number
from geodesy_core.text.safe import write_new

_TITLE_PAGE = {
    "institution": N_("Institution"),
    "department": N_("Department"),
    "discipline": N_("Discipline"),
    "city": N_("City"),
    "instructor": N_("Instructor"),
}
_WEIGHT = r"(\w+) *= *(\d+(?:[.,]\d+)?)"


class CourseForm(widgets.VBox):
    def __init__(self, obeyed: Callable[[], Settings], saved: Callable[[], object]) -> None:
        """`obeyed` reads the settings that grading would use now."""
        super().__init__()
        self._obeyed, self._saved, self.status = obeyed, saved, widgets.HTML()
        self._show(obeyed())

    def follow(self) -> None:
        """Turn to another file, if grading has."""
        if _path_of(settings := self._obeyed()).resolve() != self._path.resolve():
            self.status.value = ""
            self._show(settings)

    def _show(self, settings: Settings) -> None:
        self._path, self._entries = _path_of(settings), entries_of(settings)
        self.boxes = {name: text_box(_(label), self._entries[name], "27em") for name, label in _TITLE_PAGE.items()}
        flags = ("reveal", "pasted_numbers", "prefilled_rows")
        self.boxes |= {name: checkbox(_(EXPLANATIONS[name]), self._entries[name]) for name in flags}
        self.factor = text_box(_(EXPLANATIONS["tolerance_factor"]), f"{settings.tolerance_factor:g}", "22em")
        self.order = text_box(_("Labs, in order"), ", ".join(str(find_lab(it).number) for it in settings.labs), "27em")
        self.order.placeholder = _("all; or like 1, 2, 10")
        self.labs = {lab.name: _LabForm(lab, self._entries["lab"].get(lab.name, {})) for lab in all_labs()}
        chosen = widgets.Dropdown(options=[lab.heading for lab in all_labs()], layout={"width": "40em"})
        stack = widgets.Stack(list(self.labs.values()), selected_index=0)
        widgets.link((chosen, "index"), (stack, "selected_index"))
        self.save = button(_("Save course.toml"), self._save, self.status)
        footer = row_of(self.save, widgets.Label(str(self._path)))
        title_page, checks = (row_of(*(self.boxes[it] for it in _TITLE_PAGE)), [self.boxes[it] for it in flags])
        self.children = [title_page, *checks, row_of(self.order, self.factor), chosen, stack, footer, self.status]
        self._shown = self._typed()

    def _typed(self) -> dict[str, Any]:
        entries = {name: box.value for name, box in self.boxes.items()}
        entries["labs"] = [find_lab(it).name for it in re.findall(r"[^\s,;]+", self.order.value)]
        entries["tolerance_factor"] = _number(self.factor.value)
        entries["lab"] = {name: form.entries() for name, form in self.labs.items()}
        return entries

    def _save(self) -> str:
        """Only what was changed in the form is changed in the file, which may be another by now."""
        opened, shown, typed = self._path, self._shown, self._typed()
        settings = self._obeyed()
        path, entries = _path_of(settings), _with_changes(entries_of(settings), shown, typed)
        content = settings_text(entries_of(parse_settings(settings_text(entries), path.parent))).encode()
        said = _("Written: {file}").format(file=path)
        if not write_new(path, content) and path.read_bytes() != content:
            said += ". " + _("The earlier one is kept as {file}.").format(file=replace_keeping(path, content))
        self._shown = typed
        if path != opened:
            self._show(self._obeyed())
        self._saved()
        return page.notice(said, "good")


def _path_of(settings: Settings) -> Path:
    return settings.path or Path(FILE_NAME)


def _with_changes(entries: dict[str, Any], old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    changed = dict(entries)
    for name, value in ((name, value) for name, value in new.items() if value != old[name]):
        is_a_table = isinstance(value, dict) and name != "weights"
        changed[name] = _with_changes(entries.get(name, {}), old[name], value) if is_a_table else value
    return changed


class _LabForm(widgets.VBox):
    def __init__(self, lab: Lab, entries: dict[str, Any]) -> None:
        self._lab = lab
        self.parts = {part: checkbox(part, part in (entries.get("parts") or lab.parts)) for part in lab.parts}
        self.deadline = text_box(_("Deadline"), str(entries.get("deadline") or ""), "20em")
        weights = "; ".join(f"{key} = {weight:g}" for key, weight in entries.get("weights", {}).items())
        self.weights = text_box(_("Weights"), weights, "27em")
        self.givens = text_box(_("Table of variants"), entries.get("givens") or "", "27em")
        self.deadline.placeholder, self.givens.placeholder = _("YYYY-MM-DD"), _("a file beside course.toml")
        self.weights.placeholder = f"{lab.sheet.rows[-1].key} = 3; …"
        presets = [(_("The variants' own givens"), ""), *((_(label), label) for label in lab.presets)]
        self.preset = widgets.Dropdown(options=presets, value=entries.get("preset", ""), layout={"width": "27em"})
        parts = [widgets.Label(_("Parts")), *self.parts.values()] * bool(self.parts)
        givens = row_of(self.givens, *[self.preset] * bool(lab.presets))
        super().__init__([row_of(*parts), row_of(self.deadline, self.weights), givens])

    def entries(self) -> dict[str, Any]:
        parts = [part for part, box in self.parts.items() if box.value]
        if self.parts and not parts:
            raise InputError(f"{self._lab.heading}: {_('Tick at least one part.')}")
        if re.sub(_WEIGHT, "", self.weights.value).strip(" ,;"):
            text = _("Write the weights like x = 3; y = 2, and not {text}.").format(text=quoted(self.weights.value))
            raise InputError(f"{self._lab.heading}: {text}")
        return {
            "parts": parts if len(parts) < len(self.parts) else [],
            "deadline": self.deadline.value.strip(),
            "weights": {key: _number(weight) for key, weight in re.findall(_WEIGHT, self.weights.value)},
            "givens": self.givens.value.strip(),
            "preset": self.preset.value,
        }


def _number(text: str) -> float:
    number = parse_number(text)
    return int(number) if number == int(number) else number
