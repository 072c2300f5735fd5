import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import least_squares

from geodesy_core.geodesy.adjustment import Kind, Network, Observation, adjust
from geodesy_core.geodesy.adjustment.approximate import approximate_places
from geodesy_core.geodesy.adjustment.normal import Equations
from geodesy_core.survey.network.reading import read_network
from geodesy_core.survey.sources import Upload
from geodesy_core.text.errors import InputError
from tests.networks import grid, network
from tests.support import public

PLACES = {
    "A": 0j,
    "B": 100 + 1200j,
    "C": 1300 + 900j,
    "D": -700 + 500j,
    "P": 600 + 300j,
    "Q": 750 + 1000j,
    "R": 1400 + 100j,
}


def plan(text):
    """Lines like "direction PA PB", or "angle PBA" for the angle at P to B from A."""
    return [(kind, *names) for kind, *lines in map(str.split, text.split(";")) for names in lines]


def published(kind, number):
    entry = public(f"networks_{kind}.json")["networks"][number]
    return entry, read_network(Upload("network.json", json.dumps(entry).encode()))[0]


@pytest.mark.parametrize(("kind", "number"), [("plane", n) for n in range(7)] + [("levelling", n) for n in range(3)])
def test_published_networks(kind, number):
    entry, given = published(kind, number)
    result = adjust(given)
    keys = (["H"], ["sd_mm"]) if kind == "levelling" else (["x_north", "y_east"], ["sd_north_mm", "sd_east_mm"])
    assert set(entry["published"]) == set(given.new)
    for name, point in entry["published"].items():
        assert result.places[name] == pytest.approx([point[key] for key in keys[0]], abs=1e-4, rel=0)
        assert result.deviations(name) == pytest.approx([point[key] for key in keys[1]], abs=0.01)
    assert result.degrees_of_freedom == entry["dof"] == pytest.approx(result.redundancies.sum())
    assert result.unit_weight_error == pytest.approx(entry["recomputed_sigma0_ratio"], abs=1e-4)


@pytest.mark.parametrize("number", range(1, 7))
def test_published_networks_need_no_approximate_coordinates(number):
    entry, given = published("plane", number)
    result = adjust(replace(given, approximate={}))
    for name, point in entry["published"].items():
        assert result.places[name] == pytest.approx([point["x_north"], point["y_east"]], abs=1e-4, rel=0)


def test_everything_agrees_with_a_general_minimiser():
    lines = plan("direction PA PB PQ PR QP QB QC QR; angle APB CRQ RCP; distance AP PQ QC RP; bearing PR")
    given = network(PLACES, "ABC", lines, np.random.default_rng(3))
    result = adjust(given)

    def weighted(x):
        at = PLACES | {name: PLACES[name] + complex(*x[2 * n : 2 * n + 2]) / 1000 for n, name in enumerate("PQR")}
        for each in given.observations:
            line = at[each.to] - at[each.at]
            if each.kind == "distance":
                yield (abs(line) - each.value) * 1000 / each.sigma
                continue
            zero = np.angle(at[each.back] - at[each.at], deg=True) if each.back else 0
            if each.kind == "direction":
                zero = 37 * ord(each.at) + x[6 + "PQ".index(each.at)] / 3600
            yield ((np.angle(line, deg=True) - zero - each.value + 180) % 360 - 180) * 3600 / each.sigma

    def function(x):
        return np.array(list(weighted(x)))

    def jacobian(x):
        return np.transpose([(function(x + step) - function(x - step)) / 2 for step in np.eye(8)])

    fit = least_squares(function, np.zeros(8), jacobian)
    inverse = np.linalg.inv(fit.jac.T @ fit.jac)
    variance = fit.fun @ fit.fun / (len(lines) - 8)
    assert result.standardised == pytest.approx(fit.fun / np.sqrt(1 - np.diag(fit.jac @ inverse @ fit.jac.T)), abs=1e-4)
    for n, name in enumerate("PQR"):
        own = slice(2 * n, 2 * n + 2)
        assert complex(*result.places[name]) == pytest.approx(PLACES[name] + complex(*fit.x[own]) / 1000, abs=1e-6)
        squares, axes = np.linalg.eigh(variance * inverse[own, own])
        bearing = np.degrees(np.arctan2(axes[1, 1], axes[0, 1])) % 180
        assert result.ellipse(name) == pytest.approx((*np.sqrt(squares[::-1]), bearing), abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_the_selected_inverse_matches_the_dense_one(seed):
    rng = np.random.default_rng(seed)
    columns = np.array(
        [rng.choice(61, 4, replace=False) - 1 for _line in range(90)] + [[n, -1, -1, -1] for n in range(60)]
    )
    coefficients = rng.integers(-1, 2, columns.shape).astype(float)  # whole numbers cancel, leaving chance zeros
    coefficients[90:] = 1
    dense = np.zeros((len(columns), 61))
    np.put_along_axis(dense, columns, coefficients, axis=1)
    inverse = np.pad(np.linalg.inv(dense[:, :60].T @ dense[:, :60]), (0, 1))
    blocks = Equations(columns, coefficients, 60).cofactors(columns)
    assert blocks == pytest.approx(inverse[columns[:, :, None], columns[:, None, :]], abs=1e-10)


@pytest.mark.parametrize(
    ("fixed", "lines"),
    [
        pytest.param("AB", "angle APB; distance AP", id="polar"),
        pytest.param("AB", "angle APB BPA", id="intersection"),
        pytest.param("AB", "angle APB PAB", id="side intersection"),
        pytest.param("ABC", "direction PA PB PC", id="resection"),
        pytest.param("ABC", "angle PBA PCB", id="resection by angles"),
        pytest.param("AB", "direction PA PB; distance PA PB", id="free station"),
        pytest.param("ABC", "distance PA PB PC", id="three distances"),
        pytest.param("AB", "direction PA PB PQ QA QB QP", id="Hansen"),
        pytest.param("AC", "angle PQA QCP; distance AP PQ QC", id="traverse without orientation"),
        pytest.param("A", "bearing PQ; angle PQA; distance AP PQ", id="one point and a far bearing"),
    ],
)
@pytest.mark.parametrize("turn", [1, 1j, -0.6 - 0.8j])
def test_approximate_coordinates(fixed, lines, turn):
    places = {name: 5e6 + place * turn for name, place in PLACES.items()}
    given = network(places, fixed, plan(lines))
    found = approximate_places(given)
    assert [found[name] for name in given.new] == pytest.approx([places[name] for name in given.new], abs=1e-6, rel=0)


def test_two_distances_leave_a_choice_that_is_not_guessed():
    with pytest.raises(InputError, match=r"approximate coordinates.*“P”"):
        adjust(network(PLACES, "AB", plan("distance PA PB")))
    result = adjust(replace(network(PLACES, "AB", plan("distance PA PB")), approximate={"P": (400, 400)}))
    assert result.places["P"] == pytest.approx([600, 300])
    assert np.isnan(result.unit_weight_error) and np.isnan(result.standardised).all()
    assert result.within_tolerance and 3 < result.deviations("P").min() < 10


@pytest.mark.parametrize("approximate", ["", "PQR"])
@pytest.mark.parametrize(
    ("fixed", "lines", "message"),
    [
        ("", "distance PQ QR RP", "No point is fixed.*“P”, “Q”, “R”"),
        ("AB", "angle APB BPA; distance QR", "connect.*: “Q”, “R”[.]"),
        ("A", "distance AP AQ PQ PR QR", "turn or stretch about.*“A”.*“P”, “Q”, “R”"),
        ("AB", "angle APB BPA AQB BQA; distance PR", "do not fix these points: “R”[.]"),
        ("AB", "angle APB BPA; distance PQ QR RP", "do not fix these points: “Q”, “R”[.]"),
        ("AB", "angle APB BPA ARB BRA; direction QA QB", "do not fix these points: “Q”[.]"),
    ],
)
def test_a_loose_network_is_refused_by_name(fixed, lines, message, approximate):
    with pytest.raises(InputError, match=message):
        adjust(network(PLACES, fixed, plan(lines), approximate=approximate))


def test_a_resection_on_the_danger_circle_is_refused():
    places = {name: 1000 * np.exp(1j * turn) for name, turn in zip("ABCP", (0, 1, 2, 4), strict=True)}
    for approximate in ("", "P"):
        with pytest.raises(InputError, match="“P”"):
            adjust(network(places, "ABC", plan("direction PA PB PC"), approximate=approximate))


def test_a_long_hanging_traverse_is_weak_but_not_loose():
    places = {str(n): complex(100 * n, 30 * (n % 2)) for n in range(400)}
    lines = [("angle", str(n), str(n + 1), str(n - 1)) for n in range(1, 399)]
    lines += [("distance", str(n), str(n + 1)) for n in range(1, 399)]
    result = adjust(network(places, "01", lines))
    arms = np.array([places["399"] - places[str(n)] for n in range(1, 399)])
    assert result.deviations("399")[1] == pytest.approx(2 / 206.265 * np.linalg.norm(arms.real), rel=1e-3)


def test_unconnected_benchmarks_are_named():
    lines = [Observation(Kind.LEVELLING, *ends, 1, 1) for ends in ("AB", "CD")]
    with pytest.raises(InputError, match="“C”, “D”"):
        Network({"A": [10]}, lines, {})


@pytest.mark.parametrize("kinds", [("direction",), ("direction", "distance")])
def test_a_grid_fixed_only_at_its_corners_is_as_good_as_it_says(kinds):
    places, given = grid(10, 12, np.random.default_rng(5), kinds)
    result = adjust(given)
    assert result.within_tolerance and result.unit_weight_error == pytest.approx(1, abs=0.1)
    for name in given.new:
        assert abs(complex(*result.places[name]) - places[name]) * 1000 < 4 * result.ellipse(name).major


@pytest.mark.parametrize("sigmas", [15, 2000])
@pytest.mark.parametrize("line", range(3, 200, 31))
def test_a_planted_blunder_is_the_suspect(line, sigmas):
    given = grid(5, 5, np.random.default_rng(line))[1]
    observations = list(given.observations)
    each = observations[line]
    observations[line] = replace(each, value=each.value + sigmas * each.sigma / (3600 if each.kind.angular else 1000))
    result = adjust(replace(given, observations=observations))
    assert result.suspects == [observations[line]] and not result.within_tolerance


def test_rounds_on_different_circles_have_their_own_orientations():
    first = network(PLACES, "ABC", plan("direction PA PB PC"))
    second = [replace(each, value=each.value + 60) for each in first.observations]
    with pytest.raises(InputError, match="set number"):
        replace(first, observations=[*first.observations, *second])
    result = adjust(replace(first, observations=[*first.observations, *(replace(each, circle="2") for each in second)]))
    assert result.degrees_of_freedom == 2 and result.places["P"] == pytest.approx([600, 300])


def test_two_solutions_close_together_are_still_a_choice():
    places = {"A": 0j, "B": 2000j, "P": 20 + 1000j}
    assert "P" not in approximate_places(network(places, "AB", plan("distance PA PB")))
