"""The slips that can be named, and what a student is told. A hint says what to look at, and never gives the answer."""

from geodesy_core.text.language import N_

# In order of preference, where two slips give the same value.
HINTS = {
    "misprint": N_("A known wrong formula was used, such as a misprint in the manual."),
    "degrees-for-radians": N_("Degrees went where radians are needed. Convert them with radians(…)."),
    "radians-for-degrees": N_("Radians were taken for degrees. asin, acos and atan give radians: use degrees(…)."),
    "arc-seconds": N_("Arc seconds were mixed with degrees or radians. A degree has 3600 of them, and a radian rho."),
    "quadrant": N_("The angle is in the wrong quadrant, or 180° is missing. Use atan2, and check the signs."),
    "atan2-order": N_("The two parts of atan2 are swapped. The sine side comes first, unlike in Excel."),
    "kilometres": N_("Kilometres and metres are mixed."),
    "zone-prefix": N_("An ordinate still holds the zone number or the 500 km."),
    "swapped-axes": N_("x and y are swapped. Here x is north and y is east."),
    "sin-for-cos": N_("A sine and a cosine are mixed up."),
    "sign": N_("A sign is flipped."),
    "wrong-line": N_("A column is off by one line. The first line is [0], and sum_above leaves out the line itself."),
    "power": N_("Check the power or the root here: one is missing, extra or different."),
    "brackets": N_("Check the brackets here: they change the order of the steps."),
    "inverted": N_("Something here is upside down: check what is divided by what."),
    "packed-angle": N_("An angle written as D.MMSS was read as decimal degrees. Write dms(47, 18, 39.5)."),
    "rounding": N_("A value was rounded too early. Keep all the digits that the sheet shows."),
    "other-variant": N_("This value belongs to another variant's givens, or to the worked example."),
    "wrong-name": N_("Check this name against the formula: another one belongs here."),
    "dropped-term": N_("A term of the formula is missing."),
    "wrong-number": N_("Check this number's digits."),
    "operator": N_("Check the sign of the operation here."),
    "extra-term": N_("This piece does not belong in the formula."),
    "restated": N_("A control must be computed by its own route. Restating what it checks proves nothing."),
    "caret": N_("In Python ^ is not a power. Write x**2."),
    "decimal-comma": N_("Python needs a decimal point: write 0.5, not 0,5."),
}

SHADES = {
    "in-radians": ("radians-for-degrees", N_("{name} is in radians already, and needs no radians(…).")),
    "in-degrees": ("degrees-for-radians", N_("{name} needs no degrees(…) here.")),
    "whole-turn": (
        "quadrant",
        N_("This is off by a whole turn, which spoils the rows below. Bring it within one turn, with MOD(…; 360)."),
    ),
    "length-units": (
        "dropped-term",
        N_("Check the units here: a factor of 1000, or of a million, is missing or extra."),
    ),
    "arc-minutes": ("arc-seconds", N_("Minutes of arc were mixed with degrees or seconds. A degree has 60 of them.")),
    "letter-case": ("wrong-name", N_("Check this name's capitals: small and capital letters are different rows here.")),
    "line-range": ("wrong-line", N_("Check which lines are taken. [0:3] takes the first three: the end is left out.")),
    "other-line": ("wrong-line", N_("Check which lines of the column are taken. The first line is [0].")),
    "function": ("wrong-name", N_("Check this function against the formula.")),
    "factor-of-two": ("dropped-term", N_("A factor or a step of the formula is missing here.")),
    "dropped-factor": ("dropped-term", N_("A factor or a step of the formula is missing here.")),
}
"""Narrower kinds of some slips, each with its slip and a hint that says more."""


def slip_of(kind: str) -> tuple[str, str]:
    """The slip and the English hint, for a slip or a narrower kind."""
    return SHADES.get(kind) or (kind, HINTS[kind])
