"""A traverse file: station, angle, distance, x, y, in travel order."""

import csv
import io
from collections.abc import Sequence

from geodesy_core.geodesy.traverse import Traverse
from geodesy_core.survey.headers import POINT_NAMES, X_NAMES, Y_NAMES, Field
from geodesy_core.survey.sources import Source
from geodesy_core.survey.tables import Record, read_records
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

FIELDS = (
    Field("station", f"{POINT_NAMES}, № точки, номер точки, № пункта, № пункту, № вершины, № вершини"),
    Field(
        "angle",
        "measured angle, horizontal angle, beta, β, угол, углы, измеренный угол, измеренные углы, горизонтальный угол,"
        " кут, кути, виміряний кут, виміряні кути, горизонтальний кут",
        angle=True,
    ),
    Field(
        "distance",
        "horizontal distance, length, side, dist, горизонтальное проложение, проложение, расстояние, длина, длина линии,"
        " сторона, горизонтальне прокладання, горизонтальне прокладення, відстань, віддаль, довжина, довжина лінії, s, d",
    ),
    Field("x", X_NAMES),
    Field("y", Y_NAMES),
)
SHORTEST_SIDE, LONGEST_SIDE, FARTHEST_POINT = 0.001, 1e6, 1e9


def read_traverse(source: Source, *, packed: bool = False) -> Traverse:
    """With one known point the traverse is closed. With its first and last known it is connecting."""
    records = read_records(source, FIELDS)
    backsight = records.pop(0) if _is_sight(records[0], records[1:2]) else None
    if not backsight and _only_closes(records):
        records.pop()
    foresight = records.pop() if records and _is_sight(records[-1], ()) else None
    known = {place: _point(it) for place, it in enumerate(records) if it.has("x") or it.has("y")}
    closed, count = len(known) < 2, len(records)
    if count < (3 if closed else 2):
        text = _("{file} has too few stations: {count}. A closed traverse needs 3, and a connecting one 2.")
        raise InputError(text.format(file=source.name, count=count))
    stations = _names(records, loop=not closed and known.get(0) == known.get(count - 1))
    angles = [_angle(record, packed) for record in records]
    if not known:
        raise InputError(_("{file} has no known point. Fill in x and y of a station.").format(file=source.name))
    if closed:
        _check_closed(records, backsight or foresight)
    else:
        _check_connecting(records, sorted(known), foresight)
    return Traverse(
        stations,
        angles,
        [_side(record) for record in (records if closed else records[:-1])],
        known,
        _sight(backsight, known.get(0)),
        _sight(foresight, known.get(count - 1)),
    )


def _is_sight(record: Record, following: Sequence[Record]) -> bool:
    """Coordinates alone. A backsight may also give its distance to the known station that follows it."""
    unmeasured = not record.has("distance") or any(it.has("x") for it in following)
    return (record.has("x") or record.has("y")) and not record.has("angle") and unmeasured


def _only_closes(records: Sequence[Record]) -> bool:
    """The last row repeats a polygon's first station and adds nothing, as in a coordinate sheet."""
    first, last = records[0], records[-1]
    if len(records) < 3 or first.text("station") != last.text("station") or not records[-2].has("distance"):
        return False
    agrees = not last.has("x") or (first.has("x") and _point(first) == _point(last))
    return agrees and not last.has("angle") and not last.has("distance")


def _names(records: Sequence[Record], loop: bool) -> list[str]:
    """A connecting traverse may end where it began. No other station may come twice."""
    names = [record.text("station") for record in records]
    rows: dict[str, int] = {}
    for name, record in zip(names, records, strict=True):
        if not name:
            raise record.error("station", _("The value is missing."))
        if name in rows and not (loop and record is records[-1] and name == names[0]):
            text = _("The station {name} is repeated: it is also in row {row}.")
            raise record.error("station", text.format(name=quoted(name), row=rows[name]))
        rows[name] = record.row
    return names


def _check_closed(records: Sequence[Record], sight: Record | None) -> None:
    if sight:
        cause = _(
            "With one known station the traverse is closed, and takes no backsight or foresight."
            " To use them, give x and y of the last station too, which may be the first one again."
        )
        raise sight.error("", cause)
    if not records[-1].has("distance"):
        cause = _("The distance back to the first station is missing. With one known station the traverse is closed.")
        raise records[-1].error("distance", cause)


def _check_connecting(records: Sequence[Record], known: Sequence[int], foresight: Record | None) -> None:
    for place in known:
        if 0 < place < len(records) - 1:
            cause = _("Only one station, or else the first and the last, may have coordinates.")
            raise records[place].error("x", cause)
    if records[-1].has("distance") and not foresight:
        cause = _("A connecting traverse ends at this station, so no distance runs from it.")
        raise records[-1].error("distance", cause)


def _sight(record: Record | None, station: complex | None) -> complex | None:
    if record and _point(record) == station:
        raise record.error("x", _("This point coincides with its station, so it gives no direction."))
    return _point(record) if record else None


def _point(record: Record) -> complex:
    x, y = (record.number(key) for key in "xy")
    if max(abs(x), abs(y)) > FARTHEST_POINT:
        key = "x" if abs(x) > abs(y) else "y"
        raise record.error(key, _("{value} is too large for a coordinate.").format(value=quoted(record.text(key))))
    return complex(x, y)


def _angle(record: Record, packed: bool) -> float:
    if (angle := record.angle("angle", packed=packed)) < 0:
        text = _("The angle {value} is negative. It must lie between 0° and 360°.")
        raise record.error("angle", text.format(value=quoted(record.text("angle"))))
    return angle


def _side(record: Record) -> float:
    if not SHORTEST_SIDE <= (side := record.number("distance")) <= LONGEST_SIDE:
        text = _("The distance is {value}. A side cannot have zero length: it must be from 1 mm to 1000 km.")
        raise record.error("distance", text.format(value=quoted(record.text("distance"))))
    return side


def traverse_text(traverse: Traverse) -> str:
    """The traverse as a plain file that reads back the same."""

    def coordinates(point: complex | None) -> list[object]:
        return ["", ""] if point is None else [point.real, point.imag]

    lines = [
        [name, f"{angle:.11f}".rstrip("0").rstrip("."), side, *coordinates(traverse.known.get(place))]
        for place, (name, angle, side) in enumerate(
            zip(traverse.stations, traverse.angles, [*traverse.sides, ""], strict=False)
        )
    ]
    before, after = (
        [] if sight is None else [["", "", "", *coordinates(sight)]]
        for sight in (traverse.backsight, traverse.foresight)
    )
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([[it.key for it in FIELDS], *before, *lines, *after])
    return text.getvalue()
