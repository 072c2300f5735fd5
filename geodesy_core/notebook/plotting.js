// The drawing board. Points are [north, east] in millimetres, so SVG's x is east and its y is minus north.
// The rows' boxes hold the work: the board reads them, and types into them as the student would.

const SQUARE = 100;
const BORDER = 0.08;
const LOUPE = 40;
const SNAP = 5;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function shape(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

const line = (points, kind = "") => shape("polyline", { class: kind, points: points.map(([north, east]) => `${east},${-north}`).join(" ") });
const box = ([south, west], [north, east]) => [[south, west], [north, west], [north, east], [south, east], [south, west]];

const DEGREE = Math.PI / 180;
const distance = (from, to) => Math.hypot(to[0] - from[0], to[1] - from[1]);
const bearing = (from, to) => Math.atan2(to[1] - from[1], to[0] - from[0]) / DEGREE;
const turn = (at, from, to) => (bearing(at, to) - bearing(at, from) + 720) % 360;
const shot = (at, from, angle, length) => [Math.cos, Math.sin].map((part, axis) => at[axis] + length * part((bearing(at, from) + angle) * DEGREE));

/** Each way of plotting from a base a–b: the two readings of a point, the point of two readings, and its lines. */
const TOOLS = {
  station: {
    read: (point) => point,
    place: (readings) => readings,
    guide: ([north, east]) => [[north - (north % SQUARE), east], [north, east], [north, east - (east % SQUARE)]],
  },
  road: {
    read: (point, a, b) => [Math.cos, Math.sin].map((part) => distance(a, point) * part(turn(a, b, point) * DEGREE)),
    place: ([along, right], a, b) => shot(a, b, Math.atan2(right, along) / DEGREE, Math.hypot(along, right)),
    guide: (point, a, b) => [a, shot(a, b, 0, TOOLS.road.read(point, a, b)[0]), point],
  },
  pond: {
    read: (point, a, b) => [turn(a, b, point), distance(a, point)],
    place: ([angle, length], a, b) => shot(a, b, angle, length),
    guide: (point, a, b) => [b, a, point],
  },
  tree: {
    read: (point, a, b) => [turn(a, b, point), turn(b, point, a)],
    place: ([first, second], a, b) => shot(a, b, first, (distance(a, b) * Math.sin(second * DEGREE)) / Math.sin((first + second) * DEGREE)),
    guide: (point, a, b) => [a, point, b],
  },
  ruler: {
    read: (point, a) => [distance(a, point)],
    guide: (point, a) => [a, point],
  },
};

const numbersIn = (text) => (text.replaceAll("−", "-").match(/-?\d+(?:[.,]\d+)?/g) ?? []).map((it) => Number(it.replace(",", ".")));

/** One number, or for an angle also degrees and minutes. NaN for anything else. */
function reading(text, isAngle) {
  const [whole, minutes = 0, ...rest] = numbersIn(text);
  const fits = /^[-−]?[\d.,\s°′']+$/.test(text.trim()) && !rest.length && (isAngle ? minutes < 60 : !minutes);
  return fits ? whole + (whole < 0 ? -minutes : minutes) / 60 : NaN;
}

class Board {
  constructor(model, el) {
    Object.assign(this, { model, el, texts: model.get("texts"), centre: null, pinned: false });
    this.choice = element("select", { ariaLabel: this.texts.point });
    this.prompt = element("b");
    this.fields = [0, 1].map(() => element("input", { type: "text", autocomplete: "off" }));
    this.labels = this.fields.map((field) => element("label", {}, element("span"), field));
    this.submit = element("button", { type: "submit", className: "geodesy-exit" });
    this.form = element("form", {}, element("div", { className: "line" }, this.choice, this.prompt), element("div", { className: "line" }, ...this.labels, this.submit));
    this.note = element("div", { className: "note", role: "status" });
    [this.drawn, this.guide] = [shape("g", {}), shape("g", {})];
    this.svg = shape("svg", { role: "img", "aria-label": this.texts.board }, this.drawn, this.guide);
    this.readout = element("output", { ariaHidden: "true" });
    this.back = element("button", { type: "button", onclick: () => this.look(null) }, this.texts.back);
    this.paper = element("div", { className: "paper", tabIndex: -1 }, this.svg, this.readout, this.back);
    el.classList.add("geodesy-board");
    el.dataset.lmSuppressShortcuts = "true";
    el.append(this.form, this.note, this.paper);

    el.addEventListener("keydown", (event) => {
      event.stopPropagation();
      if (event.key === "Escape") this.look(null);
    });
    this.choice.addEventListener("change", () => {
      this.pinned = true;
      this.emptyFields();
      this.show();
    });
    this.fields[0].addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      this.retype(1);
    });
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.typed();
    });
    this.svg.addEventListener("mousedown", (event) => {
      event.preventDefault();
      event.stopPropagation();
      this.paper.focus({ preventScroll: true }); // a row that kept the cursor would pull the page back to itself
    });
    this.svg.addEventListener("click", (event) => this.clicked(event));
    this.svg.addEventListener("pointermove", (event) => this.hover(event));
    this.svg.addEventListener("pointerleave", () => this.hideGuide());
  }

  get data() {
    return this.model.get("board");
  }

  written(value, digits = 1) {
    return value.toFixed(digits).replace(".", this.texts.decimal);
  }

  input(key) {
    return this.el.closest(".geodesy-desk")?.querySelector(`[data-row="${key}"] input`);
  }

  type(key, text) {
    const input = this.input(key);
    if (!input || input.readOnly) return;
    input.value = text;
    input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true }));
  }

  /** A task's points, or its lengths. */
  done({ key, tool }) {
    const numbers = numbersIn(this.input(key)?.value ?? "");
    return tool === "ruler" ? numbers.map((it) => [it]) : numbers.flatMap((north, at) => (at % 2 || at + 1 === numbers.length ? [] : [[north, numbers[at + 1]]]));
  }

  get stations() {
    return this.data.stations ?? this.done(this.data.tasks[0]);
  }

  /** The chosen task, the place of its point, and the base that the point is laid off from. */
  get current() {
    const [at, place] = this.choice.value.split(" ").map(Number);
    const task = this.data.tasks[at];
    const ends = task.tool === "ruler" ? [place, (place + 1) % task.names.length] : (task.base ?? []);
    return { task, place, tool: TOOLS[task.tool], base: ends.map((end) => this.stations[end]) };
  }

  /** Points are plotted in order, and any can be plotted again. Sides wait for the stations. */
  listChoices() {
    const chosen = this.choice.value;
    let next = null;
    const groups = this.data.tasks.map((task, at) => {
      const count = this.done(task).length;
      const last = task.tool === "ruler" && this.stations.length < task.names.length ? -1 : count;
      if (last >= 0 && count < task.names.length) next ??= `${at} ${count}`;
      const options = task.names.map((name, place) => element("option", { value: `${at} ${place}`, disabled: place > last }, name));
      return element("optgroup", { label: task.label }, ...options);
    });
    this.choice.replaceChildren(...groups);
    this.choice.value = (this.pinned ? chosen : next) || chosen || "0 0";
    if (this.choice.selectedOptions[0]?.disabled !== false) this.choice.value = next ?? "0 0";
  }

  show() {
    const { size, tasks, note } = this.data;
    this.paper.hidden = !size;
    this.form.hidden = !tasks;
    this.note.textContent = size ? this.texts.corners : (note ?? "");
    if (tasks) {
      this.listChoices();
      const { task, place } = this.current;
      const measuring = task.tool === "ruler";
      this.prompt.textContent = task.prompts[place];
      this.labels.forEach((label, at) => (Object.assign(label, { hidden: measuring }).firstChild.textContent = task.fields[at] ?? ""));
      this.submit.textContent = measuring ? this.texts.measure : this.texts.plot;
      this.note.textContent = measuring ? this.texts.ruler : this.texts.guide;
    }
    const stop = tasks && (this.labels[0].hidden ? this.submit : this.fields[0]);
    for (const control of [this.submit, this.fields[0]]) control.classList.toggle("geodesy-stop", control === stop); // Tab comes here from the last row
    if (size) this.look(this.centre);
  }

  /** The whole sheet, or the loupe round a point. */
  look(centre) {
    if (!this.data.size) return;
    const [height, width] = this.data.size;
    const border = BORDER * Math.max(height, width);
    const whole = [-border, -height - border, width + 2 * border, height + 2 * border];
    const view = centre ? [centre[1] - LOUPE / 2, -centre[0] - LOUPE / 2, LOUPE, LOUPE] : whole;
    this.centre = centre;
    this.back.hidden = !centre;
    this.svg.setAttribute("viewBox", view.join(" "));
    this.hideGuide();
    this.draw(Math.max(view[2] / (this.svg.clientWidth || 480), view[3] / (this.svg.clientHeight || 480)));
  }

  /** `pixel` is the millimetres in one pixel. */
  draw(pixel) {
    const { corner, size, metres, names, edges, tasks = [] } = this.data;
    const label = ([north, east], text) => shape("text", { x: east, y: -north, "font-size": 12 * pixel }, text);
    const dot = ([north, east], radius) => shape("circle", { cx: east, cy: -north, r: radius * pixel });
    const named = (point, name) => [dot(point, 3), label([point[0] + 11 * pixel, point[1]], name ?? "?")];
    const parts = [];
    for (const axis of [0, 1]) {
      for (let mm = 0; mm <= size[axis] + 1; mm += SQUARE) {
        const at = (across) => (axis ? [across, mm] : [mm, across]);
        parts.push(line([at(0), at(size[1 - axis])], "grid"), label(at(-(axis ? 10 : 17) * pixel), this.written(corner[axis] + mm * metres, 0)));
      }
    }
    const corners = this.stations.slice(0, names.length - 1);
    parts.push(line(corners.length === names.length - 1 ? [...corners, corners[0]] : corners));
    parts.push(...this.stations.flatMap((point, at) => named(point, names[at])));
    for (const task of tasks.filter((it) => it.base)) {
      const points = this.done(task);
      const closes = task.tool === "pond" && points.length === task.names.length;
      if (task.tool !== "tree") parts.push(line(closes ? [...points, points[0]] : points, task.tool));
      parts.push(...points.flatMap((point, at) => (this.centre || task.tool === "tree" ? named(point, task.names[at]) : [dot(point, 1.5)])));
    }
    const [south, west, north, east] = edges ? Object.values(edges) : [0, 0, ...size];
    if (![south, west, north, east].includes(null)) parts.push(line(box([south, west], [north, east]), "frame"));
    else if (south !== null && west !== null) parts.push(line([[south + 30, west], [south, west], [south, west + 30]], "frame"));
    this.drawn.replaceChildren(...parts);
  }

  /** The point under the pointer: a crossing when the grid is laid out, and a station when the ruler is near one. */
  under(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    if (this.data.edges) return [-y, x].map((mm) => SQUARE * Math.round(mm / SQUARE));
    return (this.current.task.tool === "ruler" && this.stations.find((it) => distance(it, [-y, x]) < SNAP)) || [-y, x];
  }

  onTheGround(point) {
    return point.map((mm, axis) => this.written(this.data.corner[axis] + mm * this.data.metres, 0));
  }

  hover(event) {
    const point = this.under(event);
    if (this.data.edges) {
      this.guide.replaceChildren(line(box(...[-6, 6].map((step) => point.map((mm) => mm + step))), "guide"));
      this.readout.textContent = this.onTheGround(point).map((text, axis) => `${"xy"[axis]} = ${text}`).join("\n");
    } else {
      const { task, tool, base } = this.current;
      this.guide.replaceChildren(line(tool.guide(point, ...base), "guide"));
      this.readout.textContent = tool.read(point, ...base).map((value, at) => [task.fields[at], this.written(value)].filter(Boolean).join(": ")).join("\n");
    }
    const paper = this.paper.getBoundingClientRect();
    this.readout.style.left = `${Math.min(event.clientX - paper.left + 14, paper.width - this.readout.offsetWidth)}px`;
    this.readout.style.top = `${Math.max(event.clientY - paper.top - 48, 0)}px`;
  }

  hideGuide() {
    this.guide.replaceChildren();
    this.readout.textContent = "";
  }

  clicked(event) {
    const point = this.under(event);
    if (this.data.edges) this.layCorner(point);
    else if (this.current.task.tool === "ruler") this.keep(TOOLS.ruler.read(point, ...this.current.base));
    else if (this.centre) this.keep(point);
    else this.look(point);
  }

  /** A crossing south or west of the polygon's middle gives the southern or the western line, and so on. */
  layCorner(point) {
    const keys = Object.keys(this.data.edges);
    this.onTheGround(point).forEach((text, axis) => this.type(keys[axis + (point[axis] > this.data.size[axis] / 2 ? 2 : 0)], text));
  }

  typed() {
    const { task, tool, base } = this.current;
    if (task.tool === "ruler") return this.keep([distance(...base)]);
    const readings = this.fields.map((field, at) => reading(field.value, task.fields[at].includes("°")));
    const missing = readings.findIndex(Number.isNaN);
    this.retype(Math.max(missing, 0));
    const point = tool.place(readings, ...base);
    if (missing >= 0) this.note.textContent = this.texts.numbers;
    else if (point.every((mm, axis) => mm >= -SNAP && mm <= this.data.size[axis] + SNAP)) this.keep(point);
    else this.refuse(task);
    if (this.current.task.tool === "ruler") this.submit.focus();
  }

  /** Go to a field, so that what is typed next replaces what it holds. */
  retype(at) {
    this.fields[at].focus();
    this.fields[at].select();
  }

  emptyFields() {
    for (const field of this.fields) field.value = "";
  }

  refuse({ tool }) {
    const outside = this.texts.outside.replace("{point}", this.fields.map((field) => field.value.trim()).join("; "));
    this.note.textContent = tool === "tree" ? outside : `${outside} ${this.texts.millimetres}`;
    this.emptyFields();
  }

  keep(value) {
    const { task, place } = this.current;
    const all = [...this.done(task)];
    all[place] = value;
    const text = all.map((it) => it.map((mm) => this.written(mm)).join(" ")).join("; ");
    this.type(task.key, task.tool === "ruler" && all.length < task.names.length ? `${text};` : text);
    this.emptyFields();
    Object.assign(this, { centre: null, pinned: false });
    this.show();
  }
}

function render({ model, el }) {
  const board = new Board(model, el);
  const resized = new ResizeObserver(() => board.show());
  model.on("change:board", () => board.show());
  resized.observe(board.svg);
  board.show();
  return () => resized.disconnect();
}

export default { render };
