"""The questions of a notebook, and what the student has written under each."""

import re
from collections.abc import Collection, Iterable

QUESTION = re.compile(r"\*\*((?!Step|Шаг|Крок)\w+ \d+|Conclusion|Вывод|Висновок)\.\*\*")
ANSWER = re.compile(r"^\*\*\w+:\*\*")
_LONGEST = 5000


def read_answers(cells: Iterable[str], stock: Collection[str] = ()) -> list[tuple[str, str]]:
    """From the Markdown cells. An answer runs to the next question or heading. `stock` has the lesson's own cells."""
    answers: list[tuple[str, str]] = []
    is_open = False
    for text in map(str.strip, cells):
        if QUESTION.match(text):
            question, _gap, below = text.partition("\n")
            answers.append((text, "") if text in stock else (question, below.strip()))
            is_open = True
        elif text.startswith("## "):
            is_open = False
        elif is_open and text not in stock:
            answers[-1] = (answers[-1][0], f"{answers[-1][1]}\n{ANSWER.sub('', text).strip()}".strip()[:_LONGEST])
    return answers
