"""Labs 8-14: model-written answers, each under the checksum of its question."""

from geodesy_core.text.language import N_

ANSWERS = {
    # Lab 8. A theodolite survey
    "d52247d9": N_(
        "The second half-set, on the other face, checks the first. The mean is free of collimation error, the tilt "
        "of the horizontal axis and the circle's eccentricity, but not of bad levelling or centring."
    ),
    "7ff568a3": N_(
        "The angles' errors are random and independent, so they partly cancel. Their variances add up, and the "
        "error of the sum is m · √n."
    ),
    "f76c6d50": N_(
        "A correction should go where the error is likely. All angles are measured equally well, while a longer "
        "side gathers more error."
    ),
    "6ba3f28d": N_(
        "Wrong starting coordinates, a wrong starting bearing or tie angle, and a tape that is wrong in scale. "
        "They shift, turn or stretch the polygon, and it still closes."
    ),
    "1f641500": N_(
        "Perpendiculars for detail close to a side. Polar shots for open ground round a station. Intersection for "
        "points that can be seen but not reached."
    ),
    # Lab 9. Work with a topographic map
    "b0f10920": N_(
        "The length on the ground that 0.1 mm on the map stands for. A detail of 0.5 m needs 1:5000 or larger."
    ),
    "d3f6e315": N_(
        "The magnetic azimuth, because the declination drifts. With γ above zero the map lies east of the central "
        "meridian, and with γ below zero, west."
    ),
    "0b751214": N_(
        "Slope ticks point downhill, and the tops of the contour figures uphill. On a ridge the contours bulge "
        "towards lower ground, and in a valley towards higher ground."
    ),
    "17bfaded": N_(
        "The slope, and the rise above the lower contour, both change by the share 0.5/d₂. For 6 mm that is 8%: "
        "much for a slope, but under a tenth of the contour interval in height."
    ),
    "3d43c647": N_(
        "Water runs at right angles to the contours, and none crosses a divide, so the divide runs the same way. A "
        "dam further downstream has a larger catchment, which holds the old one."
    ),
    # Lab 10. A triangulation on the Gauss-Krüger plane
    "39f6b7b5": N_(
        "It keeps the angles between the curved images of the sides. We compute with their chords, so each "
        "direction needs the small angle from curve to chord."
    ),
    "485c8a91": N_(
        "The angles add up to 180° + ε on the ellipsoid, and to 180° between the chords. It catches a wrong sign "
        "or value in one correction. It misses errors in the measured angles, and a shift of all the ordinates "
        "alike."
    ),
    "acbcb5dc": N_(
        "By a few thousandths of a second, and by less than a millimetre, for a side of 20 km at 100 km from the "
        "central meridian. That is why rough coordinates are enough."
    ),
    "7f6e3cac": N_(
        "Zone 7 has its central meridian at 3° · 7 = 21° east. y = 490 891.297 − 500 000 = −9108.703 m, so the "
        "point lies to the west."
    ),
    "f1efc84a": N_(
        "So that work across a border can be done in one zone. At the edge of a 6° zone in middle latitudes, "
        "lengths are stretched by about 1/1800 and areas by twice that, which is more than a cadastre allows."
    ),
    # Lab 11. The ellipsoid and map sheets
    "451c7daf": N_(
        "At the equator and the poles. Elsewhere the geodetic one is the largest, since on a flattened ellipsoid "
        "the normal is steeper than the line to the centre."
    ),
    "781a0e47": N_(
        "A degree is the arc over which the normal turns by 1°, so it depends on the curvature and not on the "
        "distance from the centre. The meridian is flattest at the poles, where M is largest."
    ),
    "e1a385ff": N_(
        "The parallel's arc is not, except on the equator: the geodesic bows towards the pole. The meridian is a "
        "geodesic, so its arc is."
    ),
    "f899449d": N_(
        "Sheets run 12 to a row, so those round n are n ± 1, n ± 11, n ± 12 and n ± 13; at an edge they belong to "
        "the next million sheet. The three sheets of each row have equal areas."
    ),
    # Lab 12. Datums and coordinates in space
    "cff9ff69": N_(
        "They are measured from the ellipsoid, and the other datum's ellipsoid has another centre, other axes and "
        "another size."
    ),
    "8a6f43bf": N_(
        "The same shifts and scale, and the three rotations with their signs reversed. Transform a point known in "
        "both datums: wrong signs miss it by up to 60 m for each second of rotation."
    ),
    "f391d6c0": N_(
        "Over a small area a rotation about the Earth's centre looks like a shift, so their errors cancel there. "
        "Far away they no longer cancel, and the parameters should not be used."
    ),
    "43aabb64": N_(
        "Two points give six equations for seven unknowns. With any number on one line, the rotation about that "
        "line moves none of them, and cannot be found."
    ),
    "3dd23015": N_(
        "Compare the point with the area that the set is published for. An old network is distorted by metres, and "
        "each set is the best fit to its own region and common points, within its stated accuracy."
    ),
    # Lab 13. Least-squares adjustment
    "7ec9baaf": N_(
        "The weighted mean uses only some of the lines that bear on the junction. The adjustment uses all of them, "
        "with the other junctions, and is the one to trust."
    ),
    "89996a7e": N_(
        "The coordinates stay, since only the ratios of weights matter. μ grows 10 times and Q shrinks 100 times, "
        "so the ellipse, which goes as μ · √Q, stays too."
    ),
    "2befb9af": N_(
        "Its long axis lies where the measurements hold the point least. A distance holds it along the line, and a "
        "direction across it. So add a distance along the long axis, or a direction from a near point across it."
    ),
    "ac45d05b": N_(
        "Four by parameters, for two new points, and 9 − 4 = 5 by conditions. Observation equations can be written "
        "blindly, one for each measurement, while conditions must be found in the figure."
    ),
    "011d23ed": N_(
        "Usually by some centimetres. At 1:5000, 0.1 mm is 0.5 m, so it would not show, and the simple rule is "
        "enough for such a plan."
    ),
    # Lab 14. Heights, gravity and the plumb line
    "87b6dfe0": N_(
        "Level surfaces are not parallel, so the sum of rises depends on the path; only the sum of g · h closes. "
        "The misclosure is minus the sum of both corrections, which may add up or cancel."
    ),
    "75ba0b73": N_(
        "The south end, by about 0.15 m: normal gravity is less there by some 320 mGal, and the height is C/γ. The "
        "potential is the same all over the lake, so nothing flows."
    ),
    "eb504e17": N_(
        "A normal height divides C by mean normal gravity, which a formula gives. An orthometric one needs the "
        "true mean gravity inside the ground, and so the unknown density of the rock."
    ),
    "66ca68e4": N_(
        "The height anomaly ζ, since the normal height is H − ζ. It comes from a model of the quasigeoid, from "
        "satellite heights on levelled benchmarks, or from astronomical levelling."
    ),
    "6826344b": N_(
        "That for the deflection of the vertical, which reaches a second on steep sights. That for the target's "
        "height is at most 0.1″ for each kilometre, and that for the geodesic is negligible. On a plain none "
        "matters."
    ),
}
