"""Import paths of the first release that have since moved. Each still imports, and gives the same objects."""

import importlib
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

MOVED = {
    "course.drawing": "drawing.figure",
    "course.globe": "drawing.globe",
    "course.lab05_zone_transfer.figure": "course.lab05_zone_transfer.figures",
    "course.lab05_zone_transfer.sheet": "course.lab05_zone_transfer.rows",
    "course.lab06_line_reduction.figure": "course.lab06_line_reduction.figures",
    "course.lab07_legendre.figure": "course.lab07_legendre.figures",
    "course.lab08_traverse.checks": "survey.traverse.checks",
    "course.lab08_traverse.drawings": "course.lab08_traverse.figures",
    "course.lab08_traverse.forms": "survey.traverse.forms",
    "course.lab08_traverse.own": "survey.traverse.computing",
    "course.lab08_traverse.plan": "drawing.plan",
    "course.lab08_traverse.plan_files": "drawing.plan_files",
    "course.lab08_traverse.scheme": "survey.traverse.scheme",
    "course.lab08_traverse.sheet": "course.lab08_traverse.rows survey.traverse.scheme",
    "course.lab10_gk_network.on_ellipsoid": "course.lab10_gk_network.variants",
    "course.lab10_gk_network.sheet": "course.lab10_gk_network.rows",
    "course.lab12_datums.example": "course.lab12_datums.examples",
    "course.lab13_adjustment.common": "sheet.model",
    "course.lab14_heights.sheet": "course.lab14_heights.rows",
    "course.lab14_heights.world": "course.lab14_heights.variants",
    "course.lettering": "drawing.lettering",
    "course.networks": "",
    "course.networks.listing": "survey.network.listing",
    "course.networks.plan": "survey.network.plan",
    "course.settings": "documents.settings",
    "course.zone_figure": "drawing.zone",
    "files": "",
    "files.catalogues": "documents.translations",
    "files.cover": "documents.cover",
    "files.headers": "survey.headers",
    "files.keys": "documents.keys",
    "files.lessons": "documents.lessons",
    "files.networks": "survey.network.reading",
    "files.opening": "documents.opening",
    "files.points": "survey.catalogue",
    "files.points.reading": "survey.catalogue.reading",
    "files.points.writing": "survey.catalogue.writing",
    "files.report": "documents.report",
    "files.safe": "text.safe",
    "files.sources": "survey.sources",
    "files.spreadsheet": "survey.spreadsheet",
    "files.tables": "survey.tables",
    "files.traverses": "survey.traverse.reading",
    "files.workbook_in": "documents.workbook_in",
    "files.workbook_out": "documents.workbook_out",
    "geodesy.angles": "text.angles",
    "geodesy.errors": "text.errors text.language",
    "geodesy.language": "text.language",
    "geodesy.numbers": "text.numbers",
    "notebook": "notebook.cells",
    "notebook.workbook": "notebook.cells notebook.state notebook",
    "sheet.excel": "formula.excel",
    "sheet.formula": "formula.tree formula.reader",
    "sheet.marking": "marking.verdicts marking.attempt marking.python",
    "sheet.maths": "formula.functions",
    "sheet.slips": "marking.replays marking.hints",
    "sheet.table": "formula.symbols",
    "sheet.template": "marking.template",
    "sheet.typeset": "formula.typeset",
    "sheet.views": "marking.views",
    "sheet.work": "marking.python marking.cells _retired",
}
"""For each released module, the modules that now hold whatever it no longer does."""

RENAMED = {
    "CATALOGUES": "LOCALE",
    "catalogue": "translations",
    "write_catalogue": "write_translations",
    "Workbook": "OpenLab",
}

_PREFIX = f"{__package__}."


def _forward(module: ModuleType) -> None:
    def homes() -> list[ModuleType]:
        return [importlib.import_module(_PREFIX + name) for name in MOVED[module.__name__[len(_PREFIX) :]].split()]

    def look_up(name: str) -> Any:
        if name == "__all__":
            return sorted({it for home in (module, *homes()) for it in vars(home) if not it.startswith("_")})
        for home in () if name.startswith("__") else homes():
            for spelling in (name, RENAMED.get(name, name)):
                if hasattr(home, spelling):
                    return getattr(home, spelling)
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = look_up


class _Forwarder(Loader):
    """Loads what is left of a released module, if anything is, and forwards the rest."""

    def __init__(self, loader: Loader | None) -> None:
        self.loader = loader

    def exec_module(self, module: ModuleType) -> None:
        if self.loader:
            self.loader.exec_module(module)
        _forward(module)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.loader, name)


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        short = name.removeprefix(_PREFIX)
        if short == name or short not in MOVED:
            return None
        spec = PathFinder.find_spec(name, path)
        if not (spec and spec.origin):
            spec = ModuleSpec(name, None, is_package=any(other.startswith(f"{short}.") for other in MOVED))
        spec.loader = _Forwarder(spec.loader)
        return spec


def install() -> None:
    sys.meta_path.insert(0, _Finder())
