// Saving the notebook, and doing what the kernel asks: rewriting the open_lab call, and starting downloads.

export const MIME_TYPE = "application/vnd.geodesy-labs+json";
const ONE_LINE_CALL = /open_lab\(.*\)/;

/** Put the new call in place of the old one, and keep the rest of the cell. */
function rewrite(panel, message) {
  const cells = [...panel.model.cells].map((cell) => cell.sharedModel);
  const opening = cells.filter((cell) => cell.cell_type === "code" && cell.getSource().includes("open_lab("));
  const cell = opening.find((each) => each.getId() === message.cell) ?? opening.at(-1);
  if (!cell) return;
  const source = cell.getSource();
  const old = message.old && source.includes(message.old) ? message.old : ONE_LINE_CALL;
  cell.setSource(source.replace(old, () => message.new));
}

function download(name, address) {
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
}

/** Returns the function that saves after so many milliseconds, unless an earlier save is already due. */
export function listen(panel, app) {
  // Saves go one after another: two at once make JupyterLab believe that the file was changed behind its back.
  const save = panel.context.save.bind(panel.context);
  let saves = Promise.resolve();
  panel.context.save = () => (saves = saves.then(save, save));
  let timer = null;
  let due = Infinity;
  function saveSoon(delay = 400) {
    if (Date.now() + delay >= due) return;
    clearTimeout(timer);
    due = Date.now() + delay;
    timer = setTimeout(() => {
      due = Infinity;
      if (!panel.isDisposed) panel.context.save();
    }, delay);
  }

  panel.sessionContext.iopubMessage.connect((_, { content }) => {
    const message = content.data?.[MIME_TYPE];
    if (!message || message.plan) return;
    if (message.download) return download(message.download, message.address);
    if (message.new) rewrite(panel, message);
    saveSoon();
  });
  // JupyterLab ignores Ctrl+S while the cursor is in one of our boxes.
  panel.node.addEventListener("keydown", (event) => {
    if ((event.ctrlKey || event.metaKey) && event.code === "KeyS" && event.target.closest(".jupyter-widgets, .geodesy-sheet, .geodesy-answer")) {
      event.preventDefault();
      saveSoon(0);
    }
  }, true);
  panel.node.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-geodesy-open]");
    if (link) {
      event.preventDefault();
      app.commands.execute("docmanager:open", { path: panel.context.path.replace(/[^/]*$/, "") + link.getAttribute("href") });
    }
    const button = event.target.closest(".geodesy-download");
    if (button) {
      const notebook = new Blob([JSON.stringify(panel.model.toJSON(), null, 1)]);
      download(button.value || panel.context.path.split("/").pop(), URL.createObjectURL(notebook));
      saveSoon();
    }
  });
  return saveSoon;
}
