// The map under the mouse. Points are [north, east] in millimetres, so SVG's x is east and its y is minus north.

function shape(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

const path = (points) => points.map(([north, east]) => `${east},${-north}`).join(" ");

const distance = (from, to) => Math.hypot(to[0] - from[0], to[1] - from[1]);
const bearing = (from, to) => ((Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI + 360) % 360;
const chainage = (points) => points.reduce((sums, point, at) => [...sums, at ? sums.at(-1) + distance(points[at - 1], point) : 0], []);
const area = (points) => Math.abs(points.reduce((sum, [x], at) => sum + x * (points[(at + 1) % points.length][1] - points.at(at - 1)[1]), 0)) / 2;
const DRAG = 4;
const CLOSEST = 8;

function change(model, name, value) {
  model.set(name, value);
  model.save_changes();
}

/** The buttons of a map beside a sheet. The sheet's element says which row is being read, and with what tool. */
function addTools(model, el, written) {
  const texts = model.get("texts").tools;
  const button = (text, action, label = "") => {
    const made = Object.assign(document.createElement("button"), { type: "button", textContent: text, ariaLabel: label || null });
    made.addEventListener("mousedown", (event) => event.preventDefault());
    made.addEventListener("click", action);
    return made;
  };
  const zoom = (factor) => () => change(model, "zoom", Math.min(Math.max(model.get("zoom") * factor, 1), CLOSEST));
  const [tools, results] = ["geodesy-map-tools", "geodesy-map-tools results"].map((className) => Object.assign(document.createElement("div"), { className }));
  tools.append(
    button("+", zoom(2), texts.closer),
    button("−", zoom(1 / 2), texts.further),
    button(texts.undo, () => change(model, "points", model.get("points").slice(0, -1))),
    button(texts.clear, () => change(model, "points", [])),
  );
  el.dataset.lmSuppressShortcuts = "true";
  el.classList.add("geodesy-beside");
  el.prepend(tools, results);

  function offer() {
    const sheet = el.closest(".geodesy-desk")?.querySelector(".geodesy-sheet");
    const points = model.get("points");
    if (!sheet || points.length < 2) return results.replaceChildren(texts.guide);
    const { reading, measure, lines } = sheet.dataset;
    const along = chainage(points).map((sum) => written(sum));
    const values = { length: along.at(-1), angle: written(bearing(...points.slice(-2))), area: written(area(points), 0) };
    const named = (tool) => texts[tool].replace("{value}", values[tool]);
    const offers = measure === "points" ? [[texts.points, points.map((point) => point.map((mm) => written(mm)).join(" "))]] : [[named(measure), [values[measure]]]];
    if (measure === "length" && points.length > 2 && points.length === Number(lines)) offers.unshift([texts.along, along]);
    const put = (detail) => () => {
      sheet.dispatchEvent(new CustomEvent("geodesy-measured", { detail }));
      if (measure !== "points") change(model, "points", []);
      offer();
    };
    const others = ["length", "angle", ...(points.length > 2 ? ["area"] : [])].filter((tool) => tool !== measure);
    results.replaceChildren(...offers.map(([text, detail]) => button(`${text} → ${reading}`, put(detail))), others.map(named).join(";  "));
  }

  model.on("change:points", offer);
  el.addEventListener("pointerenter", offer);
  offer();
}

function render({ model, el }) {
  const [south, west, height, width] = model.get("paper");
  const texts = model.get("texts");
  el.innerHTML = `<div class="geodesy-map"><div class="paper"><img><output></output></div></div>`;
  const [view, paper, image, readout] = el.querySelectorAll("*");
  const [drawn, band] = [shape("g", {}), shape("polyline", { class: "band" })];
  const overlay = shape("svg", { viewBox: `${west} ${-south - height} ${width} ${height}` });
  overlay.append(drawn, band);
  paper.append(overlay);
  paper.style.aspectRatio = `${width} / ${height}`;
  image.alt = texts.map;
  const written = (value, digits = 1) => value.toFixed(digits).replace(".", texts.decimal);

  function under(event) {
    const box = paper.getBoundingClientRect();
    const north = south + (height * (box.bottom - event.clientY)) / box.height;
    const east = west + (width * (event.clientX - box.left)) / box.width;
    return [north, east].map((mm) => Math.round(10 * mm) / 10);
  }

  function stretchBand(event) {
    const from = model.get("points").at(-1);
    if (!from) return hideBand();
    const to = under(event);
    band.setAttribute("points", path([from, to]));
    readout.textContent = texts.readout
      .replace("{length}", written(distance(from, to)))
      .replace("{angle}", written(bearing(from, to)));
    const box = paper.getBoundingClientRect();
    readout.style.left = `${Math.min(event.clientX - box.left + 14, box.width - readout.offsetWidth)}px`;
    readout.style.top = `${event.clientY - box.top - 32}px`;
  }

  function hideBand() {
    band.setAttribute("points", "");
    readout.textContent = "";
  }

  function draw() {
    const points = model.get("points");
    const radius = 0.7 / model.get("zoom");
    drawn.replaceChildren(
      ...model.get("kept").map((it) => shape(it.shape, { class: "kept", points: path(it.points), stroke: it.colour })),
      shape("polyline", { class: "ruler", points: path(points) }),
      ...points.map(([north, east]) => shape("circle", { class: "ruler", cx: east, cy: -north, r: radius })),
    );
  }

  // The spot under the pointer stays put, or else the last point or the middle comes to the middle.
  let anchor = null;
  function zoom() {
    const last = model.get("points").at(-1);
    const [x, y] = anchor ?? [view.clientWidth / 2, view.clientHeight / 2];
    const across = last && !anchor ? (last[1] - west) / width : (view.scrollLeft + x) / paper.offsetWidth;
    const down = last && !anchor ? 1 - (last[0] - south) / height : (view.scrollTop + y) / paper.offsetHeight;
    paper.style.width = `${100 * model.get("zoom")}%`;
    view.scrollTo(across * paper.offsetWidth - x, down * paper.offsetHeight - y);
    anchor = null;
    draw();
  }

  function wheel(event) {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const box = view.getBoundingClientRect();
    anchor = [event.clientX - box.left, event.clientY - box.top];
    change(model, "zoom", Math.min(Math.max(model.get("zoom") * 2 ** (-event.deltaY / 300), 1), CLOSEST));
  }

  let grip = null;
  function drag(event) {
    if (!grip || !event.buttons || event.pointerType === "touch") return stretchBand(event);
    const [right, down] = [event.clientX - grip.x, event.clientY - grip.y];
    grip.dragged ||= Math.hypot(right, down) > DRAG;
    if (grip.dragged) view.scrollTo(grip.left - right, grip.top - down);
  }

  const load = () => model.get("image") && (image.src = model.get("image"));
  overlay.addEventListener("pointerdown", (event) => {
    grip = { x: event.clientX, y: event.clientY, left: view.scrollLeft, top: view.scrollTop, dragged: false };
    overlay.setPointerCapture(event.pointerId);
  });
  overlay.addEventListener("mousedown", (event) => {
    event.preventDefault(); // the cursor stays in its row
    event.stopPropagation();
  });
  overlay.addEventListener("click", (event) => grip?.dragged || change(model, "points", [...model.get("points"), under(event)]));
  overlay.addEventListener("pointermove", drag);
  overlay.addEventListener("pointerleave", hideBand);
  view.addEventListener("wheel", wheel, { passive: false });
  model.on("change:image", load);
  model.on("change:points", draw);
  model.on("change:kept", draw);
  model.on("change:zoom", zoom);
  if (texts.tools) addTools(model, el, written);
  load();
  zoom();
}

export default { render };
