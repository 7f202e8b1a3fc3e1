// node replay.mjs PYODIDE CORPORA FOLDER...: answer each line of input with replay.py, in Pyodide.
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

const [home, corpora, ...folders] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(`${home}/pyodide.mjs`));
const env = { HMMCOURSE_DATA: "/corpora", HMMCOURSE_CACHE: "/tmp/cache", HMMCOURSE_OFFLINE: "1" };
const packages = ["numpy", "scipy", "matplotlib", "ipython"];
const pyodide = await loadPyodide({ env, stdout: console.error });
await pyodide.loadPackage(packages, { messageCallback() {} });
pyodide.mountNodeFS("/corpora", corpora);
folders.forEach((folder, k) => {
  pyodide.mountNodeFS(`/code${k}`, folder);
  pyodide.runPython(`import sys; sys.path.append("/code${k}")`);
});
const { answer } = pyodide.pyimport("tests.publishing.replay");
for await (const line of createInterface({ input: process.stdin })) console.log(answer(line));
