"""Whose work a file is, and which assignment it answers, where only the whole run can tell."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from itertools import combinations

from geodesy_core.grading.collect import moodle_folder
from geodesy_core.grading.grade import Grade, Status
from geodesy_core.grading.names import fits, group_key, name_key
from geodesy_core.grading.roster import Roster


def tell_apart(
    grades: Iterable[Grade],
    roster: Roster | None,
    namesakes: Collection[tuple[str, ...]] = (),
    is_sure: Callable[[Grade], object] = lambda grade: False,
) -> None:
    """Mark the grades of different people who go by one name. If they lay claim to one listed student, neither gets it.

    `namesakes` are the names that Moodle's worksheet has more than once. A grade that `is_sure` stays its student's.
    """
    claims: dict[tuple[Hashable, ...], list[Grade]] = defaultdict(list)
    for grade in (it for it in grades if it.student and not it.members):
        listed = roster and not grade.apart and roster.named(grade.student, grade.group, grade.own_name)
        grade.apart |= not listed and name_key(grade.student) in namesakes and not is_sure(grade)
        claims[listed and listed.key, name_key(grade.student), moodle_folder(grade.file).above, grade.lab].append(grade)
    for (listed_as, name, *_where), claimants in claims.items():
        if not listed_as:
            for grade in claimants if len({it.moodle_id for it in claimants} - {""}) > 1 else ():
                grade.apart |= not is_sure(grade)
        elif _are_several(claimants) or _may_be_a_namesake(claimants[0], roster, namesakes):
            exact = [it for it in claimants if name_key(_given_name(it)) == name]
            sure = list(filter(is_sure, claimants)) or (exact if exact != claimants and not _are_several(exact) else [])
            for grade in (it for it in claimants if it not in sure):
                set_apart(grade)


def set_apart(grade: Grade) -> None:
    grade.student, grade.group, grade.apart = _given_name(grade), grade.own_group, True
    grade.flag(Status.NOT_IN_ROSTER)


def _given_name(grade: Grade) -> str:
    return moodle_folder(grade.file).name or grade.own_name


def _are_several(grades: Sequence[Grade]) -> bool:
    names = {it.own_name for it in grades if not it.moodle_id and fits(it.own_name, it.student)}
    return len({it.moodle_id for it in grades} - {""}) > 1 or not all(fits(*pair) for pair in combinations(names, 2))


def _may_be_a_namesake(grade: Grade, roster: Roster | None, namesakes: Collection[tuple[str, ...]]) -> bool:
    """Moodle has two of this name, the roster has one, and the file does not say that it is that one's."""
    name = _given_name(grade)
    if name_key(name) not in namesakes or sum(fits(name, it.name) for it in roster or ()) > 1:
        return False
    by_group = grade.own_group and group_key(grade.own_group) == group_key(grade.group)
    return not (by_group or name_key(grade.own_name) == name_key(grade.student) != name_key(name))


def usual_labs(grades: Iterable[Grade]) -> list[str]:
    """The labs that more than half of these students have worked on: the assignment, where none is declared."""
    begun = {(it.moodle_id or it.student or it.file, it.lab) for it in grades if it.lab and not it.untouched}
    people = {person for person, _lab in begun}
    return sorted(lab for lab, count in Counter(lab for _person, lab in begun).items() if count > len(people) / 2)
