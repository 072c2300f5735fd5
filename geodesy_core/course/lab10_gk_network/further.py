"""Two more tasks on the finished network: a start from two known points, and a local grid."""

from geodesy_core.sheet.model import Given, Row, Section
from geodesy_core.sheet.units import AZIMUTH, LATITUDE, LONGITUDE, METRES, SECONDS
from geodesy_core.text.language import N_

GIVENS = (
    Given("B_far", "B_B", N_("Latitude of point B"), LATITUDE, 4, low=-84, high=84),
    Given("L_far", "L_B", N_("Longitude of point B"), LONGITUDE, 4),
    Given("p0", "p_0", N_("Local abscissa of A"), METRES, 3),
    Given("q0", "q_0", N_("Local ordinate of A"), METRES, 3),
    Given("theta", "θ", N_("Grid bearing of the local axis"), AZIMUTH, 0, low=0, high=360),
    Given("pE", "p_E", N_("Local abscissa of E"), METRES, 3),
    Given("qE", "q_E", N_("Local ordinate of E"), METRES, 3),
)

_COS, _SIN = "cos(radians(theta))", "sin(radians(theta))"

# fmt: off
SECTIONS = (
    Section("two_points", N_("A start from two known points"), (
        Row("x_far", "x_{B,g}", N_("Abscissa of B, from its latitude and longitude"), METRES, 3,
            "to_x(B_far, L_far - L0)"),
        Row("y_far", "y_{B,g}", N_("Ordinate of B, from its latitude and longitude"), METRES, 3,
            "to_y(B_far, L_far - L0)"),
        Row("d_two", "d_g", N_("Base, from the coordinates"), METRES, 3, "hypot(x_far - x, y_far - y)"),
        Row("alpha_two", "α_g", N_("Its grid bearing, from the coordinates"), AZIMUTH, 2,
            "degrees(atan2(y_far - y, x_far - x))"),
        Row("d_gap", "w_d", N_("Difference from the reduced base"), METRES.with_sign, 3, "d_two - d_AB", control=()),
        Row("alpha_gap", "w_α", N_("Difference from the reduced bearing"), SECONDS.with_sign, 2,
            "(alpha_two - alpha_AB) * 3600", control=()),
    ), "my_two_points", part="further", added=True),
    Section("local", N_("A local grid"), (
        Row("p", "p", N_("Local abscissa"), METRES, 3, f"p0 + (xs - x) * {_COS} + (ys - y) * {_SIN}", over="points"),
        Row("q", "q", N_("Local ordinate"), METRES, 3, f"q0 - (xs - x) * {_SIN} + (ys - y) * {_COS}", over="points"),
        Row("d_local", "d_l", N_("Control: the base, from local coordinates"), METRES, 3,
            "hypot(p[1] - p[0], q[1] - q[0])", control=("p", "q")),
        Row("xE", "x_E", N_("Abscissa of E in the zone"), METRES, 3, f"x + (pE - p0) * {_COS} - (qE - q0) * {_SIN}"),
        Row("yE", "y_E", N_("Ordinate of E in the zone"), METRES, 3, f"y + (pE - p0) * {_SIN} + (qE - q0) * {_COS}"),
    ), "my_local_grid", part="further", added=True),
)
# fmt: on
