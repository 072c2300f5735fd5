// The map under the mouse. Points are [north, east] in millimetres, so SVG's x is east and its y is minus north.
/* global Tools, bearing, distance, filled, written */

const DRAG = 4; // pixels that a click may slip by
const GRIP = 7; // pixels within which a point can be picked up
const CLOSEST = 8;

function shape(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

const path = (points) => points.map(([north, east]) => `${east},${-north}`).join(" ");

class Board {
  constructor(model, el) {
    const [south, west, height, width] = model.get("paper");
    el.innerHTML = `<div class="geodesy-map"><div class="paper"><img><output></output></div></div>`;
    const [view, paper, image, readout] = el.querySelectorAll("*");
    const [drawn, band] = [shape("g", {}), shape("polyline", { class: "band" })];
    Object.assign(this, { model, south, west, height, width, view, paper, image, readout, drawn, band });
    Object.assign(this, { pencilled: [], grip: null, anchor: null });
    const overlay = shape("svg", { viewBox: `${west} ${-south - height} ${width} ${height}` });
    overlay.append(drawn, band);
    paper.append(overlay);
    view.style.setProperty("--shape", width / height);
    image.alt = model.get("texts").map;

    overlay.addEventListener("pointerdown", (event) => this.pressed(event));
    overlay.addEventListener("pointermove", (event) => this.moved(event));
    overlay.addEventListener("pointerleave", () => this.hideBand());
    overlay.addEventListener("click", (event) => this.clicked(event));
    view.addEventListener("wheel", (event) => this.wheeled(event), { passive: false });
    model.on("change:image", () => this.load());
    model.on("change:points", () => this.draw());
    model.on("change:kept", () => this.draw());
    model.on("change:zoom", () => this.zoomed());
    this.load();
    this.zoomed();
  }

  get points() {
    return this.model.get("points");
  }

  get pixelsInMm() {
    return this.paper.offsetWidth / this.width;
  }

  change(name, value) {
    this.model.set(name, value);
    this.model.save_changes();
  }

  setPoints(points) {
    this.change("points", points);
    this.hideBand();
  }

  /** Leave the ruler's line on the map, to measure from. */
  pencil() {
    this.pencilled.push(this.points);
    this.setPoints([]);
  }

  /** The ruler first, and then the pencil lines. */
  clear() {
    if (!this.points.length) this.pencilled = [];
    this.setPoints([]);
    this.draw();
  }

  load() {
    if (this.model.get("image")) this.image.src = this.model.get("image");
    this.pencilled = [];
    this.draw();
  }

  draw(points = this.points) {
    const dot = (point) => shape("polyline", { class: "point", points: path([point, point]) });
    const kept = (it) => shape(it.shape, { class: it.fault ? "kept fault" : "kept", points: path(it.points), stroke: it.colour });
    this.drawn.replaceChildren(
      ...this.pencilled.map((line) => shape("polyline", { class: "pencil", points: path(line) })),
      ...this.model.get("kept").map(kept),
      shape("polyline", { class: "ruler", points: path(points) }),
      ...points.map(dot),
    );
  }

  under(event) {
    const box = this.paper.getBoundingClientRect();
    const north = this.south + (this.height * (box.bottom - event.clientY)) / box.height;
    const east = this.west + (this.width * (event.clientX - box.left)) / box.width;
    return [north, east].map((mm) => Math.round(10 * mm) / 10);
  }

  pressed(event) {
    const { scrollLeft: left, scrollTop: top } = this.view;
    const point = this.points.findLastIndex((it) => distance(it, this.under(event)) * this.pixelsInMm < GRIP);
    this.grip = { x: event.clientX, y: event.clientY, left, top, point, dragged: false };
    event.currentTarget.setPointerCapture(event.pointerId);
  }

  /** A drag moves the point that it began on, or else the map. A finger scrolls the map by itself. */
  moved(event) {
    const { grip } = this;
    if (!grip || event.buttons !== 1 || event.pointerType === "touch") return this.stretchBand(this.points.at(-1), event);
    const [right, down] = [event.clientX - grip.x, event.clientY - grip.y];
    grip.dragged ||= Math.hypot(right, down) > DRAG;
    if (!grip.dragged) return;
    if (grip.point < 0) return this.view.scrollTo(grip.left - right, grip.top - down);
    this.draw(this.points.with(grip.point, this.under(event)));
    this.stretchBand(this.points[grip.point - 1], event);
  }

  clicked(event) {
    const { grip, points } = this;
    this.grip = null;
    if (!grip?.dragged) this.setPoints([...points, this.under(event)]);
    else if (grip.point >= 0) this.setPoints(points.with(grip.point, this.under(event)));
  }

  stretchBand(from, event) {
    if (!from) return this.hideBand();
    const { readout, decimal } = this.model.get("texts");
    const [to, box, view] = [this.under(event), this.paper.getBoundingClientRect(), this.view.getBoundingClientRect()];
    this.band.setAttribute("points", path([from, to]));
    this.readout.textContent = filled(readout, { length: written(distance(from, to), decimal), angle: written(bearing(from, to), decimal) });
    const rightmost = Math.min(view.left + this.view.clientWidth, box.right) - this.readout.offsetWidth;
    this.readout.style.left = `${Math.min(event.clientX + 14, rightmost) - box.left}px`;
    this.readout.style.top = `${Math.max(event.clientY - 32, view.top) - box.top}px`;
  }

  hideBand() {
    this.band.setAttribute("points", "");
    this.readout.textContent = "";
  }

  zoomBy(factor, anchor = null) {
    this.anchor = anchor;
    this.change("zoom", Math.min(Math.max(this.model.get("zoom") * factor, 1), CLOSEST));
    this.anchor = null;
  }

  wheeled(event) {
    if (!event.ctrlKey) return;
    event.preventDefault();
    this.zoomBy(2 ** (-event.deltaY / 200), [event.clientX, event.clientY]);
  }

  /** The spot under the pointer stays put. Without one, the last point or the middle comes to the middle. */
  zoomed() {
    const { view, paper } = this;
    const frame = view.getBoundingClientRect();
    const [clientX, clientY] = this.anchor ?? [frame.left + view.clientWidth / 2, frame.top + view.clientHeight / 2];
    const [north, east] = (!this.anchor && this.points.at(-1)) || this.under({ clientX, clientY });
    view.style.setProperty("--zoom", this.model.get("zoom"));
    const box = paper.getBoundingClientRect();
    view.scrollBy(box.left + (east - this.west) * this.pixelsInMm - clientX, box.bottom - (north - this.south) * this.pixelsInMm - clientY);
  }
}

function render({ model, el }) {
  const board = new Board(model, el);
  if (model.get("texts").tools) new Tools(board, el);
}

export default { render };
