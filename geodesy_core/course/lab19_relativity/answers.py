"""Short answers to the questions for the defence, in their order. They are model-written."""

from geodesy_core.text.language import N_

ANSWERS: tuple[str, ...] = (
    N_(
        "The rate depends on the whole potential of gravity, which is the same all over the geoid: the greater "
        "speed is offset by the weaker attraction. One centimetre changes the rate by about one part in 10¹⁸."
    ),
    N_(
        "Multiply by the speed of light: a microsecond is 300 m, so the gain is kilometres a day, and the "
        "periodic term is metres. The gain is a constant rate. The periodic term changes round the orbit, so no "
        "fixed frequency removes it."
    ),
    N_(
        "The station moves east, so the path from a satellite in the east is shortened, and from one in the west "
        "lengthened. That is metres, and matters even to a phone. Shapiro's delay is about a centimetre, and "
        "matters to a laser, which ranges to millimetres."
    ),
    N_(
        "Events that are simultaneous in one frame are not so in another that moves against it. Here the gap is "
        "about a microsecond, which light crosses in some hundreds of metres: far more than the error of a base "
        "found from quasars."
    ),
    N_(
        "The Earth's mass advances the perigee, its spin drags the node, and its motion through the Sun's field "
        "gives de Sitter's precession. Without spin the first and the last remain. The last does not depend on "
        "the orbit."
    ),
)
