"""Evidence of copying, for the instructor alone. It changes no mark. Right formulas are alike by nature, and are not compared."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from geodesy_core.grading.grade import Grade
from geodesy_core.grading.names import fits, group_key, name_key
from geodesy_core.grading.register import Line, Register
from geodesy_core.text.language import _

RARE = 5
"""What more students than this share is a common slip or a textbook's sentence."""
LEAST_WORDS = 12
"""So many words of answers must be the same. An answer of under half as many is not counted."""
_MOST_NAMED = 30
_ONE_OF_A_KIND = ("wrong-number", "extra-term")
"""Every other slip may be a habit, which spoils several rows alike with no copying."""

Work = tuple[Line, Grade]


@dataclass(frozen=True)
class Evidence:
    works: tuple[Work, ...]
    text: str


def find_copies(register: Register) -> list[Evidence]:
    by_lab: dict[str, list[Work]] = defaultdict(list)
    for line in register.lines:
        for grade in (it for it in line.attempts if it.content and it.lab and not it.untouched):
            by_lab[grade.lab].append((line, grade))
    found: list[Evidence] = []
    for works in by_lab.values():
        identical = [
            Evidence(tuple(same), _("The files are identical."))
            for same in _holders(works, lambda grade: [grade.content]).values()
        ]
        known = {frozenset(grade.key for _line, grade in it.works) for it in identical}
        alike = (*_same_slips(works), *_same_answers(works), *_same_name(works))
        found += [*identical, *(it for it in alike if frozenset(grade.key for _line, grade in it.works) not in known)]
        found += _borrowed(works, register)
    once = {(it.text, frozenset((line, grade.content) for line, grade in it.works)): it for it in found}
    return list(once.values())


def _holders(works: Iterable[Work], features: Callable[[Grade], Iterable[Hashable]]) -> dict[Hashable, list[Work]]:
    """Each feature that several people have, with a work of each. A group that hands in together is one of them."""
    holders: dict[Hashable, dict[Hashable, Work]] = defaultdict(dict)
    for line, grade in works:
        for feature in features(grade):
            holders[feature][grade.file if grade.members else line] = line, grade
    return {
        feature: list(held.values())
        for feature, held in holders.items()
        if len({line for line, _grade in held.values()}) > 1
    }


def _rare(holders: dict[Hashable, list[Work]]) -> Iterator[tuple[tuple[Work, ...], list[Hashable]]]:
    """Each circle of a few people, with the features that they have and nobody else has."""
    circles: dict[frozenset[Line], list[Hashable]] = defaultdict(list)
    for feature, works in holders.items():
        if len(works) <= RARE:
            circles[frozenset(line for line, _grade in works)].append(feature)
    return ((tuple(holders[features[0]]), features) for features in circles.values())


def _same_slips(works: Sequence[Work]) -> Iterator[Evidence]:
    """Slips written alike, which the same few people have and nobody else has: two unusual ones, or any three."""

    def wrong_rows(grade: Grade) -> Iterator[Hashable]:
        return ((key, row.formula) for key, row in grade.wrong_rows.items() if row.formula)

    usual = {slip for slip, held in _holders(works, lambda grade: grade.wrong.values()).items() if len(held) > RARE}
    for circle, shared in _rare(_holders(works, wrong_rows)):
        first = circle[0][1]
        slips = {key: first.wrong[key] for key, row in first.wrong_rows.items() if (key, row.formula) in shared}
        habits = set(slips.values()) - {"", *_ONE_OF_A_KIND}
        # A habit also leaves rows whose slip has no name, where it strikes twice in one row.
        own = [slip for slip in slips.values() if slip in _ONE_OF_A_KIND or not (slip or habits & usual)]
        if len(own) + len(habits - usual) >= 2 or len(own) + len(habits) >= 3:
            text = _("The same wrong rows, which nobody else has: {keys}.")
            yield Evidence(circle, text.format(keys=", ".join(slips)))


def _same_answers(works: Iterable[Work]) -> Iterator[Evidence]:
    def answers(grade: Grade) -> Iterator[Hashable]:
        worded = (tuple(re.findall(r"\w+", answer.casefold())) for _question, answer in grade.answers)
        return (words for words in worded if len(words) >= LEAST_WORDS / 2)

    for circle, shared in _rare(_holders(works, answers)):
        if sum(len(words) for words in shared if isinstance(words, tuple)) >= LEAST_WORDS:
            yield Evidence(
                circle, _("Written answers that are the same word for word: {count}.").format(count=len(shared))
            )


def _same_name(works: Iterable[Work]) -> Iterator[Evidence]:
    """Namesakes who both hand in one student's file."""

    def signature(grade: Grade) -> list[Hashable]:
        is_signed = bool(grade.own_name and grade.moodle_id)
        return [(name_key(grade.own_name), group_key(grade.own_group), grade.variant)] if is_signed else []

    for circle in _holders(works, signature).values():
        if any(grade.apart for _line, grade in circle):
            text = _("Files from different Moodle accounts bear one name and variant: {name}.")
            yield Evidence(tuple(circle), text.format(name=circle[0][1].own_name))


def _borrowed(works: list[Work], register: Register) -> Iterator[Evidence]:
    """What one file shows by itself."""
    for line, grade in works:
        if grade.copied_from:
            owners = {it: None for it, other in works if other.variant == grade.copied_from and it is not line}
            text = _("The typed numbers are those of variant {other}.").format(other=grade.copied_from)
            names = ", ".join(it.student for it in owners)
            yield Evidence(
                ((line, grade),), f"{text} {_('It belongs to: {names}.').format(names=names)}" if names else text
            )
        other = register.named(grade.own_name, grade.own_group) or register.named(grade.own_name)
        if (
            other
            and other is not line
            and (not fits(grade.own_name, grade.student) or (line.is_listed and other.is_listed))
        ):
            yield Evidence(((line, grade),), _("The file bears the name of {name}.").format(name=other.student))


def same_as(evidence: Iterable[Evidence]) -> dict[tuple[str, str], list[str]]:
    """For each file's key, the other files that it is like."""
    others: dict[tuple[str, str], list[str]] = defaultdict(list)
    for works in (it.works for it in evidence):
        for (_line, grade), (line, other) in product(works, works[:_MOST_NAMED]):
            name = other.file if line.student == other.file else f"{line.student} ({other.file})"
            if other is not grade and name not in others[grade.key]:
                others[grade.key].append(name)
    return others
