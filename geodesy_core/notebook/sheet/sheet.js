// The live sheet of one work cell. `page` is the plugin's side of the notebook: without it the sheet only shows marks.
/* global Row, element, ours */

class Sheet {
  constructor(model) {
    const form = model.get("form");
    Object.assign(this, { model, form, texts: form.texts, cell: form.cell, rows: new Map(), parts: new Map() });
    this.page = window.geodesyLabs?.get(form.page);
    this.notes = element("div");
    this.node = element("div", { class: "geodesy geodesy-sheet", "data-lm-suppress-shortcuts": "true", tabindex: -1 }, this.notes);
    this.node.append(...form.sections.map((section) => this.section(section)));
    this.node.addEventListener("mousedown", (event) => this.pointed(event));
    this.node.addEventListener("keydown", (event) => event.stopPropagation());
    this.node.addEventListener("geodesy-measured", ({ detail }) => this.measured(detail));
  }

  button(text, action) {
    const button = element("button", { type: "button" }, text);
    button.addEventListener("click", action);
    return button;
  }

  section({ name, title, inputs, rows }) {
    const node = element("section", { "aria-label": title });
    const example = this.button(this.texts.example, () => example.setAttribute("aria-pressed", node.classList.toggle("with-example")));
    const fill = this.button(this.texts.fill, () => this.ask({ kind: "fill", section: name, cells: this.page.cells() }));
    const code = this.page ? [this.button(this.texts.code, () => this.page.toggleCode(this.cell))] : [];
    const chips = inputs.map(({ key, label, unit, html, example: values }) => {
      const chip = element("span", { class: "chip", "data-name": key, title: label }, element("code", {}, key));
      const symbol = ours("i", { class: "symbol" }, html);
      if (symbol.textContent && symbol.textContent !== key) chip.prepend(symbol, " ");
      chip.append(element("span", { "data-input": key, "data-unit": unit }));
      chip.append(element("span", { class: "example" }, values.length === 1 ? ` (${values[0]})` : ""));
      return chip;
    });
    const part = { fill, tables: element("div", { class: "tables" }), html: "", said: element("span", { class: "muted", role: "status" }) };
    this.parts.set(name, part);
    for (const row of rows) this.rows.set(row.key, new Row(this, row));
    node.append(
      element("header", {}, element("b", {}, title), part.said, fill, example, ...code),
      element("div", { class: "chips" }, ...(chips.length && this.page ? [element("span", { class: "muted" }, this.texts.uses)] : []), ...chips),
      ...rows.map((row) => this.rows.get(row.key).node),
      part.tables,
    );
    return node;
  }

  show() {
    const { rows, inputs, sections, notes, held } = this.model.get("marks");
    for (const [key, row] of this.rows) if (rows[key]) row.show(rows[key]);
    for (const place of this.node.querySelectorAll("[data-input]")) {
      const value = inputs[place.dataset.input];
      const text = value && value !== "—" ? ` = ${value} ${place.dataset.unit}`.trimEnd() : "";
      if (place.textContent !== text) place.textContent = text;
    }
    for (const [name, part] of this.parts) {
      part.fill.hidden = !(this.page && sections[name].fill);
      if (part.html !== sections[name].html) part.tables.innerHTML = part.html = sections[name].html;
    }
    const notice = (tone, ...content) => element("div", { class: `notice ${tone}` }, ...content);
    const run = () => this.button(this.texts.run, () => this.page.runCells(held));
    this.notes.replaceChildren(
      ...notes.map((note) => notice("bad", note)),
      ...(this.page ? [] : [notice("muted", this.texts.elsewhere)]),
      ...(this.page && held.length ? [notice("warn", `${this.texts.held} `, run())] : []),
    );
    this.page?.showProgress();
    const active = [...this.rows.values()].find((row) => row.input === document.activeElement);
    if (active && !active.edited) this.highlight(active.state.uses);
    // A hint above may have pushed it down.
    if (active) requestAnimationFrame(() => active.input === document.activeElement && active.input.scrollIntoView({ block: "nearest" }));
  }

  /** All are measured before any is changed, since each change makes the browser lay the page out again. */
  fit() {
    const tight = [...this.rows.values()].filter((row) => row.tight);
    for (const row of tight) row.fit();
  }

  /** With the kernel gone the work is still in the cell, and is marked when it comes back. */
  ask(message) {
    if (this.page.connected) this.model.send(message);
  }

  answered(message) {
    if (message.kind === "preview") return this.rows.get(message.key)?.previewed(message);
    const filled = Object.entries(message.texts).map(([key, text]) => this.rows.get(key).set(text));
    for (const part of this.parts.values()) part.said.textContent = part.fill === document.activeElement ? message.note : "";
    if (!filled.length) return;
    this.changed(filled);
    filled[0][0].input.focus();
  }

  /** `edits` are pairs of a row and the text that it had. */
  changed(edits) {
    this.page.history.done.push(edits);
    this.page.history.undone.length = 0;
    this.sendCells(edits[0][0]);
  }

  sendCells(row) {
    this.ask({ kind: "cells", cells: this.page.cells(), box: row && (row.state.cell ?? this.cell) });
    if (row) this.page.save();
  }

  undo(again) {
    const { done, undone } = this.page.history;
    const edits = (again ? undone : done).pop();
    if (!edits) return;
    (again ? done : undone).push(edits.map(([row, text]) => row.set(text)));
    edits[0][0].sheet.sendCells(edits[0][0]);
    this.page.focus(edits[0][0].input);
  }

  namesAbove(key) {
    const { order, names, functions } = this.form;
    const later = new Set(order.slice(order.indexOf(key)));
    const helpers = this.model.get("marks").helpers.map((name) => [name, ""]);
    return [...names.filter(([name]) => !later.has(name)), ...helpers, ...functions.map((name) => [`${name}(`, ""])];
  }

  entered(row) {
    this.highlight(row.state.uses);
    this.page?.remember(row.key);
    if (row.form.measure) this.reading = row;
    this.offerReading();
  }

  /** Tell the map beside this sheet which row a measurement would go into. */
  offerReading() {
    const open = [...this.rows.values()].filter((row) => row.form.measure);
    const row = (this.reading ??= open.find((it) => !it.text) ?? open[0]);
    if (row) Object.assign(this.node.dataset, { reading: row.key, measure: row.form.measure, lines: row.state.lines.length });
    for (const it of open) it.node.classList.toggle("reading", it === row);
  }

  /** One value for a column goes on its next line. */
  measured(values) {
    const row = this.reading;
    if (!this.page || !row) return;
    const lines = row.state.lines.length;
    const had = row.text.split(";").map((part) => part.trim()).filter(Boolean);
    const all = lines && values.length === 1 && had.length < lines ? [...had, ...values] : values;
    this.changed([row.set(all.join("; ") + (all.length < lines ? ";" : ""))]);
    if (all.length < lines) return;
    this.reading = [...this.rows.values()].find((it) => it.form.measure && !it.text) ?? row;
    this.offerReading();
  }

  highlight(keys) {
    const notebook = this.page?.node ?? this.node;
    for (const node of notebook.querySelectorAll(".geodesy-sheet .used")) node.classList.remove("used");
    for (const key of keys) {
      for (const node of notebook.querySelectorAll(`[data-name="${CSS.escape(key)}"]`)) node.classList.add("used");
    }
  }

  /** A click on a given or an earlier row puts its name into the box that is being typed in. */
  pointed(event) {
    const key = event.target.closest("[data-name]")?.dataset.name;
    if (!key || !this.page || event.target.matches(".column")) return; // that is its scroll bar
    event.preventDefault();
    event.stopPropagation();
    const box = document.activeElement;
    const typing = this.page.node.contains(box) && !box.readOnly && box.closest("[data-row]")?.dataset.row;
    const { order } = this.form;
    if (typing && order.indexOf(key) < order.indexOf(typing)) document.execCommand("insertText", false, key);
    else this.rows.get(key)?.input.focus();
  }
}

function render({ model, el }) {
  const sheet = new Sheet(model);
  el.append(sheet.node);
  model.on("change:marks", () => sheet.show());
  model.on("msg:custom", (message) => sheet.answered(message));
  sheet.page?.sheets.add(sheet);
  sheet.show();
  sheet.offerReading();
  let width = 0;
  const resizing = new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width && width !== (width = contentRect.width)) requestAnimationFrame(() => sheet.fit());
  });
  resizing.observe(sheet.node);
  return () => {
    resizing.disconnect();
    sheet.page?.sheets.delete(sheet);
  };
}

export default { render };
