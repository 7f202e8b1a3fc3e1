// JupyterLite's kernel loads this in place of pyodide.mjs. It starts the real Pyodide with the
// course's packages added to its lock file, and gives hmmcourse.browser a way to fetch files.

const here = (address, base = import.meta.url) => new URL(address, base).href;

async function answer(address, options) {
  const response = await fetch(address, options);
  if (!response.ok) throw new Error(`answered ${response.status}`);
  return response;
}

const json = async (address) => (await answer(address, { cache: "no-cache" })).json();

// Python can wait for this one only in a browser that can suspend WebAssembly.
async function fetchInParts(address, report, patience) {
  const stalled = new AbortController();
  const watch = () => setTimeout(() => stalled.abort(), patience * 1000);
  let timer = watch();
  try {
    const reader = (await answer(address, { signal: stalled.signal })).body.getReader();
    const parts = [];
    for (let size = 0, part; !(part = await reader.read()).done; ) {
      clearTimeout(timer);
      timer = watch();
      parts.push(part.value);
      report((size += part.value.length));
    }
    return await new Blob(parts).arrayBuffer();
  } finally {
    clearTimeout(timer);
  }
}

function fetchAtOnce(address) {
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`answered ${request.status}`);
  return request.response;
}

export async function loadPyodide(options) {
  const course = await json(here("course.json"));
  const home = here(course.pyodide);
  const [real, lock] = await Promise.all([
    import(`${home}pyodide.mjs`),
    json(`${home}pyodide-lock.json`),
  ]);
  for (const entry of Object.values(lock.packages)) entry.file_name = here(entry.file_name, home);
  for (const entry of Object.values(course.packages)) entry.file_name = here(entry.file_name);
  for (const name in course.corpora) course.corpora[name] = here(course.corpora[name]);
  Object.assign(lock.packages, course.packages);

  const pyodide = await real.loadPyodide({
    ...options,
    indexURL: home,
    packageBaseUrl: home,
    lockFileContents: lock,
    // IPython completes names without jedi, which would add 1.7 MB to every start.
    packages: options.packages.filter((name) => name !== "jedi"),
    env: { HMMCOURSE_CACHE: "/tmp/hmmcourse", PYTHONSTARTUP: "/tmp/startup.py" },
  });
  const settings = JSON.stringify({ packages: lock.packages, corpora: course.corpora });
  pyodide.registerJsModule("hmmcourse_site", { settings, fetchInParts, fetchAtOnce });
  pyodide.FS.writeFile("/tmp/startup.py", "__import__('hmmcourse.browser.startup');");
  return pyodide;
}
