"""The order of a class list. Unicode's own puts Ё, Є, І, Ї and Ґ after Я."""

import re
import unicodedata

_ALPHABET = "abcdefghijklmnopqrstuvwxyzабвгґдеєжзиіїйклмнопрстуўфхцчшщъыьэюя"
_PLACES = {letter: place for place, letter in enumerate(_ALPHABET)}


def alphabetical(text: str) -> tuple[list[tuple[int, ...]], str]:
    """A sort key: word by word, and numbers by their size. Apostrophes and accents only break ties, so Ё is among Е."""
    plain = unicodedata.normalize("NFC", text).casefold()
    words = re.findall(r"\d{1,18}|[^\W\d_]+", re.sub("['’ʼ`\u0301]", "", plain))
    return [(-1, int(word)) if word.isdecimal() else tuple(map(_place, word)) for word in words], plain


def _place(letter: str) -> int:
    bare = letter if letter in _PLACES else unicodedata.normalize("NFD", letter)[0]
    return _PLACES.get(bare, ord(bare))
