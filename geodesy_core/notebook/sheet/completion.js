// The list of names that opens under a box. The three scripts of this folder are joined into one module.
/* exported Completion, element */

function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

class Completion {
  static MOST = 8;
  static LATIN = { а: "a", в: "b", е: "e", к: "k", м: "m", н: "h", о: "o", р: "p", с: "c", т: "t", у: "y", х: "x", і: "i" };

  /** `choices` gives pairs of what to insert and its label. */
  constructor(input, choices) {
    Object.assign(this, { input, choices, found: [], chosen: 0, steered: false });
    this.list = element("ul", { class: "names", role: "listbox", id: `geodesy-${Math.random().toString(36).slice(2)}` });
    for (const [name, value] of [["role", "combobox"], ["aria-autocomplete", "list"], ["aria-controls", this.list.id]]) {
      input.setAttribute(name, value);
    }
    this.close();
  }

  get word() {
    return this.input.value.slice(0, this.input.selectionStart).match(/(?<![\d.,\p{L}_])\p{L}[\p{L}\d_]*$/u)?.[0] ?? "";
  }

  /** A name that is complete opens no list, so that Tab and the arrows still move between rows. */
  update() {
    const word = this.word;
    const folded = word.toLowerCase().replace(/./g, (letter) => Completion.LATIN[letter] ?? letter);
    const choices = word ? this.choices() : [];
    const complete = choices.some(([name]) => name.toLowerCase() === folded);
    this.found = complete ? [] : choices.filter(([name]) => name.toLowerCase().startsWith(folded)).slice(0, Completion.MOST);
    this.chosen = 0;
    this.steered = false;
    this.draw();
  }

  close() {
    this.found = [];
    this.draw();
  }

  draw() {
    const options = this.found.map(([name, label], place) => {
      const attributes = { role: "option", id: `${this.list.id}-${place}`, "aria-selected": place === this.chosen };
      const option = element("li", attributes, element("code", {}, name), ` ${label}`);
      option.addEventListener("mousedown", (event) => {
        event.preventDefault();
        this.accept(place);
      });
      return option;
    });
    this.list.replaceChildren(...options);
    this.list.hidden = !options.length;
    this.input.setAttribute("aria-expanded", options.length > 0);
    this.input.setAttribute("aria-activedescendant", options[this.chosen]?.id ?? "");
  }

  accept(place) {
    const end = this.input.selectionStart;
    this.input.setSelectionRange(end - this.word.length, end);
    document.execCommand("insertText", false, this.found[place][0]); // unlike setting the value, this can be undone
    this.close();
  }

  /** Whether the key was the list's. As in Excel, Tab takes a name; Enter does only once the arrows have chosen one. */
  took({ key, shiftKey }) {
    if (!this.found.length) return false;
    if (key === "Escape") this.close();
    else if ((key === "Tab" && !shiftKey) || (key === "Enter" && this.steered)) this.accept(this.chosen);
    else if (key === "ArrowDown" || key === "ArrowUp") {
      this.chosen = (this.chosen + (key === "ArrowDown" ? 1 : this.found.length - 1)) % this.found.length;
      this.steered = true;
      this.draw();
    } else return false;
    return true;
  }
}
