// Changes to how JupyterLite saves a notebook, which it keeps in the browser's storage.

const mended = new WeakSet();

async function mend(context) {
  if (!context?.path.endsWith(".ipynb") || mended.has(context)) return;
  mended.add(context);
  await context.ready;
  const { model } = context;
  const text = () => JSON.stringify(Array.from(model.cells, (cell) => cell.sharedModel.source));
  const save = context.save.bind(context);
  let untouched = text();
  let latest = Promise.resolve();

  // A stored copy hides every later edition, so none is made until the student has typed.
  async function saveIfTheirs() {
    if (untouched !== null && untouched === text()) {
      model.dirty = false;
      return;
    }
    untouched = null;
    await save();
  }

  // One at a time: a save that overtakes another is taken for a conflict.
  context.save = () => (latest = latest.then(saveIfTheirs, saveIfTheirs));
}

while (!window.jupyterapp) await new Promise((resolve) => setTimeout(resolve, 100));
const { shell } = window.jupyterapp;
const mendCurrent = () => mend(shell.currentWidget?.context);
shell.currentChanged.connect(mendCurrent);
mendCurrent();
