"""The labs. Each is a module or package here, named like lab01_direct, that defines LAB."""

import importlib
import pkgutil
import re
from collections.abc import Callable

from geodesy_core.sheet.lab import Lab
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

_MODULES = sorted(module.name for module in pkgutil.iter_modules(__path__) if re.match(r"lab\d\d_", module.name))
NAMES = tuple(module[6:].replace("_", "-") for module in _MODULES)
OWN: dict[str, Callable[[], Lab]] = {}
"""A department's own labs, by name. `documents.own` finds them."""


def find_lab(name: object) -> Lab:
    """A lab by its name, its number, or both as in 01-direct."""
    wanted = str(name).strip().lower()
    for module, known in zip(_MODULES, NAMES, strict=True):
        if wanted in (known, module[3:5], module[3:5].lstrip("0"), f"{module[3:5]}-{known}"):
            lab: Lab = importlib.import_module(f"{__name__}.{module}").LAB
            return lab
    if (own := re.sub(r"^\d+-", "", wanted)) in OWN:
        return OWN[own]()
    for lab in (read() for read in OWN.values() if wanted.isdecimal()):
        if lab.number == int(wanted):
            return lab
    raise InputError(
        _("There is no lab {name}. The labs are: {names}.").format(name=quoted(name), names=", ".join([*NAMES, *OWN]))
    )


def all_labs() -> list[Lab]:
    return [find_lab(name) for name in (*NAMES, *OWN)]
