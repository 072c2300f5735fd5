"""The rows of a coordinate sheet, written once for the lab's polygon, its diagonal and users' own traverses."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from geodesy_core.geodesy.traverse import share_by_length, share_equally
from geodesy_core.sheet.model import Given, Misprint, Row, Values
from geodesy_core.sheet.units import AZIMUTH, DEGREES, HECTARES, METRES, MINUTES, PLAIN, SECONDS, SQUARE_METRES, Unit
from geodesy_core.text.language import N_, _
from geodesy_core.text.numbers import format_number, format_short

INPUTS = (
    *("station", "side", "beta", "S", "angle_limit", "T_min"),
    *("alpha_start", "alpha_end", "x_start", "y_start", "x_end", "y_end"),
)
"""What the rows start from. In a closed traverse `alpha_start` is the first side's bearing, and there is no end."""

TO_THE_CENTIMETRE = 0.006
"""A tolerance that passes a value left unrounded, and fails one that is a centimetre off."""


@dataclass(frozen=True)
class Scheme:
    closed: bool
    left: bool = False
    """The angles lie to the left of the direction of travel."""
    turns: int = -1
    """A closed traverse's angles sum to 180°n and this many full turns: −1 inside, 1 outside."""
    seconds: bool = False
    """Angles are kept to 0.1″ instead of 0.1′."""
    digits: int = 2
    """The decimals of a metre that are kept."""
    mark: str = ""
    """A subscript for keys and symbols, where one sheet holds two traverses."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """The sheet's own keys for some of the inputs."""
    oriented: bool = True
    """The angles run from one known bearing to another. If not, they cannot be adjusted, and `alpha` is an input."""
    hanging: bool = False
    """It ends on no known point, so that the increments cannot be adjusted."""

    def key(self, name: str) -> str:
        return self.aliases.get(name, f"{name}_{self.mark}" if self.mark else name)

    def own(self, values: Values) -> dict[str, Any]:
        """This traverse's values, under their plain names."""
        names = (*INPUTS, "alpha", *(row.key for row in self._plain_rows))
        return {name: values[self.key(name)] for name in names if self.key(name) in values}

    def angular(self, unit: Unit) -> Unit:
        return unit if self.seconds else unit.in_minutes

    @property
    def small_angle(self) -> Unit:
        """The unit of the angular misclosure and its corrections."""
        return (SECONDS if self.seconds else MINUTES).with_sign

    @property
    def per_degree(self) -> int:
        return 3600 if self.seconds else 60

    @property
    def tools(self) -> dict[str, Callable[..., Any]]:
        return {
            "share_equally": partial(share_equally, step=0.1),
            "share_by_length": partial(share_by_length, step=10.0**-self.digits),
        }

    def rows(self) -> tuple[Row, ...]:
        rows = self._plain_rows
        keys = {name: self.key(name) for name in (*INPUTS, *(row.key for row in rows))}
        return tuple(replace(row.renamed(keys, self._marked(row.symbol)), over=keys.get(row.over, "")) for row in rows)

    def _marked(self, symbol: str) -> str:
        stem, prime, _nothing = symbol.partition("′")
        letter, _low, subscript = stem.partition("_")
        subscripts = ",".join(filter(None, (subscript, self.mark)))
        return f"{letter}_{{{subscripts}}}{prime}" if self.mark else symbol

    @cached_property
    def _plain_rows(self) -> list[Row]:
        angular = [*self._theoretical_sum(), *self._angles()] if self.oriented else []
        if not self.hanging:
            return [*angular, *self._coordinates()]
        dx, dy, *_adjustment, x, y = self._coordinates()
        return [dx, dy, *(replace(it, formula=f"{it.key}_start + column(0, cumsum(d{it.key}))") for it in (x, y))]

    # fmt: off
    def _theoretical_sum(self) -> list[Row]:
        theory = partial(Row, "beta_theory", "Σ_t", N_("Theoretical sum of the angles"), self.angular(DEGREES), 1)
        if self.closed:
            return [theory(f"180 * (len(beta) {'-' if self.turns < 0 else '+'} {2 * abs(self.turns)})")]
        turn = "alpha_end - alpha_start" if self.left else "alpha_start - alpha_end"
        return [
            Row("beta_nominal", "Σ_0", N_("Theoretical sum, apart from whole turns"), self.angular(DEGREES), 1,
                f"{turn} + 180 * len(beta)"),
            theory("beta_nominal + 360 * round((sum(beta) - beta_nominal) / 360)"),
        ]

    def _angles(self) -> list[Row]:
        carried = "sum_above({})" if self.closed else "cumsum({})"
        angle = "following(beta_adj)" if self.closed else "beta_adj[:-1]"
        right, left = (f"alpha_start + {carried.format(turn)}" for turn in (f"180 - {angle}", f"{angle} - 180"))
        mirrored = Misprint(right if self.left else left, N_("This is the rule for angles on the other side."))
        return [
            Row("f_beta", "f_β", N_("Angular misclosure"), self.small_angle, 1,
                f"(sum(beta) - beta_theory) * {self.per_degree}", tolerance=0.06, result=True),
            Row("v_beta", "v_β", N_("Corrections to the angles"), self.small_angle, 1,
                "share_equally(-f_beta, beta, S)", over="station", accept=self._equal_shares),
            Row("beta_adj", "β′", N_("Adjusted angles"), self.angular(DEGREES), 1,
                f"beta + v_beta / {self.per_degree}", over="station", tolerance=0.06 / self.per_degree),
            Row("alpha", "α", N_("Bearings of the sides"), self.angular(AZIMUTH), 1,
                left if self.left else right, over="side", tolerance=0.06 / self.per_degree, misprints=(mirrored,)),
        ]

    def _coordinates(self) -> list[Row]:
        def length(key: str, symbol: str, label: str, formula: str, **options: Any) -> Row:
            return Row(key, symbol, label, METRES.with_sign, self.digits, formula, tolerance=TO_THE_CENTIMETRE, **options)

        span = "" if self.closed else " - ({0}_end - {0}_start)"
        travelled = "sum_above({})" if self.closed else "column(0, cumsum({}))"
        return [
            length("dx", "Δx", N_("Increments of x"), f"round(S * cos(radians(alpha)), {self.digits})", over="side"),
            length("dy", "Δy", N_("Increments of y"), f"round(S * sin(radians(alpha)), {self.digits})", over="side"),
            length("fx", "f_x", N_("Misclosure in x"), "sum(dx)" + span.format("x"), result=True),
            length("fy", "f_y", N_("Misclosure in y"), "sum(dy)" + span.format("y"), result=True),
            Row("fs", "f_s", N_("Linear misclosure"), METRES, self.digits, "hypot(fx, fy)"),
            Row("T", "T", N_("Denominator of the relative misclosure"), PLAIN, 0, "sum(S) / fs", tolerance=50),
            length("vx", "v_x", N_("Corrections to the increments of x"), "share_by_length(-fx, S)", over="side",
                   accept=partial(self._shares_by_length, "fx")),
            length("vy", "v_y", N_("Corrections to the increments of y"), "share_by_length(-fy, S)", over="side",
                   accept=partial(self._shares_by_length, "fy")),
            Row("x", "x", N_("x of the stations"), METRES, self.digits, "x_start + " + travelled.format("dx + vx"),
                over="station", result=True),
            Row("y", "y", N_("y of the stations"), METRES, self.digits, "y_start + " + travelled.format("dy + vy"),
                over="station", result=True),
        ]
    # fmt: on

    def _equal_shares(self, corrections: Any, values: Values) -> str | None:
        unfair = _("The corrections must be equal, or differ by one step.")
        fair = np.ptp(corrections) < 0.15
        return _objection(corrections, values[self.key("f_beta")], 1) or (None if fair else unfair)

    def _shares_by_length(self, name: str, corrections: Any, values: Values) -> str | None:
        """Each may be a step away from its rounded share, which is where a leftover step puts it."""
        misclosure, sides, step = values[self.key(name)], values[self.key("S")], 10.0**-self.digits
        with np.errstate(all="ignore"):
            fair = np.all(abs(corrections + misclosure * sides / np.sum(sides)) <= 1.5 * step)
        unfair = _("The corrections must be in proportion to the sides.")
        return _objection(corrections, misclosure, self.digits) or (None if fair else unfair)


def _objection(corrections: Any, misclosure: float, digits: int) -> str | None:
    step = 10.0**-digits
    with np.errstate(all="ignore"):
        if not abs(np.sum(corrections) + misclosure) <= step * 0.501:
            text = _("Your corrections sum to {sum}, and must sum to the misclosure with the opposite sign.")
            advice = _("If rounding leaves steps over, type the corrections and place those steps by hand.")
            return f"{text.format(sum=format_number(np.sum(corrections), digits, signed=True))} {advice}"
        if not np.all(abs(corrections / step - np.round(corrections / step)) < 1e-3):
            return _("The corrections must be rounded to steps of {step}.").format(step=format_short(step))
    return None


# fmt: off
ANGLE_LIMIT = Given("angle_limit", "k", N_("Polygon: allowed angular misclosure over √n"), MINUTES, 1, low=0.01, high=60)
RELATIVE_LIMIT = Given("T_min", "T_0", N_("Polygon: least denominator"), PLAIN, 0, low=10, high=1e6)
AREA = (
    Row("x_gap", "δx", N_("Previous x minus next x"), METRES.with_sign, 2, "preceding(x) - following(x)", over="station"),
    Row("y_gap", "δy", N_("Next y minus previous y"), METRES.with_sign, 2, "following(y) - preceding(y)", over="station"),
    Row("double_by_x", "2P_x", N_("Twice the area, from x"), SQUARE_METRES, 2, "sum(x * y_gap)", tolerance=1),
    Row("double_by_y", "2P_y", N_("Twice the area, from y"), SQUARE_METRES, 2, "sum(y * x_gap)", tolerance=1, control=()),
    Row("area", "P", N_("Area"), HECTARES, 2, "abs(double_by_x) / 20000", tolerance=0.01, result=True),
)
# fmt: on
