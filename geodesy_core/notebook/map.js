// The map under the mouse. Points are [north, east] in millimetres, so SVG's x is east and its y is minus north.

function shape(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

const path = (points) => points.map(([north, east]) => `${east},${-north}`).join(" ");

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
    const [north, east] = [to[0] - from[0], to[1] - from[1]];
    const written = (value) => value.toFixed(1).replace(".", texts.decimal);
    band.setAttribute("points", path([from, to]));
    readout.textContent = texts.readout
      .replace("{length}", written(Math.hypot(north, east)))
      .replace("{angle}", written(((Math.atan2(east, north) * 180) / Math.PI + 360) % 360));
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

  // The last point stays in sight, or else the middle of the view.
  function zoom() {
    const last = model.get("points").at(-1);
    const across = last ? (last[1] - west) / width : (view.scrollLeft + view.clientWidth / 2) / paper.offsetWidth;
    const down = last ? 1 - (last[0] - south) / height : (view.scrollTop + view.clientHeight / 2) / paper.offsetHeight;
    paper.style.width = `${100 * model.get("zoom")}%`;
    view.scrollTo(across * paper.offsetWidth - view.clientWidth / 2, down * paper.offsetHeight - view.clientHeight / 2);
    draw();
  }

  const load = () => (image.src = model.get("image"));
  overlay.addEventListener("click", (event) => {
    model.set("points", [...model.get("points"), under(event)]);
    model.save_changes();
  });
  overlay.addEventListener("pointermove", stretchBand);
  overlay.addEventListener("pointerleave", hideBand);
  model.on("change:image", load);
  model.on("change:points", draw);
  model.on("change:kept", draw);
  model.on("change:zoom", zoom);
  load();
  zoom();
}

export default { render };
