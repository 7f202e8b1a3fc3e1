// Controls and layout. A control shows `owner[key]`, and sets it.
const bar = (...controls) => h("div.bar", controls);
const panels = (...parts) =>
  h(
    "div.panels",
    parts.map((part) => h("div", part)),
  );
const note = (...content) => h("p.note", content);
// What the picture amounts to, in words. A screen reader reads it out at each change.
const verdict = (...content) => h("p.verdict", { role: "status" }, content);

// A button that cannot act keeps the focus, which `disabled` would drop.
const button = (label, act, able = true) =>
  h("button", { onclick: () => able && act(), "aria-disabled": !able }, label);
const resetButton = () => h("button.reset", { onclick: () => reset() }, "Reset");

// `set` replaces the plain assignment, and `text` the plain number.
function slider(label, owner, key, { min = 0, max = 1, step = 0.01, set, text } = {}) {
  const oninput = ({ target }) => (set ? set(+target.value) : (owner[key] = +target.value));
  text ??= format(owner[key]);
  const name = { "aria-label": label.replace(/_\{|\}/g, ""), "aria-valuetext": text };
  const input = h("input", { type: "range", min, max, step, value: owner[key], oninput, ...name });
  return h("label", h("span", math(label)), input, h("span.value", text));
}

// Back, a slider and Next.
function stepper(label, owner, key, { min = 0, max, set = (n) => (owner[key] = n) }) {
  const now = owner[key];
  const [back, next] = [
    ["Back", now - 1],
    ["Next", now + 1],
  ].map(([name, n]) => button(name, () => set(n), n >= min && n <= max));
  return h("span.group", back, next, slider(label, owner, key, { min, max, step: 1, set }));
}

function choice(label, owner, key, options, then = () => {}) {
  const pick = (option) => () => then((owner[key] = option));
  const one = (x) => h("button", { "aria-pressed": owner[key] === x, onclick: pick(x) }, x);
  return h(
    "span.group",
    { role: "group", "aria-label": label },
    h("span", label),
    options.map(one),
  );
}

function field(label, owner, key, { size = 16, maxlength = 80, then = () => {} } = {}) {
  const oninput = ({ target }) => then((owner[key] = target.value));
  const plain = { type: "text", spellcheck: false, autocapitalize: "off", "aria-label": label };
  return h("label", label, h("input", { ...plain, size, maxlength, value: owner[key], oninput }));
}

// A box for a number from 0 to `max`. What is not yet a number changes nothing.
function numberBox(label, value, set, { max = 1, step = 0.05 } = {}) {
  const oninput = ({ target }) => target.value && set(clamp(+target.value, 0, max));
  const limits = { type: "number", min: 0, max, step, "aria-label": label };
  return h("input", { ...limits, value, oninput, onchange: () => {} });
}

// A row is a list of cells, the first of which names it; or {cells, mark} for one with a class.
// The mark "total" begins the foot.
function table(head, rows) {
  const line = (row) =>
    h(
      `tr.${row.mark ?? ""}`,
      (row.cells ?? row).map((cell, k) => (k ? h("td", cell) : h("th", { scope: "row" }, cell))),
    );
  const top = h(
    "tr",
    head.map((cell) => h("th", { scope: "col" }, math(cell))),
  );
  const foot = rows.findIndex((row) => row.mark?.startsWith("total")),
    cut = foot < 0 ? rows.length : foot;
  return h(
    "div.scroll",
    h(
      "table",
      h("thead", top),
      h("tbody", rows.slice(0, cut).map(line)),
      h("tfoot", rows.slice(cut).map(line)),
    ),
  );
}

// The attributes of an element that takes the arrow keys: `move(right, down)`.
function arrows(move, more = {}) {
  const steps = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
    ...more,
  };
  const onkeydown = (event) => {
    if (!steps[event.key]) return;
    event.preventDefault();
    move(...steps[event.key]);
  };
  return { tabindex: 0, role: "application", onkeydown };
}
