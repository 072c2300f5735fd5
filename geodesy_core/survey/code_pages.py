"""Tell Windows-1251 from the other old code pages. Any bytes can be decoded as it, so the words must decide."""

import re
from collections.abc import Collection

_BY_FREQUENCY = "оаеинтрсвлкпмудіяыгзбьчйжхцюшфщэїєъёґ"
"""The Russian and Ukrainian letters, the commonest first."""
_RANKS = {letter: rank for rank, letter in enumerate(_BY_FREQUENCY)}
_LETTERS = _BY_FREQUENCY + _BY_FREQUENCY.upper()
_FOREIGN = re.compile(
    r"[a-hj-z][а-я]|[а-яА-Я](?:[a-hj-z]{2}|[bdfghjlqrstvwz])|Ґ[a-z_]|[\ufffdЂЃЉЊЋЌЎЏђѓљњћќўџЈјЅѕ¤¦¬¶‡‰]"
    rf"|[{_LETTERS}][·§®]+[{_LETTERS}]|[µ±©»][{_LETTERS}]|[{_LETTERS}][µ©]"
)
"""A Western code page gives words like "Mьller", and a Chinese or Japanese one gives Serbian letters and rare signs."""
_UNPRONOUNCEABLE = re.compile(r"^[ьъ]|^її$|^ы.?$|[аеиоуыэюяіїєьъй][ьъы]|[^аеиоуыэюяіїєёьъ]{6}|й[йиэ]")
_MIXED_CASE = re.compile(
    r"^(?!кВ|мГал)[а-яіїєґ]+[А-ЯІЇЄҐ]|^(?!П[нд]|[ВГ]р|Рп|Ст)[А-Я][а-я][А-Я]|[А-Я]{3}[а-я]+[А-Я]|[а-я][А-Я]$(?<!кВ)"
)
_ODD_SHARE = 0.25
_CLEAR_LEAD = 12
"""In ranks of frequency, summed over the letters: less than this, and Windows-1251 has the benefit of the doubt."""


def reads_as_cyrillic(content: bytes) -> bool:
    text = content.decode("cp1251", "replace")
    words = set(re.findall(f"[{_LETTERS}]+", text))
    odd = sum(bool(_MIXED_CASE.search(word) or _UNPRONOUNCEABLE.search(word.lower())) for word in words)
    if _FOREIGN.search(text) or odd > _ODD_SHARE * len(words):
        return False
    runs = b" ".join(re.findall(rb"[\x80-\x9f\xa1-\xff]{3,}", content))
    if _letters(runs.decode("cp866")) > _letters(runs.decode("cp1251", "replace")):
        return False
    if any(word.istitle() and len(word) > 3 for word in words):  # KOI8 swaps the cases: its Гора would be зПТБ
        return True
    long = [word for word in words if len(word) > 3 and (word.isupper() or word.islower())]
    as_koi8 = [word.encode("cp1251").decode("koi8-u") for word in long]
    return _rarity(long) - _rarity(as_koi8) < _CLEAR_LEAD


def _letters(text: str) -> int:
    return sum(letter in _LETTERS for letter in text)


def _rarity(words: Collection[str]) -> int:
    return sum(_RANKS.get(letter, len(_RANKS)) for word in words for letter in word.lower())
