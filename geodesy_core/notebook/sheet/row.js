// One line of the sheet: name, formula, box, value and mark.
/* global Completion, element */
/* exported Row, ours */

/** An element that holds HTML made by our own Python. What users type never comes this way unescaped. */
function ours(tag, attributes, html) {
  return Object.assign(element(tag, attributes), { innerHTML: html });
}

class Row {
  constructor(sheet, form) {
    Object.assign(this, { sheet, form, key: form.key, state: null, committed: "" });
    const note = `geodesy-${Math.random().toString(36).slice(2)}`;
    this.input = element("input", {
      type: "text",
      class: "geodesy-stop",
      "aria-label": `${form.key}: ${form.label} [${form.words}]`,
      "aria-describedby": note,
      placeholder: form.words,
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
    });
    this.completion = new Completion(this.input, () => sheet.namesAbove(this.key));
    this.value = element("div", { class: "value", "data-name": form.key });
    this.mark = element("div", { class: "mark" });
    this.note = element("div", { class: "remark", id: note, "aria-live": "polite" });
    this.preview = element("div", { class: "preview", "aria-hidden": "true" });
    const name = element("div", { class: "name", "data-name": form.key }, element("code", {}, form.key), " ", form.label);
    const box = element("div", { class: "box" }, this.input, element("div", { class: "below" }, this.preview, this.completion.list));
    const example = element("div", { class: "example" }, `${sheet.texts.example}: ${form.example.join(";  ")} ${form.unit}`);
    const aid = element("div", { class: "aid muted" }, form.aid);
    const middle = element("div", { class: "middle" }, this.formula(), box);
    this.node = element("div", { class: "row", "data-row": form.key }, name, middle, this.value, this.mark, this.note, aid, example);

    this.input.addEventListener("input", () => this.typed());
    this.input.addEventListener("keydown", (event) => this.pressed(event));
    this.input.addEventListener("focus", () => sheet.entered(this));
    this.input.addEventListener("blur", () => this.left());
  }

  /** The typeset formula, or the rule in words. One that the student is to form waits behind a button. */
  formula() {
    const { html, rule, symbol, on_request: hidden } = this.form;
    const node = ours("div", { class: "formula" }, hidden ? "" : html);
    if (rule) node.prepend(element("div", { class: "rule" }, ours("span", {}, symbol), symbol ? ": " : "", rule));
    const hint = this.sheet.button(this.sheet.texts.hint, () => {
      hint.replaceWith(ours("div", {}, html));
      this.fit();
    });
    if (hidden) node.append(hint);
    return node;
  }

  get tight() {
    const formula = this.node.querySelector(".formula");
    return formula.scrollWidth > formula.clientWidth || this.node.matches(".wide") || formula.style.length > 0;
  }

  /** A formula too long for its place takes the name's room too, and then gets smaller. Past that, it scrolls. */
  fit() {
    const formula = this.node.querySelector(".formula");
    const share = () => formula.clientWidth / formula.scrollWidth;
    this.node.classList.remove("wide");
    formula.style.removeProperty("--fit");
    if (share() < 0.99) this.node.classList.add("wide");
    if (share() < 1) formula.style.setProperty("--fit", Math.max(0.7, share() * 0.98));
    formula.classList.toggle("cut", share() < 0.99);
  }

  get text() {
    return this.input.value.trim();
  }

  get edited() {
    return this.text !== this.committed;
  }

  /** Every key press goes into the cell's source, so that nothing depends on the kernel. */
  write(text) {
    const { form, state, sheet } = this;
    return sheet.page.writeRow({ ...form, cell: state.cell ?? sheet.cell, name: state.name, length: state.length }, text);
  }

  typed() {
    const undo = this.write(this.text);
    this.restore ??= undo;
    this.completion.update();
    this.widen();
    this.sheet.ask({ kind: "preview", key: this.key, text: this.text });
  }

  /** A long formula gets a line of its own, so that all of it can be seen. */
  widen() {
    this.node.classList.toggle("long", this.input.value.length > 34);
  }

  previewed({ text, html, problem, uses }) {
    if (text !== this.text || !this.edited) return;
    if (html || !text) this.preview.replaceChildren(...(html ? [ours("div", {}, html)] : []));
    this.preview.querySelector(".problem")?.remove();
    if (problem && !this.completion.found.length) this.preview.append(element("div", { class: "problem" }, problem));
    if (html) this.sheet.highlight(uses);
  }

  /** Put a text in, as from the map or a fill. Returns what to remember for undo. */
  set(text) {
    const before = this.committed;
    this.input.value = this.committed = text;
    this.restore = null;
    this.write(text);
    this.node.classList.add("waiting");
    return [this, before];
  }

  commit() {
    this.completion.close();
    this.preview.replaceChildren();
    if (this.edited) this.sheet.changed([this.set(this.text)]);
    else this.cancel();
  }

  cancel() {
    this.input.value = this.committed;
    this.restore?.();
    this.restore = null;
    this.preview.replaceChildren();
  }

  left() {
    if (document.hasFocus() && this.input.isConnected) this.commit(); // another window is not the end of typing
    this.sheet.highlight([]);
  }

  pressed(event) {
    if (event.isComposing) return;
    const undoing = (event.ctrlKey || event.metaKey) && ["KeyZ", "KeyY"].includes(event.code);
    const step = { Enter: event.shiftKey ? -1 : 1, Tab: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (this.completion.took(event)) event.preventDefault();
    else if (!this.sheet.page) return;
    else if (event.key === "Escape") this.cancel();
    else if (undoing && !this.edited) {
      event.preventDefault();
      this.sheet.undo(event.code === "KeyY" || event.shiftKey);
    } else if (step) {
      this.entered = this.edited && event.key === "Enter";
      this.commit();
      const stays = event.key === "Enter" && (event.ctrlKey || event.metaKey);
      if (stays || this.sheet.page.move(this.input, step)) event.preventDefault();
    }
  }

  show(state) {
    const { sheet, input } = this;
    const first = !this.state;
    const same = JSON.stringify(state) === JSON.stringify(this.state);
    this.state = state;
    const pending = sheet.page?.settleRow({ ...state, cell: state.cell ?? sheet.cell, key: this.key }, !this.edited);
    if (first || (!this.edited && !pending)) {
      if (input.value !== state.text) input.value = state.text;
      this.committed = state.text;
    }
    this.node.classList.toggle("waiting", Boolean(pending) && !this.edited);
    this.widen();
    if (same) return;
    input.readOnly = !sheet.page || Boolean(state.locked);
    input.title = state.locked ? sheet.texts.python : "";
    input.setAttribute("aria-invalid", state.verdict === "wrong");
    this.node.dataset.verdict = state.verdict;
    this.node.dataset.saved = sheet.texts.saved;
    const [sign, ...words] = state.mark.split(" ");
    const follows = state.verdict === "follows";
    this.mark.replaceChildren(follows ? sign : state.mark);
    this.showValue(state);
    const sentence = [follows ? words.join(" ") : "", state.hint].filter(Boolean).join(". ");
    this.note.replaceChildren(...this.underlined(state), sentence);
    this.note.hidden = !sentence;
    if (this.entered && state.verdict === "wrong") requestAnimationFrame(() => this.recall());
    this.entered = false;
  }

  /** Enter may lead so far on that this row's mark is out of sight. If nothing is typed there yet, come back. */
  recall() {
    const { page } = this.sheet;
    const box = document.activeElement;
    const hidden = this.input.getBoundingClientRect().top < page.panel.content.node.getBoundingClientRect().top;
    if (hidden && page.node.contains(box) && !box.value) page.focus(this.input);
  }

  showValue({ values, lines, wrong }) {
    const unit = this.form.unit && values.length ? `\u00a0${this.form.unit}`.replace(/\u00a0(?=[′″°])/, "") : "";
    this.value.classList.toggle("column", lines.length > 0);
    if (!lines.length) return this.value.replaceChildren((values[0] ?? "") + unit);
    const listed = values.map((value, line) =>
      element(
        "div",
        wrong.includes(line) ? { class: "bad", "data-wrong": "" } : {},
        element("span", { class: "muted" }, (wrong.includes(line) ? "✗ " : "") + lines[line]),
        value + unit,
      ),
    );
    this.value.classList.toggle("tall", listed.length > 6);
    this.value.replaceChildren(...listed);
  }

  /** The kernel counts characters, and JavaScript's strings count halves of some. */
  underlined({ text, span }) {
    if (!span) return [];
    const piece = (start, end) => [...text].slice(start, end).join("");
    return [element("code", {}, piece(0, span[0]), element("u", {}, piece(...span)), piece(span[1]))];
  }
}
