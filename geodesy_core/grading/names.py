"""When two spellings may be one person's name, or one group's."""

import re
import unicodedata
from functools import lru_cache

_LOOK_ALIKES = str.maketrans("авекмнорстухі", "abekmhopctyxi")


@lru_cache(maxsize=16384)
def _words(name: str) -> tuple[str, ...]:
    plain = re.sub("['’ʼ`]", "", unicodedata.normalize("NFC", name).casefold().replace("ё", "е"))
    return tuple(re.findall(r"[^\W_]+", plain))


def _is_initial(word: str) -> bool:
    return len(word) == 1 and word.isalpha()


def may_share_one_word(name: str) -> bool:
    """Whether it can fit a name with which it has a single word in common."""
    return len(name_words(name)) < 2 or any(map(_is_initial, _words(name)))


def name_words(name: str) -> frozenset[str]:
    """What two spellings of a name share: its words, in any order and case."""
    return frozenset(_words(name))


def name_key(name: str) -> tuple[str, ...]:
    """Equal for one name in any word order. Initials keep theirs: Ivanov I. P. is not Ivanov P. I."""
    return tuple(sorted(_words(name), key=lambda word: "" if _is_initial(word) else word))


def group_key(group: str) -> str:
    return "".join(_words(group)).translate(_LOOK_ALIKES)


def fits(one: str, other: str) -> bool:
    """Whether they agree as far as both go: one may lack the patronymic, or have initials. A lone word fits only itself."""
    first, second = _words(one), _words(other)
    shared = {word for word in first if word in second and not _is_initial(word)}
    if not shared or min(len(first), len(second)) < 2:
        return bool(first) and name_key(one) == name_key(other)
    rests = ([word for word in words if word not in shared] for words in (first, second))
    return all(a[0] == b[0] and (_is_initial(a) or _is_initial(b)) for a, b in zip(*rests, strict=False))
