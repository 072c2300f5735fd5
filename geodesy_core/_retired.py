"""Released functions that the course itself no longer uses."""

import re

from geodesy_core.marking.cells import MARKED, python_tree


def defer_typo(lines: list[str]) -> list[str]:
    """An IPython transformer: in a marked function, turn the first line that Python cannot read into
    one that fails when it is reached, so that the rows above it are still marked."""
    if not MARKED.search("".join(lines)) or python_tree("".join(lines)):
        return lines
    indent = next((found[0] for line in lines if (found := re.match(r"[ \t]+(?=\w)", line))), "    ")
    for place in reversed(range(len(lines))):
        deferred = [*lines[:place], f"{indent}raise SyntaxError({lines[place].strip()!r})\n"]
        if MARKED.search("".join(deferred)) and python_tree("".join(deferred)):
            return deferred
    return lines
