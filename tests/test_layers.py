import re

import pytest

from tests.support import ROOT

BELOW = {"geodesy": [], "sheet": ["geodesy"], "course": ["geodesy", "sheet"], "files": ["geodesy", "sheet", "course"]}


def imports(layer):
    text = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "geodesy_core" / layer).rglob("*.py"))
    return set(re.findall(r"(?m)^\s*(?:from|import) (?:geodesy_core\.(?=\w))?(\w+)", text))


@pytest.mark.parametrize("layer", BELOW)
def test_a_layer_imports_only_those_below_it(layer):
    above = {*BELOW, "notebook", "grading", "cli", "ipywidgets", "anywidget"} - {layer, *BELOW[layer]}
    assert imports(layer) & above == set()
