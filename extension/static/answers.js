// Answers for the defence: a plain box over each Markdown cell that begins with **Answer:**, which stores its text.

const ANSWER = /^(\*\*(Answer|Ответ|Відповідь):\*\*)[ \t]*/;

function addBox(page, cell, question) {
  const source = cell.model.sharedModel;
  const [, prefix, word] = source.getSource().match(ANSWER);
  const box = Object.assign(document.createElement("textarea"), { className: "geodesy-answer geodesy-stop", rows: 2, placeholder: word });
  box.setAttribute("aria-label", `${word}: ${question.replace(/[*$\\]/g, "")}`);
  box.dataset.lmSuppressShortcuts = "true";
  const read = () => page.writing || (box.value = source.getSource().replace(ANSWER, ""));
  source.changed.connect(read);
  read();
  box.addEventListener("input", () => page.write(source, `${prefix} ${box.value}`.trimEnd()));
  box.addEventListener("change", () => page.sendNotes());
  box.addEventListener("keydown", (event) => {
    event.stopPropagation();
    const leaves = event.key === "Tab" || (event.key === "Enter" && (event.ctrlKey || event.metaKey));
    if (leaves && page.move(box, event.shiftKey ? -1 : 1)) event.preventDefault();
  });
  // The notebook would take these for its own, and move the cursor to the cell.
  for (const kind of ["mousedown", "dblclick", "focusin"]) box.addEventListener(kind, (event) => event.stopPropagation());
  cell.node.classList.add("geodesy-answered");
  cell.node.append(box);
}

export function addAnswerBoxes(page) {
  const cells = page.panel.content.widgets;
  cells.forEach(async (cell, place) => {
    if (cell.model.type !== "markdown" || !ANSWER.test(cell.model.sharedModel.getSource())) return;
    await cell.ready;
    addBox(page, cell, cells[place - 1]?.model.sharedModel.getSource() ?? "");
  });
}
