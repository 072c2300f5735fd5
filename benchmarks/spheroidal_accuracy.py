"""The worst errors of labs 1-4, 6 and 7 against PROJ, as docs/labs/spheroidal.md gives them."""

import numpy as np

from geodesy_core.course import find_lab
from geodesy_core.geodesy import exact
from geodesy_core.sheet.lab import VARIANTS
from geodesy_core.text.angles import wrap

LINES = 10_000
GEOD = exact.geod()


def over_the_variants() -> None:
    for lab in map(find_lab, (1, 2, 3, 4, 6, 7)):
        solutions = [lab.solve(n) for n in VARIANTS]
        for key in solutions[0].exact:
            unit = lab.sheet.quantities[key].unit
            gap = max(abs(unit.difference(each.values[key], each.exact[key])) for each in solutions)
            gap, label = (gap * 3600, "″") if unit.kind == "angle" else (gap, unit.label)
            print(f"lab {lab.number}, variants, {key}: {gap:.2g} {label}")


def geodesics(random: np.random.Generator) -> None:
    B1 = np.degrees(np.arcsin(random.uniform(-1, 1, LINES)))
    L1, A1 = random.uniform(-180, 180, LINES), random.uniform(0, 360, LINES)
    for kilometres in (1_000, 10_000, 19_000, 19_600, 20_000):
        s = random.uniform(0, kilometres * 1000, LINES)
        L2, B2, _A2 = GEOD.fwd(L1, B1, A1, s)
        direct = find_lab(1).sheet.solve({"B1": B1, "L1": L1, "A1": A1, "s": s})
        inverse = find_lab(2).sheet.solve({"B1": B1, "L1": L1, "B2": B2, "L2": L2})
        miss = GEOD.inv(L2, B2, direct["L2"], direct["B2"])[2].max()
        length = abs(inverse["s"] - GEOD.inv(L1, B1, L2, B2)[2]).max()
        print(f"lines up to {kilometres} km: lab 1 {miss:.3f} m, lab 2 {length:.2f} m")


def series() -> None:
    B = np.linspace(-83, 83, 333)
    for degrees in (3.5, 6, 9, 12):
        l = np.full_like(B, degrees)
        x, y = exact.to_plane(B, l)
        there, back = find_lab(3).sheet.solve({"B": B, "l": l}), find_lab(4).sheet.solve({"x": x, "y": y})
        forward = np.hypot(there["x"] - x, there["y"] - y).max()
        inverse = GEOD.inv(l, B, back["l"], back["B"])[2].max()
        print(f"l = {degrees}°: lab 3 {forward * 1000:.2f} mm, lab 4 {inverse * 1000:.2f} mm")


def reductions(random: np.random.Generator) -> None:
    for kilometres in (250, 420):
        x1, y1 = random.uniform(-7.7e6, 7.7e6, LINES), random.uniform(-1000, 1000, LINES) * kilometres
        chord, bearing = random.uniform(1e3, 50e3, LINES), random.uniform(0, 2 * np.pi, LINES)
        x2, y2 = x1 + chord * np.cos(bearing), y1 + chord * np.sin(bearing)
        start, end = exact.from_plane(x1, y1), exact.from_plane(x2, y2)
        A12, A21, s = GEOD.inv(start.l, start.B, end.l, end.B)
        givens = {"B1": start.B, "B2": end.B, "x1": x1, "y1": y1, "x2": x2, "y2": y2, "s": s, "A12": A12, "A21": A21}
        rows, inside = find_lab(6).sheet.solve(givens), abs(y2) < kilometres * 1000
        length = abs(rows["d"] - chord)[inside].max() * 1000
        turn = abs(wrap(rows["alpha12"] - np.degrees(bearing), -180))[inside].max() * 3600
        print(f"y up to {kilometres} km: lab 6 {length:.2f} mm, {turn:.4f}″")


def triangles() -> None:
    for kilometres in (100, 200, 400):
        solution = find_lab(7).solve(None, {"side3": kilometres * 1000})
        gap = max(abs(solution.values[key] - side) for key, side in solution.exact.items())
        print(f"base of {kilometres} km: lab 7 {gap * 1000:.2f} mm")


if __name__ == "__main__":
    over_the_variants()
    geodesics(np.random.default_rng(1))
    series()
    reductions(np.random.default_rng(1))
    triangles()
