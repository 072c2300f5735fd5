"""Labs 1-7: model-written answers, each under the checksum of its question."""

from geodesy_core.text.language import N_

ANSWERS = {
    # Lab 1. The direct geodetic problem
    "defaac1b": N_(
        "The direct and inverse problems, the solving of triangles, and projection onto a plane. The Earth is "
        "flattened by 1/298, so a sphere errs by up to some metres in a kilometre."
    ),
    "fdf675e4": N_(
        "The curve cut by a plane that holds the normal. The prime vertical has the largest radius, N, and the "
        "meridian the smallest, M."
    ),
    "86b24ade": N_(
        "It is the shortest line on the surface, and its principal normal is everywhere the surface's normal. Set "
        "it out in short legs, turning exactly 180° at each station."
    ),
    "844035d7": N_(
        "Meridians are not parallel, so the line crosses each at another angle. The difference is their "
        "convergence, roughly ΔL · sin B."
    ),
    # Lab 2. The inverse geodetic problem
    "1b73542d": N_(
        "Move the point parallel to the polar axis onto the circle of radius a. The angle of that radius with the "
        "equator is u, and tan u = √(1 − e²) · tan B."
    ),
    "c564de82": N_(
        "They are counted from the ellipsoid's centre: X, Y, Z, or the radius vector with its latitude and "
        "longitude. The geodetic latitude is the largest, then the reduced, then the geocentric."
    ),
    "b63ebc0f": N_(
        "Along a geodesic, cos u · sin A is constant. At the vertex A = 90°, so there cos u equals the size of cos "
        "u₁ · sin A₁. If the vertex is not between the ends, the highest point is an end."
    ),
    "e344e991": N_(
        "The longitude on the sphere differs from that on the ellipsoid by a term that needs the azimuth and the "
        "arc. The direct problem starts from those; in the inverse one they are the unknowns."
    ),
    # Lab 3. Gauss-Krüger coordinates from latitude and longitude
    "b2b790d8": N_(
        "On a plane, lengths, bearings and areas follow from simple formulas in metres, and plans are plane too. A "
        "degree of longitude has another length at each latitude."
    ),
    "edbafb20": N_(
        "It keeps angles, since at a point the scale is the same in all directions. It distorts lengths and areas. "
        "A very small circle stays a circle, of another size."
    ),
    "497f67c0": N_(
        "It is conformal, in zones of 6° or 3°. The central meridian, true in length, is the x axis, and the "
        "equator is the y axis. Other meridians curve towards the central one, and parallels towards the pole."
    ),
    "aa19c14d": N_(
        "A parallel is drawn as a curve that bends towards the pole on both sides of the central meridian. So x "
        "grows with the square of the distance from that meridian."
    ),
    # Lab 4. Latitude and longitude from Gauss-Krüger coordinates
    "1d72cb05": N_(
        "The projection is conformal. The central meridian is a straight line, the x axis, and keeps its length. "
        "The origin is where it meets the equator."
    ),
    "7cb10e4b": N_(
        "It is the latitude of the point on the central meridian that has the same x. Parallels bend towards the "
        "pole, so the point's own parallel meets the central meridian further south."
    ),
    "7d34576b": N_(
        "The angle between the meridian and grid north, about l · sin B. It is zero on the central meridian and "
        "the equator. In the northern hemisphere it is positive to the east of the central meridian."
    ),
    "15b7f626": N_(
        "Its sides are stretched by the projection's scale. Each direction is corrected from the curved image of "
        "the geodesic to its chord, after which the angles add up to 180°."
    ),
    # Lab 5. From one Gauss-Krüger zone to another
    "8f145caf": N_(
        "When a survey crosses a zone's border, or its control is in another zone or width of zone. In the overlap "
        "points have coordinates in both zones, so that work near the border stays in one."
    ),
    "165ba089": N_(
        "Add 500 000 m, and write the zone's number in front. The 6° zone is the whole part of L/6, plus 1. The 3° "
        "zone is L/3, rounded."
    ),
    "ac404e10": N_(
        "x equals the meridian arc only on the central meridian. Away from it a term in l² is added, and l differs "
        "between the zones."
    ),
    "d7e40be2": N_(
        "It reveals slips in the formulas and the arithmetic of either way. It misses a wrong central meridian or "
        "wrong givens, since both ways use the same ones."
    ),
    "013bd71b": N_(
        "A change of zone keeps B and L, and is pure mathematics, as exact as one likes. A change of datum alters "
        "B and L, by parameters found from measurements, and takes on their errors."
    ),
    "c02e8b23": N_(
        "Through B and L: exact and general, but long. By direct series or tables: quick, but for one pair of "
        "zones and a limited strip. By reducing the measurements anew: suits a whole network, but needs the "
        "measurements."
    ),
    # Lab 6. Reducing a geodesic to the plane
    "e9fd32b0": N_(
        "Its length and azimuth are replaced by the length and grid bearing of the chord between the images of its "
        "ends. After that, plane trigonometry is enough."
    ),
    "b489e0a4": N_(
        "The chord on the plane less the geodesic, about s · y²/(2R²). At latitude 50° the edge has y = 215 km, "
        "which gives 0.57 m in 1 km."
    ),
    "bda37b53": N_(
        "The angle between the geodesic's curved image and its chord, proportional to Δx · y. It is nearly zero "
        "for lines that run east or lie near the central meridian, and largest for long lines that run north at "
        "the zone's edge."
    ),
    "8c5a44dd": N_(
        "An azimuth runs from the meridian to the geodesic, and a grid bearing from grid north to the chord. The "
        "convergence γ, up to 2° or 3°, matters. On short sides δ is a fraction of a second."
    ),
    # Lab 7. Small triangles by Legendre's theorem
    "ec417f0c": N_(
        "To find all its sides and angles. Three elements must be known, at least one of them a side. In "
        "triangulation one has a side and all three angles."
    ),
    "e7de33cb": N_(
        "Over sides of up to about 200 km the ellipsoid's curvature hardly changes, and the difference is far "
        "below the errors of measurement. The radius is √(MN) at the triangle's mean latitude."
    ),
    "6275010d": N_(
        "A small spherical triangle has the sides of a plane one whose angles are each less by a third of the "
        "excess. Additaments keep the angles instead, and shorten each side by s³/(6R²)."
    ),
    "1618cc02": N_(
        "Each angle loses w/3 and ε/3, and w + ε is the measured sum less 180°, whatever ε is. The excess is "
        "needed to find the misclosure w, which judges the measurements, and the spherical angles."
    ),
}
