"""Short answers to the questions for the defence, in their order. They are model-written."""

from geodesy_core.text.language import N_

ANSWERS: tuple[str, ...] = (
    N_(
        "An azimuth is counted from the local meridian, and the meridians converge towards the pole. The change "
        "is about the difference of longitudes times the sine of the mean latitude."
    ),
    N_(
        "About the middle of the line the even powers cancel, so only fifth-order terms and small ones with the "
        "eccentricity are left out. But the middle depends on the unknown end, so it must first be approximated."
    ),
    N_(
        "The error goes as the fourth power of the length, so it grows about 16 times. For 1000 km, take the "
        "Runge-Kutta method in steps of some 50 km, each starting where the last one ended."
    ),
    N_(
        "The excess is several seconds, and must be allowed for. The normal section differs from the geodesic by "
        "a few thousandths of a second, far below the error of measurement."
    ),
    N_(
        "It checks the computation only. A base and any two angles make a consistent triangle, so a wrong angle "
        "just moves the new point. To reveal it, the third angle or another side must be measured."
    ),
)
