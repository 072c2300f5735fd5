"""Three weeks of 25 students, from the handout to the register."""

import zipfile
from pathlib import Path

from geodesy_core.course import find_lab
from tests.grading.handing import cells_of, edited, moodle_zip, table, worksheet_line, write_table

SETTINGS = """labs = ["direct", "gk-forward", "gk-inverse"]
[lab.direct]
deadline = 2027-03-01
[lab.gk-forward]
deadline = 2027-03-08 12:00:00
"""
LISTED = [f"Surname{n:02} Name Patronymic" for n in range(23)] + ["Twin Ivan Petrovich", "Twin Ivan Olegovich"]
IN_MOODLE = [" ".join(name.split()[1::-1]) for name in LISTED]
MOST = {name: len(find_lab(name).sheet.rows) - 2 for name in ("direct", "gk-forward", "gk-inverse")}
ON_TIME = "Monday, 1 March 2027, 9:00 AM"


def spoilt(cells, lab):
    """One row wrong, and the rest following from it."""
    row = find_lab(lab).sheet.rows[-1]
    return edited(cells, f"    {row.key} = ", f"    {row.key} = 1.5 + ")


def test_a_term(run):
    Path("course.toml").write_text(SETTINGS, encoding="utf-8")
    write_table(Path("class.csv"), [{"student": name, "group": f"G-{n % 2}"} for n, name in enumerate(LISTED)])
    run("handout class.csv -o handout --lab direct")
    variants = [int(line["variant"]) for line in table(Path("handout/roster.csv"))]
    assert sorted(variants) == list(range(1, 26))

    def work(n, lab, **options):
        return cells_of(LISTED[n], lab=lab, variant=variants[n], **options)

    def grade(week, lab, files, sheet):
        """Moodle numbers the participants anew in each assignment."""
        named = {(IN_MOODLE[n], 100 * week + n) if isinstance(n, int) else n: cells for n, cells in files.items()}
        moodle_zip(Path("download.zip"), named)
        write_table(Path("moodle.csv"), sheet)
        options = "--roster handout/roster.csv --course handout/course.toml --worksheet moodle.csv"
        said = run(f"grade download.zip -o term --lab {lab} {options}")
        register = {line["student"]: line for line in table(Path("term/register.csv"))}
        assert sorted(register) == sorted(LISTED)
        with zipfile.ZipFile("term/moodle-feedback.zip") as archive:
            pages = {int(name.split("_")[1]) - 100 * week: archive.read(name).decode() for name in archive.namelist()}
        assert all(LISTED[n] in page or "Brigade" in page for n, page in pages.items())
        return [register[name] for name in LISTED], table(Path("term/moodle-worksheet.csv")), pages, said

    def blank(week):
        return [worksheet_line(name, 100 * week + n, handed=ON_TIME) for n, name in enumerate(IN_MOODLE)]

    # Week 1: 0 hands nothing in, 1 is late, 2 and one twin make a slip, 3 has not begun, 5 hands in 4's file.
    files = {n: work(n, "direct") for n in range(1, 25)}
    files |= {n: spoilt(files[n], "direct") for n in (2, 24)} | {3: work(3, "direct", solved=False), 5: files[4]}
    sheet = blank(1)
    sheet[1]["Last modified (submission)"] = "Wednesday, 3 March 2027, 12:05 AM"
    register, moodle, pages, _said = grade(1, "direct", files, sheet)
    full, slip = MOST["direct"], f"{10 * (MOST['direct'] - 1) / MOST['direct']:.2f}"
    first = ["", str(full), str(full - 1), "", *[str(full)] * 20, str(full - 1)]
    assert [line["direct"] for line in register] == first
    assert [line["direct status"] for line in register[:4]] == ["missing", "graded", "graded", "untouched"]
    assert [(line["direct date"], line["direct days_late"]) for line in register[1:3]] == [
        ("2027-03-03", "2"),
        ("2027-03-01", "0"),
    ]
    assert [line["Grade"] for line in moodle] == ["", "10.00", slip, "0.00", *["10.00"] * 20, slip]
    alike = {line["student"]: line["same_as"] for line in table(Path("term/grades.csv")) if line["same_as"]}
    assert (sorted(alike), LISTED[5] in alike[LISTED[4]], LISTED[4] in alike[LISTED[5]]) == (LISTED[4:6], True, True)
    assert sorted(pages) == list(range(1, 25))
    assert LISTED[4] not in pages[5] + moodle[5]["Feedback comments"]

    # The same assignment again: 2 has mended the slip, 6 has made things worse, and 7 was given 4 in Moodle.
    with Path("term/overrides.csv").open("a", encoding="utf-8") as file:
        file.write(f"{LISTED[5]},,1,0,Copied\n{LISTED[0]},,direct,50%,Defended on paper\n")
    overrides = Path("term/overrides.csv").read_bytes()
    moodle[7]["Grade"] = "4.00"
    moodle[2]["Last modified (submission)"] = "Friday, 5 March 2027, 11:00 PM"
    files |= {2: work(2, "direct"), 6: spoilt(work(6, "direct"), "direct")}
    register, moodle, pages, said = grade(1, "direct", files, moodle)
    first[0], first[2], first[5] = str(full / 2), str(full), "0"
    assert [line["direct"] for line in register] == first
    assert (register[2]["direct days_late"], register[5]["direct reason"]) == ("4", "Copied")
    assert [line["Grade"] for line in moodle[:8]] == [
        "5.00",
        "10.00",
        "10.00",
        "0.00",
        "10.00",
        "0.00",
        "10.00",
        "4.00",
    ]
    assert f"{full} of {full}" in moodle[2]["Feedback comments"]
    assert "Copied" in moodle[5]["Feedback comments"] and "Copied" in pages[5]
    assert f"{IN_MOODLE[7]}: the grade “4.00” was set in Moodle by hand" in said

    # Week 2: 8 hands in last week's lab, 9 attaches an untouched one, and only the second twin hands in.
    files = {n: work(n, "gk-forward") for n in range(25) if n != 23}
    files |= {8: work(8, "direct"), 9: [files[9], work(9, "gk-inverse", solved=False)]}
    register, moodle, pages, _said = grade(2, "gk-forward", files, blank(2))
    second = ["" if n in (8, 23) else str(MOST["gk-forward"]) for n in range(25)]
    assert [(line["direct"], line["gk-forward"]) for line in register] == list(zip(first, second, strict=True))
    assert [line["Grade"] for line in moodle] == ["" if n in (8, 23) else "10.00" for n in range(25)]
    assert moodle[8]["Feedback comments"] == "This is lab 1, but the assignment is lab 3."
    assert sorted(pages) == [n for n in range(25) if n not in (8, 23)]

    # Week 3: 10, 11 and 12 work as a group, whose number in Moodle is also participant 13's.
    sheet = blank(3)
    for n in (10, 11, 12):
        sheet[n]["Group"] = "Brigade 1"
    files = {n: work(n, "gk-inverse") for n in range(25) if not 10 <= n <= 13}
    register, moodle, pages, _said = grade(3, "gk-inverse", files | {("Brigade 1", 313): work(10, "gk-inverse")}, sheet)
    third = ["" if n == 13 else str(MOST["gk-inverse"]) for n in range(25)]
    marks = list(zip(first, second, third, strict=True))
    assert [tuple(line[lab] for lab in MOST) for line in register] == marks
    assert [float(line["total"]) for line in register] == [sum(float(it or 0) for it in own) for own in marks]
    assert [line["Grade"] for line in moodle] == ["" if n == 13 else "10.00" for n in range(25)]
    assert sorted(pages) == [n for n in range(25) if n != 13]
    assert {line["lab"] for line in table(Path("term/grades.csv"))} == {"gk-inverse"}
    assert Path("term/overrides.csv").read_bytes() == overrides
    assert len(list(Path("term/defence").iterdir())) == 25
