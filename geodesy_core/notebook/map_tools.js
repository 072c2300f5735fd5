// The buttons of a map beside a live sheet. The sheet's element says which row is being read, and with what tool.
/* global area, bearing, chainage, filled, written */

const FINE = 4; // pixels to a millimetre, below which a click misses by more than a reading may

export class Tools {
  constructor(board, el) {
    const { tools: texts, decimal } = board.model.get("texts");
    Object.assign(this, { board, el, texts, decimal, rows: board.model.get("rows") });
    const bar = (className) => Object.assign(document.createElement("div"), { className });
    const buttons = bar("geodesy-map-tools");
    this.results = bar("geodesy-map-tools results");
    buttons.append(
      this.button("+", () => board.zoomBy(2), texts.closer),
      this.button("−", () => board.zoomBy(1 / 2), texts.further),
      this.button(texts.whole, () => board.zoomBy(0)),
      this.button(texts.undo, () => board.setPoints(board.points.slice(0, -1))),
      this.button(texts.clear, () => board.clear()),
    );
    if (Object.values(this.rows).some((row) => row.by_eye)) buttons.append(this.button(texts.pencil, () => board.pencil()));
    el.dataset.lmSuppressShortcuts = "true";
    el.classList.add("geodesy-beside");
    el.prepend(buttons, this.results);
    el.addEventListener("mousedown", (event) => {
      if (event.target !== board.view) event.preventDefault(); // the cursor stays in its row
      event.stopPropagation();
    });
    for (const name of ["points", "kept", "zoom"]) board.model.on(`change:${name}`, () => this.offer());
    el.addEventListener("pointerenter", () => this.offer());
    new ResizeObserver(() => this.offer()).observe(el); // it first has a size when it is on the page, beside its sheet
  }

  /** The sheet is a widget of its own, and may come onto the page after the map. */
  findSheet() {
    const desk = this.el.closest(".geodesy-desk");
    this.sheet = desk?.querySelector(".geodesy-sheet");
    if (!this.sheet) return;
    new MutationObserver(() => this.offer()).observe(this.sheet, { attributeFilter: ["data-reading"] });
    new MutationObserver(() => this.marked()).observe(this.sheet, { attributeFilter: ["data-verdict"], subtree: true });
    this.sheet.addEventListener("click", ({ target }) => target.matches("input") && this.choose(target));
    this.sheet.addEventListener("focusin", () => this.reveal(desk));
    if (this.sheet.contains(document.activeElement)) this.reveal(desk);
  }

  /** Bring the rows and the whole map into view. Cells get their true height only as they come near, so it takes a few frames. */
  reveal(desk, frames = 4) {
    if (desk.offsetHeight < innerHeight) desk.scrollIntoView({ block: "nearest" });
    if (frames) requestAnimationFrame(() => this.reveal(desk, frames - 1));
  }

  button(text, action, label = "") {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: text, title: label });
    if (label) button.ariaLabel = label;
    button.addEventListener("click", action);
    return button;
  }

  box(key) {
    return this.sheet.querySelector(`[data-row="${key}"] input`);
  }

  /** Make this box's row the one being read, even if the cursor is in it already. */
  choose(box) {
    box.focus({ preventScroll: true });
    box.dispatchEvent(new FocusEvent("focus"));
  }

  /** The sheet goes on to its next reading, but a wrong one is to be measured again. */
  marked() {
    if (this.lastBox === document.activeElement && this.lastBox.closest('[data-verdict="wrong"]')) this.choose(this.lastBox);
  }

  /** The name of a column's first empty line. */
  nextLine(key) {
    return this.rows[key].lines[this.box(key).value.split(";").filter((part) => part.trim()).length];
  }

  /** A row's name, and for a column the line that its next value goes on. */
  target(key) {
    const { lines } = this.rows[key];
    return lines.length ? `${key} (${this.nextLine(key) ?? lines[0]})` : key;
  }

  put(key, values) {
    this.lastBox = this.box(key);
    this.choose(this.lastBox);
    this.sheet.dispatchEvent(new CustomEvent("geodesy-measured", { detail: values }));
    if (!this.rows[key].drawn) this.board.setPoints([]);
    this.offer();
  }

  offer() {
    if (!this.sheet) this.findSheet();
    const { sheet, board } = this;
    if (!sheet?.dataset.reading) return;
    const offers = board.points.length < 2 ? this.guidance(sheet.dataset) : this.measurements(this.rows[sheet.dataset.reading].size ?? sheet.dataset);
    const nodes = offers.map(([text, action]) => (action ? this.button(text, action) : Object.assign(document.createElement("span"), { textContent: text })));
    this.results.replaceChildren(...nodes);
  }

  /** Each offer is a text, and for a button its action. */
  guidance({ reading }) {
    const { texts, board } = this;
    const drawn = board.model.get("kept").filter((it) => it.row);
    return [
      ...drawn.map((it) => [filled(texts.again, it), () => board.setPoints(it.points)]),
      [filled(this.rows[reading].by_eye ? texts.by_eye : texts.guide, { row: this.target(reading) })],
    ];
  }

  measurements({ reading, measure }) {
    const { texts, decimal, rows, board } = this;
    const { points } = board;
    const along = chainage(points).map((sum) => written(sum, decimal));
    const values = { length: along.at(-1), angle: written(bearing(...points.slice(-2)), decimal) };
    if (points.length > 2) values.area = written(area(points), decimal, 0);
    const named = (tool) => filled(texts[tool], { value: values[tool] });
    const pairs = points.map((point) => point.map((mm) => written(mm, decimal)).join(" "));
    const offers = Object.keys(rows).filter((key) => rows[key].drawn).map((key) => [`${texts.points} → ${key}`, () => this.put(key, pairs)]);
    const needed = rows[reading].lines.length;
    const stations = measure === "length" && needed > 2 && points.length > 2;
    if (stations && points.length === needed) return [[`${texts.along} → ${reading}`, () => this.put(reading, along)]];
    if (stations) return [[filled(texts.count, { count: points.length, needed })]];
    const tool = rows[reading].by_eye ? "" : measure;
    if (values[tool]) offers.push([`${named(tool)} → ${this.target(reading)}`, () => this.put(reading, [values[tool]])]);
    else offers.push([`${named("length")};  ${named("angle")}`]);
    return board.pixelsInMm < FINE && tool === "length" ? [...offers, [texts.coarse]] : offers;
  }
}
