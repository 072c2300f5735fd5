// The JupyterLab side of geodesy_core/notebook. Plain JavaScript modules, with no build step.
(() => {
  const folder = new URL(".", document.currentScript.src);
  const EDITION = "?1.1.0"; // browsers keep these files for long

  const plugin = (parts) => ({
    id: "geodesy-labs:saving",
    autoStart: true,
    activate(app) {
      document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: `${folder}style.css${EDITION}` }));
      window.geodesyLabs = new Map();
      app.shell.currentChanged?.connect((_, { newValue }) => newValue?.node.querySelector(".geodesy-recount")?.click());
      app.docRegistry.addWidgetExtension("Notebook", {
        createNew(panel) {
          panel.context.ready.then(() => {
            if (!parts.isLesson(panel)) return parts.listen(panel, app);
            const page = new parts.Page(panel, parts.listen(panel, app), parts);
            if (innerWidth < 760) app.restored.then(() => app.shell.collapseLeft?.()); // on a phone the file list leaves no room
            parts.addAnswerBoxes(page);
            parts.openWhenReady(page);
          });
          return { isDisposed: false, dispose() {} };
        },
      });
    },
  });

  async function load() {
    const names = ["saving", "source", "page", "opening", "answers"];
    const parts = Object.assign({}, ...(await Promise.all(names.map((name) => import(`${folder}${name}.js${EDITION}`)))));
    return () => ({ __esModule: true, default: plugin(parts) });
  }

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["geodesy-labs"] = { init() {}, get: load };
})();
