"""Short answers to the questions for the defence, in their order. They are model-written."""

from geodesy_core.text.language import N_

ANSWERS: tuple[str, ...] = (
    N_(
        "The normal matrix depends only on the shape of the network and on the assumed errors of the "
        "observations. It cannot foresee blunders, systematic errors such as refraction, or errors of the known "
        "stations."
    ),
    N_(
        "An angle fixes the point across the line of sight and a distance along it, so each is strong where the "
        "other is weak. Halving the error takes four times as many rounds."
    ),
    N_(
        "A sum or difference of two angles has twice the variance of one, and so half the weight. Six angles are "
        "measured and three are needed, which leaves three redundant ones."
    ),
    N_(
        "Both distances fix the mark along the same line. A shift across it hardly changes them, so an error of "
        "millimetres in a distance becomes decimetres in the position. The angle fixes that shift."
    ),
    N_(
        "The ground network, because shares go as the squares of the errors and its errors are larger. A value of"
        " 3 means that the residuals are three times what was expected: there is a blunder, or the stated errors "
        "are too small."
    ),
)
