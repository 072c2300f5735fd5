// One open lesson, as its live sheets see it: its cells' sources, the way from box to box, and the progress.

const STOPS = ".geodesy-stop:is(input, textarea, button), .geodesy-stop input";

export const isLesson = (panel) =>
  [...panel.model.cells].some((cell) => cell.type === "code" && /^from geodesy_core\.notebook\b/m.test(cell.sharedModel.getSource()));

export class Page {
  constructor(panel, saveSoon, parts) {
    Object.assign(this, { panel, saveSoon, parts, node: panel.node, sheets: new Set(), connected: false, writing: false });
    this.history = { done: [], undone: [] };
    this.token = Math.random().toString(36).slice(2);
    this.progress = Object.assign(document.createElement("button"), { className: "geodesy-progress", hidden: true });
    this.progress.dataset.lmSuppressShortcuts = "true";
    this.progress.addEventListener("click", () => (this.stopped ? panel.sessionContext.changeKernel({ name: "python3" }) : this.focus(this.next?.input)));
    panel.node.append(this.progress);
    panel.node.classList.add("geodesy-lesson");
    window.geodesyLabs.set(this.token, this);
    panel.disposed.connect(() => window.geodesyLabs.delete(this.token));
    // A cell that is out of sight must still hold its boxes.
    const notebook = panel.content;
    if (notebook.notebookConfig.windowingMode === "full") notebook.notebookConfig = { ...notebook.notebookConfig, windowingMode: "none" };
    this.followEdits();
    // While the sheets are being replaced a box loses the cursor, and a letter meant for it could delete a cell.
    const guard = (event) => {
      const astray = this.opening && panel.isVisible && event.key.length === 1 && event.target.matches("body, .jp-Cell, .jp-Notebook");
      if (astray) event.stopImmediatePropagation();
    };
    window.addEventListener("keydown", guard, true);
    panel.disposed.connect(() => window.removeEventListener("keydown", guard, true));
    panel.node.addEventListener("focusin", ({ target }) => target.closest(".jupyter-widgets")?.setAttribute("data-lm-suppress-shortcuts", "true"));
    panel.node.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target.matches(".geodesy-stop input")) this.move(event.target, 1);
      const leaving = event.key === "Tab" && !event.shiftKey && event.target.matches(".geodesy-exit"); // a tool's last control
      if (leaving && this.move(event.target, 1)) event.preventDefault();
    }, true);
  }

  get stopped() {
    return !this.panel.sessionContext.session?.kernel;
  }

  cells() {
    return [...this.panel.model.cells].filter((cell) => cell.type === "code").map((cell) => [cell.id, cell.sharedModel.getSource()]);
  }

  notes() {
    return [...this.panel.model.cells].filter((cell) => cell.type === "markdown").map((cell) => cell.sharedModel.getSource());
  }

  /** The report holds the answers, so the kernel is told of them. */
  sendNotes() {
    [...this.sheets].at(-1)?.ask({ kind: "notes", notes: this.notes() });
  }

  widget(id) {
    return this.panel.content.widgets.find((cell) => cell.model.id === id);
  }

  /** What is typed in a cell's own editor reaches the sheets after a pause. It is read, and never run. */
  followEdits() {
    let timer;
    this.seen = JSON.stringify(this.cells());
    this.panel.model.contentChanged.connect(() => {
      if (this.writing) return;
      clearTimeout(timer);
      timer = setTimeout(() => {
        if (this.panel.isDisposed || this.seen === (this.seen = JSON.stringify(this.cells()))) return;
        [...this.sheets].at(-1)?.sendCells();
      }, 300);
    });
  }

  write(cell, source) {
    this.writing = true;
    this.parts.update(cell, source);
    this.writing = false;
    this.seen = JSON.stringify(this.cells());
    this.saveSoon(700);
  }

  save() {
    this.saveSoon(150);
  }

  /** Keep a row's text in its line, as typed. Returns a function that puts the line back as it was. */
  writeRow(row, text) {
    const cell = this.widget(row.cell).model.sharedModel;
    const before = cell.getSource();
    const name = row.name && this.parts.findRow(before, row.name) ? row.name : row.key;
    this.write(cell, this.parts.withRow(before, { ...row, name }, "...", text));
    return () => this.write(cell, this.parts.withRowOf(before, cell.getSource(), { ...row, name }));
  }

  /** Once the kernel has read a row's text, its line gets the Python. Returns whether it holds a newer text. */
  settleRow(row, mayWrite) {
    const cell = this.widget(row.cell)?.model.sharedModel;
    const name = row.name || row.key;
    const line = cell && this.parts.findRow(cell.getSource(), name);
    if (!line || line.code !== "..." || !line.typed) return false;
    if (line.typed !== row.text) return !["...", "…", "None"].includes(line.typed);
    const [code, typed] = row.as_typed ? [row.text, ""] : [row.python, row.text];
    const settle = () => {
      const now = !this.panel.isDisposed && this.parts.findRow(cell.getSource(), name);
      if (now?.code === "..." && now.typed === row.text) this.write(cell, this.parts.withRow(cell.getSource(), { name }, code, typed));
    };
    if (mayWrite && code !== "...") setTimeout(settle, 40); // the mark is drawn first
    return false;
  }

  toggleCode(id) {
    const cell = this.widget(id);
    cell.inputHidden = !cell.inputHidden;
    if (!cell.inputHidden) cell.node.scrollIntoView({ block: "start" });
  }

  /** Run every cell that was held back, as far as the last of these. The user has asked for it. */
  async runCells(ids) {
    const cells = this.panel.content.widgets.filter((cell) => cell.model.type === "code");
    const last = cells.findLastIndex((cell) => ids.includes(cell.model.id));
    for (const cell of cells.slice(0, last + 1)) {
      if (ids.includes(cell.model.id) || cell.node.dataset.geodesyHeld) await cell.constructor.execute(cell, this.panel.sessionContext);
    }
  }

  /** Go to the next box or the one before, through all the sheets and answers. False if there is none. */
  move(from, step) {
    const stops = [...this.node.querySelectorAll(`${STOPS}, .geodesy-exit`)].filter((it) => it === from || it.matches(STOPS));
    return this.focus(stops[stops.indexOf(from) + step]);
  }

  focus(box) {
    if (!box) return false;
    box.focus({ preventScroll: true });
    box.scrollIntoView({ block: "nearest" });
    box.select?.();
    if (box.matches("textarea")) box.setSelectionRange(box.value.length, box.value.length);
    return true;
  }

  get rows() {
    const rows = [...this.sheets].flatMap((sheet) => [...sheet.rows.values()]).filter((row) => row.state);
    const order = rows[0]?.sheet.form.order;
    return [...new Map(rows.map((row) => [row.key, row])).values()].sort((a, b) => order.indexOf(a.key) - order.indexOf(b.key));
  }

  showProgress() {
    const rows = this.rows;
    const left = rows.filter((row) => !["right", "follows"].includes(row.state.verdict));
    this.next = left[0];
    this.progress.hidden = !rows.length;
    if (!rows.length) return;
    const texts = rows[0].sheet.texts;
    const done = texts.progress.replace("{done}", rows.length - left.length).replace("{all}", rows.length);
    this.progress.textContent = `${done} · ${this.next ? texts.next.replace("{row}", this.next.key) : texts.finished}`;
    if (this.stopped) this.progress.textContent = texts.stopped;
    this.progress.style.setProperty("--done", `${100 - (100 * left.length) / rows.length}%`);
  }

  get placeKey() {
    return `geodesy-labs:place:${this.panel.context.path}`;
  }

  remember(key) {
    localStorage.setItem(this.placeKey, key);
  }

  /** Back to the row where the student was. A lesson not yet begun stays at its top, with the cursor in its first box. */
  returnToPlace() {
    if (!this.panel.isVisible) return;
    const row = this.rows.find((each) => each.key === localStorage.getItem(this.placeKey));
    row?.input.scrollIntoView({ block: "center" });
    const box = row?.input ?? this.node.querySelector(STOPS);
    box?.focus({ preventScroll: true });
    if (!row) box?.select?.();
  }
}
