// A lesson opens ready, and comes back after a restart. What may run is decided in geodesy_core/notebook/autorun.py.

const WIDGET = "application/vnd.jupyter.widget-view+json";
const AUTOMATIC = { geodesyLabs: "automatic" };

// The notebook's folder comes off Python's path first, so that no file beside the notebook can pose as a module.
const ASK = [
  "import sys",
  "sys.path[:] = [place for place in sys.path if place not in ('', '.')]",
  "from geodesy_core.notebook.autorun import plan",
  "plan(message)",
].join("\n");

/** A JSON string is a Python one too. */
const python = (text) => JSON.stringify(text);

async function askForPlan(page, kernel) {
  const lang = page.panel.model.getMetadata("geodesy_labs")?.lang ?? "en";
  const message = JSON.stringify({ page: page.token, cells: page.cells(), notes: page.notes(), lang });
  const code = `exec(${python(ASK)}, {"message": ${python(message)}})`;
  const future = kernel.requestExecute({ code, store_history: false }, true, AUTOMATIC);
  let answer = null;
  const hear = (_, { content, parent_header: parent }) => parent.msg_id === future.msg.header.msg_id && (answer ??= content.data?.[page.parts.MIME_TYPE]);
  kernel.iopubMessage.connect(hear);
  await future.done;
  kernel.iopubMessage.disconnect(hear);
  return answer;
}

function run(page, cell, code) {
  const future = page.panel.sessionContext.session.kernel.requestExecute(
    { code, store_history: false, stop_on_error: false },
    false,
    { ...AUTOMATIC, cellId: cell.model.id },
  );
  // An old sheet stays, and takes typing, until the new one is on its way.
  future.onIOPub = (message) => {
    if (message.header.msg_type !== "execute_input") return;
    cell.model.outputs.clear();
    cell.model.trusted = true;
    cell.outputArea.future = future;
  };
  return future.done;
}

function hold(cell, notice) {
  cell.node.dataset.geodesyHeld = notice;
  cell.model.stateChanged.connect((_, { name }) => ["executionCount", "executionState"].includes(name) && delete cell.node.dataset.geodesyHeld);
}

const drawn = () => new Promise((resolve) => setTimeout(resolve, 120));

async function open(page, isCurrent) {
  const { panel } = page;
  const kernel = panel.sessionContext.session.kernel;
  kernel.commsOverSubshells = "disabled"; // a sheet's messages and its cells take turns
  const sources = JSON.stringify(panel.model.toJSON().cells.map((cell) => cell.source));
  const wasClean = !panel.model.dirty;
  let stirred = false;
  for (const kind of ["keydown", "pointerdown", "wheel"]) panel.node.addEventListener(kind, () => (stirred = true), { once: true, capture: true });
  const asked = JSON.stringify(page.cells());
  const answer = await askForPlan(page, kernel);
  if (!answer || !isCurrent()) return;
  page.connected = page.opening = true;
  page.history = { done: [], undone: [] };
  const steps = answer.plan.map((step) => ({ ...step, cell: page.widget(step.cell) })).filter((step) => step.cell);
  for (const { cell, fold, held, code } of steps) {
    if (held) hold(cell, answer.held);
    if (code && (fold || held)) cell.inputHidden = fold;
  }
  const ready = steps.filter((step) => step.code);
  await Promise.all(ready.filter((step) => step.stage < 2).map(({ cell, code }) => run(page, cell, code)));
  await drawn();
  if (asked !== JSON.stringify(page.cells())) [...page.sheets].at(-1)?.sendCells();
  page.opening = false;
  if (!stirred || !panel.node.contains(document.activeElement) || document.activeElement.matches(".jp-Cell")) page.returnToPlace();
  // One at a time, so that a row typed meanwhile is marked between two figures.
  for (const { cell, code } of ready.filter((step) => step.stage === 2)) {
    if (!isCurrent()) return;
    await run(page, cell, code);
  }
  await drawn();
  if (!stirred) page.returnToPlace();
  // Looking at a file does not change it.
  if (wasClean && sources === JSON.stringify(panel.model.toJSON().cells.map((cell) => cell.source))) panel.model.dirty = false;
  panel.node.dataset.geodesyReady = "true";
}

export function openWhenReady(page) {
  const { panel } = page;
  const session = panel.sessionContext;
  session.kernelPreference = { ...session.kernelPreference, name: "python3" }; // for a file that names no kernel
  // Saved widgets belong to a kernel that is gone, and would show as errors.
  const wasClean = !panel.model.dirty;
  for (const cell of panel.model.cells) {
    if (cell.type === "code" && cell.outputs.toJSON().some((output) => output.data?.[WIDGET])) cell.outputs.clear();
  }
  if (wasClean) panel.model.dirty = false;

  let opening = 0;
  let wanted = true;
  function lost() {
    opening += 1;
    wanted = true;
    page.connected = page.opening = false;
    page.showProgress();
    delete panel.node.dataset.geodesyReady;
  }
  function check() {
    const kernel = session.session?.kernel;
    if (!wanted || kernel?.connectionStatus !== "connected" || !["idle", "busy"].includes(kernel.status)) return;
    wanted = false;
    const mine = opening;
    const isCurrent = () => mine === opening && !panel.isDisposed;
    open(page, isCurrent).catch((error) => isCurrent() && console.error(error));
  }
  session.statusChanged.connect((_, status) => (["restarting", "autorestarting", "dead"].includes(status) ? lost() : check()));
  session.connectionStatusChanged.connect(check);
  session.kernelChanged.connect(() => {
    lost();
    check();
  });
  check();
}
