"""An adjusted network in tables, in plain data, and in warnings."""

from collections.abc import Iterator
from typing import Any

from geodesy_core.geodesy.adjustment import Adjustment, Observation
from geodesy_core.geodesy.adjustment.network import listed
from geodesy_core.sheet.model import plain
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.text.angles import format_angle, wrap
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

LISTED_SUSPECTS = 5


def points(result: Adjustment) -> Iterator[dict[str, Any]]:
    """The fixed points, then the new ones with their accuracy."""
    network = result.network
    axes = ("H",) if network.dimension == 1 else ("x", "y")
    for name in (*network.fixed, *network.new):
        point = {"name": name, "fixed": name in network.fixed} | dict(zip(axes, result.places[name], strict=True))
        if name not in network.fixed:
            point |= {f"sd_{axis}_mm": sd for axis, sd in zip(axes, result.deviations(name), strict=True)}
            if network.dimension == 2:
                point |= dict(zip(("major_mm", "minor_mm", "major_bearing"), result.ellipse(name), strict=True))
        yield plain(point)


def _adjusted(observation: Observation, residual: float) -> Any:
    if observation.kind.angular:
        return wrap(observation.value + residual / 3600)
    return observation.value + residual / 1000


def _observations(result: Adjustment) -> Iterator[tuple[Observation, float, float, float]]:
    return zip(
        result.network.observations, result.residuals, result.redundancies.clip(0), result.standardised, strict=True
    )


def as_json(result: Adjustment) -> dict[str, Any]:
    suspects = set(result.suspects)
    observations = [
        {
            "type": each.kind.value,
            "at": each.at,
            "from": each.back or None,
            "to": each.to,
            "measured": each.value,
            "adjusted": _adjusted(each, residual),
            "sigma": each.sigma,
            "residual": residual,
            "redundancy": redundancy,
            "standardised": standardised,
            "suspect": each in suspects,
        }
        for each, residual, redundancy, standardised in _observations(result)
    ]
    return {
        "points": list(points(result)),
        "observations": plain(observations),
        **({"datum": list(result.network.datum)} if result.network.datum else {}),
        "degrees_of_freedom": result.degrees_of_freedom,
        "unit_weight_error": plain(result.unit_weight_error),
        "within_tolerance": result.within_tolerance,
    }


def tables(result: Adjustment) -> list[Table]:
    return [_points_table(result), _observations_table(result), _summary_table(result)]


def _number(value: float, digits: int, *, signed: bool = False) -> Cell:
    return Cell(format_number(value, digits, signed=signed), "number")


def _points_table(result: Adjustment) -> Table:
    m, mm = _("m"), _("mm")
    columns = {
        "x": (f"x, {m}", 4),
        "y": (f"y, {m}", 4),
        "H": (f"H, {m}", 4),
        "sd_x_mm": (f"m_x, {mm}", 1),
        "sd_y_mm": (f"m_y, {mm}", 1),
        "sd_H_mm": (f"m_H, {mm}", 1),
        "major_mm": (f"A, {mm}", 1),
        "minor_mm": (f"B, {mm}", 1),
        "major_bearing": ("φ, °", 0),
    }
    every, datum = list(points(result)), set(result.network.datum)
    keys = [key for key in columns if key in every[-1]]
    body = [
        [
            Cell(point["name"]),
            *(_number(point[key], columns[key][1]) if key in point else Cell() for key in keys),
            Cell(_("fixed") if point["fixed"] else _("datum") if point["name"] in datum else "", tone="muted"),
        ]
        for point in every
    ]
    title = _("Adjusted points of the free network") if result.network.datum else _("Adjusted points")
    return Table(title, [Cell(_("Point")), *(Cell(columns[key][0], "symbol") for key in keys), Cell()], body)


def _observations_table(result: Adjustment) -> Table:
    suspects = set(result.suspects)
    body = []
    for each, residual, redundancy, standardised in _observations(result):
        show, digits = (format_angle, 2) if each.kind.angular else (format_number, 4)
        body.append(
            [
                Cell(str(each)),
                *(Cell(show(value, digits), "number") for value in (each.value, _adjusted(each, residual))),
                _number(each.sigma, 2),
                _number(residual, 2, signed=True),
                Cell("″" if each.kind.angular else _("mm"), tone="muted"),
                _number(redundancy, 2),
                _number(standardised, 2, signed=True),
                Cell("✗ " + _("suspect") if each in suspects else "", tone="bad"),
            ]
        )
    header = [
        Cell(),
        Cell(_("Measured"), "number"),
        Cell(_("Adjusted"), "number"),
        *(Cell(symbol, "symbol") for symbol in ("σ", "v", "", "r", "w", "")),
    ]
    return Table(_("Observations, with residuals v, redundancy numbers r and standardised residuals w"), header, body)


def _summary_table(result: Adjustment) -> Table:
    largest = max((abs(w) for w in result.standardised if abs(w) >= 0), default=float("nan"))
    body = [
        [Cell(_("Degrees of freedom")), _number(result.degrees_of_freedom, 0), Cell()],
        [Cell(_("Unit-weight error")), _number(result.unit_weight_error, 2), _number(result.unit_weight_limit, 2)],
        [Cell(_("Largest standardised residual")), _number(largest, 2), _number(result.standardised_limit, 2)],
    ]
    return Table(_("Controls"), [Cell(), Cell(_("Value"), "number"), Cell(_("Limit"), "number")], body)


def warnings(result: Adjustment) -> Iterator[str]:
    if unused := [name for name in result.network.fixed if not result.network.neighbours[name]]:
        yield _("No observation uses these fixed points: {points}. Check their names.").format(points=listed(unused))
    if not result.degrees_of_freedom:
        yield _("No observation is checked by another. The accuracy shown rests on the stated standard deviations.")
    if result.unit_weight_error > result.unit_weight_limit:
        text = _(
            "The observations disagree {ratio} times more than their standard deviations say. "
            "Either these are too small, or there is a blunder."
        )
        yield text.format(ratio=format_number(result.unit_weight_error, 1))
    if suspects := result.suspects:
        names = [*map(str, suspects[:LISTED_SUSPECTS]), *["…"] * (len(suspects) > LISTED_SUSPECTS)]
        text = (
            _("The likeliest blunder: {observations}.")
            if len(suspects) == 1
            else _("A blunder may be in any of these, which the network cannot tell apart: {observations}.")
        )
        yield text.format(observations="; ".join(names))
