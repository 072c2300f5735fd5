// The JupyterLab side of geodesy_core/notebook/saving.py. Plain JavaScript, with no build step.
(() => {
  const MIME_TYPE = "application/vnd.geodesy-labs+json";
  const ONE_LINE_CALL = /open_lab\(.*\)/;
  const STYLE = `<style>
    .geodesy-no-plugin { display: none; }
    .geodesy-download { display: inline-block !important; width: auto !important; }
  </style>`;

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

  function download(message) {
    Object.assign(document.createElement("a"), { href: message.address, download: message.download }).click();
  }

  function listen(panel) {
    // Saves go one after another: two at once make JupyterLab believe that the file was changed behind its back.
    const save = panel.context.save.bind(panel.context);
    let saves = Promise.resolve();
    panel.context.save = () => (saves = saves.then(save, save));
    let saving;
    const saveSoon = () => {
      clearTimeout(saving);
      saving = setTimeout(() => panel.isDisposed || panel.context.save(), 400);
    };
    panel.sessionContext.iopubMessage.connect((_, { content }) => {
      const message = content.data?.[MIME_TYPE];
      if (!message) return;
      if (message.download) return download(message);
      if (message.new) rewrite(panel, message);
      saveSoon();
    });
    // JupyterLab ignores Ctrl+S while the cursor is in a widget's input.
    panel.node.addEventListener("keydown", (event) => {
      if ((event.ctrlKey || event.metaKey) && event.code === "KeyS" && event.target.closest(".jupyter-widgets")) {
        event.preventDefault();
        saveSoon();
      }
    }, true);
    // A double-click may open a text cell without the cursor in it. The student's answer would then act as shortcuts.
    panel.node.addEventListener("dblclick", (event) => {
      if (!event.target.closest(".jp-MarkdownCell .jp-RenderedMarkdown")) return;
      setTimeout(() => {
        panel.content.mode = "edit";
        const editor = panel.content.activeCell.editor;
        const line = editor.lineCount - 1;
        editor.focus();
        editor.setCursorPosition({ line, column: editor.getLine(line).length });
      }, 50);
    }, true);
    panel.node.addEventListener("click", (event) => {
      const button = event.target.closest(".geodesy-download");
      if (!button) return;
      const notebook = new Blob([JSON.stringify(panel.model.toJSON(), null, 1)]);
      const name = button.value || panel.context.path.split("/").pop();
      download({ address: URL.createObjectURL(notebook), download: name });
      saveSoon();
    });
  }

  const plugin = {
    id: "geodesy-labs:saving",
    autoStart: true,
    activate(app) {
      document.head.insertAdjacentHTML("beforeend", STYLE);
      app.docRegistry.addWidgetExtension("Notebook", {
        createNew(panel) {
          panel.context.ready.then(() => listen(panel));
          return { isDisposed: false, dispose() {} };
        },
      });
    },
  };

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["geodesy-labs"] = { init() {}, get: async () => () => ({ __esModule: true, default: plugin }) };
})();
