"""Free Python: run a student's functions and collect their rows, whatever goes wrong on the way."""

import ast
import copy
import difflib
import inspect
import linecache
import re
import sys
import traceback
from collections.abc import Iterable
from contextlib import suppress
from types import FrameType, FunctionType
from typing import Any

import numpy as np

from geodesy_core.formula.functions import STUDENT_NAMES
from geodesy_core.marking.attempt import Attempt, Failure
from geodesy_core.marking.cells import python_tree
from geodesy_core.marking.hints import HINTS
from geodesy_core.sheet.model import Sheet, Values
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted


def lend_names(sheet: Sheet, namespace: dict[str, Any]) -> None:
    """Put sin, radians and the rest at hand, leaving the student's own names alone."""
    for name, function in (STUDENT_NAMES | dict(sheet.tools)).items():
        namespace.setdefault(name, function)


def run_work(sheet: Sheet, functions: Iterable[FunctionType], givens: Values, drawn: Values) -> Attempt:
    """Run the functions in the order of their rows. Each has the givens and the student's own
    earlier rows at hand, whatever its def line lists. `drawn` holds the rows that are known already."""
    keys = [row.key for row in sheet.rows]
    attempt = Attempt({key: value for key, value in drawn.items() if key in keys})
    for function in sorted(functions, key=lambda each: min(map(keys.index, rows_set_by(sheet, each)), default=0)):
        lend_names(sheet, function.__globals__)
        statements = _statements(function)
        had = {key: copy.copy(value) for key, value in (_as_numbers(sheet, attempt.values) | dict(givens)).items()}
        known = dict.fromkeys(keys, ...) | had
        function = _prepared(sheet, function, statements, known | function.__globals__ | had)
        parameters = inspect.signature(function).parameters
        needed = [name for name, it in parameters.items() if name in known or it.default is it.empty]
        variables, error = _call(function, {name: known.get(name, ...) for name in needed})
        for key in rows_set_by(sheet, function):
            if variables.get(key, ...) is not ...:
                attempt.values[key] = variables[key]
                attempt.lines[key] = next((text for name, _lines, text in reversed(statements) if name == key), "")
        if error:
            attempt.failures.append(_explain(function, error, known | variables, statements))
    return attempt


def rows_set_by(sheet: Sheet, function: FunctionType) -> list[str]:
    """In a task's own function, a name from another task is only a helper variable."""
    code = function.__code__
    names = {*code.co_varnames, *code.co_cellvars} - set(code.co_varnames[: code.co_argcount])
    return [row.key for row in sheet.rows_of(function.__name__) if row.key in names]


def _as_numbers(sheet: Sheet, values: Values) -> dict[str, Any]:
    """Typed angles and lists as numbers and columns, where they can be read."""
    numbers = dict(values)
    for key, value in values.items():
        try:
            numbers[key] = sheet.quantities[key].read(value)
        except InputError:
            continue
    return numbers


def _call(function: FunctionType, arguments: Values) -> tuple[dict[str, Any], Exception | None]:
    """The function's variables as it ends, so that it needs no return line."""
    frames: list[FrameType] = []
    profiler = sys.getprofile()

    def catch_frame(frame: FrameType, event: str, _argument: object) -> None:
        if frame.f_code is function.__code__:
            frames.append(frame)
            sys.setprofile(profiler)

    error = None
    with np.errstate(all="ignore"):
        sys.setprofile(catch_frame)
        try:
            function(**arguments)
        except Exception as raised:
            error = raised
        finally:
            sys.setprofile(profiler)
    return dict(frames[0].f_locals) if frames else {}, error


Statement = tuple[str, range, str]
"""The name that an assignment sets, its line numbers, and its source."""


def _statements(function: FunctionType) -> list[Statement]:
    code = function.__code__
    lines = linecache.getlines(code.co_filename)
    last = max((number or 0 for *_span, number in code.co_lines()), default=0)
    found = []
    for node in ast.walk(tree) if (tree := python_tree("".join(lines))) else ():
        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
            span = range(node.lineno, (node.end_lineno or node.lineno) + 1)
            if code.co_firstlineno <= node.lineno <= last:
                found.append((node.targets[0].id, span, "".join(lines[span.start - 1 : span.stop - 1]).strip()))
    return found


def _prepared(sheet: Sheet, function: FunctionType, statements: list[Statement], names: dict[str, Any]) -> FunctionType:
    """A copy that has these names at hand, and in which a row typed as "47°18′" is a number to compute with."""
    numbers = {}
    for key, _lines, source in statements:
        typed = re.fullmatch(r"""\w+ *= *(["'])(.*)\1 *(#.*)?""", source)
        row = sheet.quantities[key] if typed and key in rows_set_by(sheet, function) else None
        if typed and row and row.unit.numeric and not row.over:
            with suppress(InputError):
                numbers[typed[2]] = row.read(typed[2])
    constants = (numbers.get(it, it) if isinstance(it, str) else it for it in function.__code__.co_consts)
    code = function.__code__.replace(co_consts=tuple(constants))
    return FunctionType(code, names, function.__name__, function.__defaults__, function.__closure__)


def _explain(function: FunctionType, error: Exception, variables: Values, statements: list[Statement]) -> Failure:
    code = function.__code__
    steps = traceback.walk_tb(error.__traceback__)
    number = next((number for frame, number in steps if frame.f_code is code), code.co_firstlineno)
    line = next((text for _name, span, text in statements if number in span), None)
    line = str(error.msg) if isinstance(error, SyntaxError) else line or linecache.getline(code.co_filename, number)
    key, equals, right = (part.strip() for part in line.partition("#")[0].partition("="))
    used = [name for name in re.findall(r"[^\W\d]\w*", right) if name in variables]
    waiting = [name for name in used if variables[name] is ...]
    typed = [name for name in used if isinstance(variables[name], str)]
    listed = [name for name in used if isinstance(variables[name], list | tuple) and isinstance(error, TypeError)]
    if slip := slip_in_writing(line):
        cause = _(HINTS[slip])
    elif waiting:
        cause = _("It needs {name}, which is still to do.").format(name=waiting[0])
    elif listed:
        cause = _("{name} is a plain list. To compute with it, write column(1, 2, 3).").format(name=listed[0])
    elif typed and isinstance(error, TypeError):
        cause = _('{name} is text. To compute with a typed angle, write dms("47 18 39.5").').format(name=typed[0])
    else:
        cause = _cause(error, [*variables, *STUDENT_NAMES])
    message = _("Line {number}, {line}: {cause}").format(
        number=number, line=quoted(f"{key} {equals} {right}".strip()), cause=cause
    )
    message += " " + _("The lines below it were not run.")
    return Failure(key, message, slip, waiting=bool(waiting) and not slip)


def _cause(error: Exception, names: list[str]) -> str:
    match error:
        case InputError():
            return str(error)
        case SyntaxError():
            return _("Python cannot read this line. Check its brackets, its indent, and that every product has its *.")
        case NameError():
            name = found[1] if (found := re.search(r"'(\w+)'", str(error))) else "?"
            by_lower_case = {known.lower(): known for known in names}
            close = difflib.get_close_matches(name.lower(), by_lower_case, 1, 0.7)
            if close and not isinstance(error, UnboundLocalError):
                return _("{name} is not known. Did you mean {other}?").format(name=name, other=by_lower_case[close[0]])
            return _("{name} is not set on any line above.").format(name=name)
        case ZeroDivisionError():
            return _("It divides by zero.")
        case OverflowError():
            return _("A number is too large.")
        case TypeError() if "not callable" in str(error):
            return _("A * seems to be missing before a bracket.")
    return _("Python stopped here, saying {error}.").format(error=quoted(f"{type(error).__name__}: {error}", 120))


def slip_in_writing(line: str) -> str:
    """An Excel habit that shows in a line of Python itself."""
    code = re.sub(r"#.*|\"[^\"]*\"|'[^']*'", "", line)
    if "^" in code:
        return "caret"
    if not re.search(r"\d,\d", code):
        return ""
    try:
        nodes = list(ast.walk(ast.parse(line.strip())))
    except SyntaxError:
        return "decimal-comma"
    lists = (node for node in nodes if isinstance(node, ast.Tuple) or (isinstance(node, ast.Call) and _too_many(node)))
    return "decimal-comma" if any(lists) else ""


def _too_many(call: ast.Call) -> bool:
    most = {"atan2": 2, "hypot": 2, "round": 2, "dms": 3} | dict.fromkeys(
        ("sin", "cos", "tan", "asin", "acos", "atan", "sqrt", "radians", "degrees"), 1
    )
    return isinstance(call.func, ast.Name) and len(call.args) > most.get(call.func.id, len(call.args))
