"""A TOML file whose values know their lines, so that a mistake in one can be pointed at."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _, quoted

_KINDS: dict[Any, str] = {
    str: N_("text in quotes"),
    int: N_("a whole number"),
    bool: N_("true or false"),
    list: N_("a list in square brackets"),
    dict: N_("a table"),
}
_NEEDED: Any = object()


class Placed(InputError):
    """A mistake whose message already has its file and line."""


@dataclass
class Entries:
    """One table of the file. `path` is its header, and `start` the number of its first line."""

    file: str
    lines: list[str]
    values: dict[str, Any]
    path: str = ""
    start: int = 1
    _asked: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, file: str, content: bytes) -> "Entries":
        try:
            text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        except UnicodeDecodeError:
            raise InputError(_("{file}: save it with the UTF-8 encoding.").format(file=file)) from None
        text = re.sub(r"\r\n?", "\n", text)
        bare = re.sub(r"(?s)('''|\"\"\").*?\1", lambda string: "…" + "\n" * string[0].count("\n"), text)
        entries = cls(file, bare.split("\n"), {})
        try:
            entries.values = tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            line = int(found[1]) if (found := re.search(r"line (\d+)", str(error))) else len(entries.lines)
            cause = _(
                "Write each setting once, as name = value. Text and formulas go in quotes, and a number has a decimal point."
            )
            if "'\\'" in str(error) or "hex" in str(error):
                cause = _("Text with a backslash goes in single quotes.")
            raise entries.at(line, f"{quoted(text.split(chr(10))[line - 1].strip())}: {cause}") from None
        return entries

    def at(self, line: int, cause: object) -> Placed:
        return Placed(_("{file}, line {line}: {cause}").format(file=self.file, line=line, cause=cause))

    def error(self, key: str, cause: object) -> Placed:
        for number, line in enumerate(self.lines[self.start - 1 :], self.start):
            if number > self.start and line.lstrip().startswith("["):
                break
            if re.match(rf"""\s*["']?{re.escape(key)}["']?\s*=""", line):
                return self.at(number, cause)
        return self.at(self.start, cause)

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        try:
            yield
        except Placed:
            raise
        except InputError as error:
            raise self.error(key, error) from None

    def get(self, key: str, kind: type = object, default: Any = _NEEDED) -> Any:
        self._asked.append(key)
        if key not in self.values:
            if default is _NEEDED:
                raise self.error(key, _("{key} is missing here.").format(key=key))
            return default
        value = self.values[key]
        if kind is not object and type(value) is not kind:
            message = _("{name} is {value}, but must be {needed}.")
            raise self.error(key, message.format(name=key, value=quoted(value), needed=_(_KINDS[kind])))
        return value

    def words(self, key: str, default: Any = _NEEDED) -> str:
        """Text on one line."""
        return " ".join(self.get(key, str, default).split())

    def table(self, key: str) -> "Entries":
        return self._within(key, [self.get(key, dict, {})])[0]

    def tables(self, key: str, *, needed: bool = True) -> list["Entries"]:
        listed = self.get(key, object, _NEEDED if needed else [])
        if not (isinstance(listed, list) and all(isinstance(it, dict) for it in listed)):
            header = f"[[{self.path}.{key}]]".replace("[.", "[")
            raise self._within(key, [{}])[0].error("", _("Begin each one with a line {header}.").format(header=header))
        return self._within(key, listed)

    def _within(self, key: str, listed: list[dict[str, Any]]) -> list["Entries"]:
        path = f"{self.path}.{key}".lstrip(".")
        header = re.compile(rf"\s*\[+\s*{re.escape(path)}\s*\]")
        starts = [number for number, line in enumerate(self.lines, 1) if number >= self.start and header.match(line)]
        starts += [self.start] * len(listed)
        return [
            Entries(self.file, self.lines, values, path, start) for values, start in zip(listed, starts, strict=False)
        ]

    def finish(self) -> None:
        """Refuse a setting that nothing has asked for, which is likely a misspelt one."""
        for key in (key for key in self.values if key not in self._asked):
            message = _("There is no {name} here. Choose from: {options}.")
            cause = message.format(name=quoted(key), options=", ".join(dict.fromkeys(self._asked)))
            nested = isinstance(self.values[key], dict | list)
            raise (self._within(key, [{}])[0] if nested else self).error(key, cause)
