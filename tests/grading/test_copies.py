import random
import re
from pathlib import Path

from geodesy_core.course import find_lab
from tests.grading.handing import cell_with, cells_of, edited, hand_in, table

LAB = find_lab("direct")
ANSWER = "The meridians converge, so the line meets the second one at another angle than the first."
SPELLINGS = [("**", "^"), ("sin(", "SIN("), ("cos(", "COS("), ("radians(", "РАДИАНЫ("), (" * ", "*"), (" - ", " − ")]
COMMON_SLIPS = [("radians(", "("), ("degrees(", "("), (" / 3600", ""), ("sin(", "cos("), (" - ", " + ")]


def answered(cells, text):
    cell_with(cells, "**Answer:**")["source"] += f" {text}"
    return cells


def reported():
    return {line["student"]: line["same_as"] for line in table(Path("out/grades.csv")) if line["same_as"]}


def honest(number, chance):
    """In a spelling of their own. Half have the usual slips, in one row or as a habit, and many quote the lecture."""
    cells = cells_of(f"Student {number}", variant=number % 30 + 1)
    work = [cell for cell in cells if "@lab.mark" in cell["source"]]
    changes = [(*slip, chance.choice([1, -1])) for slip in chance.sample(COMMON_SLIPS, chance.choice([0, 0, 1, 2]))]
    for cell, (old, new, count) in ((chance.choice(work), it) for it in changes):
        cell["source"] = cell["source"].replace(old, new, count)
    for old, new in chance.sample(SPELLINGS, chance.randrange(5)):
        for cell in work:
            cell["source"] = cell["source"].replace(old, new)
    return answered(cells, chance.choice([ANSWER, "I do not know.", " ".join(chance.sample(ANSWER.split(), 14))]))


def test_a_hundred_honest_solutions_hold_no_copy(run):
    chance = random.Random(1)
    hand_in(Path("in"), **{f"s{number}": honest(number, chance) for number in range(100)})
    said = run("grade in -o out")
    assert 30 < sum(bool(line["wrong"]) for line in table(Path("out/grades.csv"))) < 70
    assert (reported(), "copies" in said) == ({}, False)


def test_each_kind_of_evidence_reaches_the_instructor_alone(run):
    def slipped(name, variant):
        cells = edited(cells_of(name, variant=variant), "5354.469", "5354.496")
        return edited(cells, "sigma1 + sigma / 3600", "sigma1 + sigma")

    typed, values = cells_of("Typed Numbers", variant=9), LAB.solve(1).values
    for cell in (cell for cell in typed if "@lab.mark" in cell["source"]):
        cell["source"] = re.sub(r"(?m)^    (\w+) = .*", lambda it: f"    {it[1]} = {values[it[1]]}", cell["source"])
    hand_in(
        Path("in"),
        a=slipped("Slip One", 1),
        b=slipped("Slip Two", 2),
        c=answered(cells_of("Words One", variant=3), ANSWER),
        d=answered(cells_of("Words Two", variant=4), ANSWER.upper().replace(",", "")),
        e=typed,
        f=cells_of("Blank One", solved=False),
    )
    run("grade in -o out")
    assert reported() == {
        "Slip One": "Slip Two (b.ipynb)",
        "Slip Two": "Slip One (a.ipynb)",
        "Words One": "Words Two (d.ipynb)",
        "Words Two": "Words One (c.ipynb)",
    }
    assert "those of variant 1. It belongs to: Slip One." in Path("out/class.html").read_text(encoding="utf-8")
    lines = {line["student"]: line for line in table(Path("out/grades.csv"))}
    assert (lines["Words Two"]["status"], lines["Words Two"]["score"]) == ("graded", lines["Words Two"]["max_score"])
    for name, line in lines.items():
        page = Path("out", line["feedback"]).read_text(encoding="utf-8")
        assert ([other for other in lines if other in page], "those of variant" in page) == ([name], False)
