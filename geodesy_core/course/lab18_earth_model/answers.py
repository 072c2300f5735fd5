"""Short answers to the questions for the defence, in their order. They are model-written."""

from geodesy_core.text.language import N_

ANSWERS: tuple[str, ...] = (
    N_(
        "Latitude is the direction of the normal, not of the radius from the centre. Near the pole the meridian "
        "is flatter, so one must go further for the normal to turn by a degree."
    ),
    N_(
        "Astronomical latitudes hold deflections of some seconds, and the flattening rests on a small difference "
        "of two radii. Longer and more numerous arcs average the deflections out. Better still is J2 from "
        "satellite orbits, which sense the whole Earth."
    ),
    N_(
        "The semi-major axis, GM, J2 and the angular velocity. The ellipsoid must be a level surface of its own "
        "attraction and centrifugal force together."
    ),
    N_(
        "The plate carries every mark some 25 mm a year, which soon exceeds the error of the coordinates. "
        "Distances show only the strain: drift and spin move the figure as a rigid body."
    ),
    N_(
        "Those whose velocity is over twice its standard error: the ones in the middle of the line. Levelling "
        "gives only relative motion, so a sinking Rp1 would add the same false uplift to all the others."
    ),
)
