import json
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from pytest import approx

import geodesy_core
from geodesy_core.geodesy.adjustment import Kind, Network, Observation, adjust
from geodesy_core.survey import tables
from geodesy_core.survey.network.reading import read_network
from geodesy_core.survey.sources import Upload
from geodesy_core.text.errors import InputError
from tests.commands import run
from tests.support import ROOT, public

LOOP = "type,from,to,value,sigma,H\nfixed,A,,,,100\napproximate,B,,,,101\ndh,A,B,1.003,2,\ndh,B,C,1,2,\ndh,C,A,-2,2,\n"


def test_published_free_networks():
    for case in public("networks_free.json"):
        result = adjust(read_network(Upload("f.json", json.dumps(case).encode()), free=[])[0])
        for name, point in case["published"].items():
            assert result.places[name] == approx([point[key] for key in "xyH" if key in point], abs=1e-4)
            if "sd_H_mm" in point:
                assert result.deviations(name) == approx([point["sd_H_mm"]], abs=0.005)


def measure(kind, places, at, to):
    line = complex(*(places[to] - places[at]))
    return abs(line) * 1000 if kind is Kind.DISTANCE else np.angle(line, deg=True) * 3600


@pytest.mark.parametrize(
    "kinds", [[Kind.DISTANCE], [Kind.DIRECTION], [Kind.BEARING], [Kind.DIRECTION, Kind.DISTANCE]], ids=str
)
@pytest.mark.parametrize("datum", ["ABCDE", "ACD"])
def test_against_the_bordered_normal_equations(kinds, datum):
    """The textbook's dense solution, with derivatives by differences."""
    random, names = np.random.default_rng(18), "ABCDE"
    true = dict(zip(names, random.uniform(0, 1000, (5, 2)), strict=True))
    rough = {name: place + random.normal(0, 0.05, 2) for name, place in true.items()}
    lines = [(kind, *pair) for kind in kinds for pair in permutations(names, 2)]
    values = [
        (measure(kind, true, at, to) + random.normal(0, 3)) / (3600 if kind.angular else 1000) for kind, at, to in lines
    ]
    observations = [Observation(*line, value, 3) for line, value in zip(lines, values, strict=True)]
    result = adjust(Network({}, observations, rough, list(datum)))

    def moved(name, step):
        return np.array(
            [measure(kind, {**result.places, name: result.places[name] + step}, *ends) for kind, *ends in lines]
        )

    columns = [(moved(name, step) - moved(name, -step)) / 2 for name in names for step in np.eye(2) / 1000]
    if Kind.DIRECTION in kinds:
        columns += [[-float(line[:2] == (Kind.DIRECTION, name)) for line in lines] for name in names]
    design = np.transpose(columns) / 3
    _left, sizes, right = np.linalg.svd(design)
    motions = right[sizes < 1e-6].T
    motions[:10] *= np.repeat([name in datum for name in names], 2)[:, None]
    motions[10:] = 0
    cofactors = np.linalg.inv(np.block([[design.T @ design, motions], [motions.T, np.zeros((motions.shape[1],) * 2)]]))
    shifts = np.concatenate([result.places[name] - rough[name] for name in names])
    assert result.degrees_of_freedom == len(lines) - len(columns) + motions.shape[1]
    assert motions[:10].T @ shifts == approx(0, abs=1e-6)
    assert design.T @ result.residuals == approx(0, abs=1e-4)
    assert result.redundancies.sum() == approx(result.degrees_of_freedom)
    for at, name in enumerate(names):
        assert result.cofactors[name] == approx(cofactors[2 * at : 2 * at + 2, 2 * at : 2 * at + 2], rel=1e-4, abs=1e-4)
    with pytest.raises(InputError, match="do not fix these points: “F”"):
        adjust(replace(result.network, observations=[*observations, Observation(kinds[0], "A", "F", 100, 3)]))


def test_the_datum_is_the_points_named_or_all_that_have_a_place():
    assert run("adjust --free --format csv", LOOP).places("H")["A"] == approx([99.999])
    assert run("adjust --free B --format csv", LOOP).places("H")["A"] == approx([99.998])
    assert "These have none: “C”" in run("adjust --free A C", LOOP).err
    assert "one piece" in run("adjust --free", LOOP + "dh,D,E,1,2,").err


def test_a_plane_network_needs_two_points_for_its_datum():
    file = ROOT / "labs/data/network-plane.csv"
    assert geodesy_core.adjust(file, free=True)["datum"] == ["Hill", "Mill", "Tower"]
    with pytest.raises(InputError, match="two distinct points"):
        geodesy_core.adjust(file, free="Hill")


@pytest.mark.parametrize("bearing", ["bearing,A,,M,30", "bearing,M,,A,210"])
def test_a_mark_orients_a_round_of_directions_and_is_no_point(bearing):
    text = f"type,at,from,to,value,sigma,x,y\nfixed,A,,,,,0,0\n{bearing},4\ndirection,A,,M,10,3\ndirection,A,,P,70,12\n"
    result = json.loads(run("adjust --format json", text + "distance,A,,P,1000,1").out)
    _fixed, point = result["points"]
    assert (point["x"], point["y"]) == approx((0, 1000), abs=1e-6)
    assert (point["sd_x_mm"], result["degrees_of_freedom"]) == (approx(13 / 0.206264806), 0)


def test_a_column_that_might_have_weighted_the_lines_is_named():
    err = run("adjust --format csv", "type,from,to,value,Strecke\nfixed,A,,100,\ndh,A,B,1,9\n").err
    assert "no length: 1. Each was weighted as 1 km. Not used: “Strecke”" in err


def test_the_row_limit_holds_for_json(monkeypatch):
    monkeypatch.setattr(tables, "MOST_RECORDS", 2)
    content = {"fixed": {"A": 1}, "observations": [{"from": "A", "to": "B", "dh": 1}] * 2}
    assert "more than 2 rows" in run("adjust ", json.dumps(content)).err
