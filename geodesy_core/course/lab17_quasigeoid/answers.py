"""Short answers to the questions for the defence, in their order. They are model-written."""

from geodesy_core.text.language import N_

ANSWERS: tuple[str, ...] = (
    N_(
        "The anomaly over it is positive, and the quasigeoid rises towards it. The plumb bob is pulled east, so "
        "the zenith leans west and η is negative."
    ),
    N_(
        "Both functions grow fast towards the point, so near anomalies must be known in detail. For the height, "
        "the growing area of the rings makes up for the fall of Stokes's function, so ζ needs the far zones more."
    ),
    N_(
        "The full values have bumps from nearby masses, which a plane through three stations misses. The gravity "
        "survey accounts for them. What remains comes from distant masses and changes almost linearly."
    ),
    N_(
        "It assumes that the deflection changes linearly between the stations. Over some 100 km that is typically"
        " wrong by 0.4 m in the rise. Gravity supplies the nonlinear part and leaves about 6 cm, so the stations "
        "may be further apart."
    ),
    N_(
        "A track gives only the slope along itself: one equation for two unknowns. An error common to the whole "
        "track spoils the geoid's height, but cancels in the difference, so the deflection stays right."
    ),
)
