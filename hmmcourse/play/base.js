// A toy is a state and a function that draws it. Any event may change the state, and then the
// page is brought into line with a new drawing.
"use strict";
const SHAPES = new Set(["svg", "g", "rect", "line", "path", "circle", "text", "tspan"]);
let redraw, reset, pose;

// h("p.note", {title: "x"}, "text", child): an element. Strings stay text, whatever they hold.
function h(name, ...content) {
  const [tag, ...classes] = name.split(".");
  const space = SHAPES.has(tag) ? "2000/svg" : "1999/xhtml";
  const node = document.createElementNS(`http://www.w3.org/${space}`, tag);
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  node.classList.add(...classes.filter(Boolean));
  node.handlers = {};
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) {
      node[key] = node.handlers[key] = (event) => {
        value(event);
        redraw(event.type === "change");
      };
    } else if (value != null) node.setAttribute(key, value);
  }
  node.append(...content.flat(9).filter((child) => child != null && child !== false));
  return node;
}

// Make `old` like `fresh` in place, so that the focus, the caret and a drag all survive.
function patch(old, fresh) {
  if (old.nodeName !== fresh.nodeName) return old.replaceWith(fresh);
  if (!fresh.handlers) return old.data === fresh.data || (old.data = fresh.data);
  for (const name of old.getAttributeNames()) fresh.hasAttribute(name) || old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  for (const key in { ...old.handlers, ...fresh.handlers }) old[key] = fresh.handlers[key] ?? null;
  old.handlers = fresh.handlers;
  const typing = old.type === "number" && window.event?.type === "input" && event.target === old;
  if (old.nodeName === "INPUT" && !typing && old.value !== fresh.value) old.value = fresh.value;
  const before = [...old.childNodes],
    after = [...fresh.childNodes];
  after.forEach((child, k) => (before[k] ? patch(before[k], child) : old.append(child)));
  before.slice(after.length).forEach((child) => child.remove());
}

// `state` must be JSON. `still` holds the changes to it that make the best fallback picture.
function play(state, view, still = {}) {
  const main = document.querySelector("main"),
    first = JSON.stringify(state);
  let drawn, port;
  const report = () => port?.postMessage({ height: main.offsetHeight, state: drawn });
  redraw = (anyway) => {
    if (!anyway && drawn === JSON.stringify(state)) return;
    patch(main, h("main", view(state)));
    drawn = JSON.stringify(state);
    main.querySelector(":focus-visible .cursor")?.scrollIntoView({ block: "nearest" });
    report();
  };
  reset = () => Object.assign(state, JSON.parse(first));
  pose = () => redraw(Object.assign(state, still));
  onmessage = ({ source, data, ports }) => {
    if (source !== parent || !ports.length) return;
    [port] = ports;
    port.onmessage = ({ data }) => document.documentElement.classList.toggle("dark", data.dark);
    redraw(Object.assign(state, JSON.parse(data.state ?? first)));
  };
  new ResizeObserver(report).observe(main);
  redraw();
}

const range = (n) => [...Array(n).keys()];
const sum = (items, f = (x) => x) => items.reduce((total, x, k) => total + f(x, k), 0);
const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const words = (text) => text.split(/\s+/).filter(Boolean);

// Four significant digits (three beside an exponent), or so many decimal places.
function format(x, places) {
  if (Number.isNaN(x)) return "–";
  const tiny = x && Math.abs(x) < 1e-3,
    short = tiny ? x.toExponential(2) : +x.toPrecision(4);
  const text = places == null ? `${Math.abs(x) < 1e4 ? short : Math.round(x)}` : x.toFixed(places);
  return text
    .replace(/^-(?=[0.]+$)/, "")
    .replace("-", "−")
    .replace("Infinity", "∞");
}

// A number on show, in a text (`tag` "tspan") or elsewhere. Tests find it by its name.
const shown = (name, x, places, tag = "b") => h(tag, { "data-name": name }, format(x, places));

// "a_{ij}", with its subscripts lowered.
const math = (text) => text.split(/_\{(.*?)\}/).map((part, k) => (k % 2 ? h("sub", part) : part));

// Set one probability, and scale the others so that the row keeps its total.
function share(row, k, value) {
  const total = sum(row),
    rest = sum(row, (p, i) => (i === k ? 0 : p));
  const left = Math.max(total - value, 0);
  row.forEach((p, i) => (row[i] = rest ? (p * left) / rest : left / (row.length - 1)));
  row[k] = Math.min(value, total);
}
