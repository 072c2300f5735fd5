// What the ruler, the protractor and the planimeter make of points, which are [north, east] in millimetres.

export const distance = (from, to) => Math.hypot(to[0] - from[0], to[1] - from[1]);

export const bearing = (from, to) => ((Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI + 360) % 360;

export function chainage(points) {
  let sum = 0;
  return points.map((point, at) => (sum += at ? distance(points[at - 1], point) : 0));
}

export function area(points) {
  const terms = points.map(([north], at) => north * (points[(at + 1) % points.length][1] - points.at(at - 1)[1]));
  return Math.abs(terms.reduce((sum, term) => sum + term, 0)) / 2;
}

export const written = (value, mark, digits = 1) => value.toFixed(digits).replace(".", mark);

export const filled = (text, values) => text.replace(/\{(\w+)\}/g, (_whole, name) => values[name]);
