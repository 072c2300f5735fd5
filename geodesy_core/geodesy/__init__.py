"""Pure maths: the ellipsoid, projections, datums, terrain and least squares."""
