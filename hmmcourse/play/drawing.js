// SVG. `look` is a list of classes from base.css, such as "blue.soft".
function drawing(width, height, label, ...parts) {
  const more = parts[0]?.constructor === Object ? parts.shift() : {};
  const style = `max-width:${width}px;min-width:${width * 0.75}px`;
  const size = { viewBox: `0 0 ${width} ${height}`, style };
  return h("div.scroll", h("svg", { ...size, role: "group", "aria-label": label, ...more }, parts));
}
const text = (x, y, content, look = "") => h(`text.${look}`, { x, y }, content);
const figure = (name, x, places) => shown(name, x, places, "tspan");
const box = (x, y, width, height, look, more = {}) =>
  h(`rect.${look}`, { x, y, width: Math.max(width, 0), height: Math.max(height, 0), ...more });
const line = (x1, y1, x2, y2, look = "faint", width = 1) =>
  h(`line.${look}`, { x1, y1, x2, y2, "stroke-width": width });
const dot = (cx, cy, look, r = 4) => h(`circle.${look}`, { cx, cy, r });
const curve = (points, look, width = 2) => {
  const finite = points.filter((point) => point.every(Number.isFinite));
  return h(`path.${look}`, {
    d: finite.length ? `M${finite.join("L")}` : "",
    "stroke-width": width,
  });
};
// A band that leaves and arrives level.
const flow = (x1, y1, x2, y2, look, width) =>
  h(`path.${look}`, {
    d: `M${x1},${y1}C${(x1 + x2) / 2},${y1} ${(x1 + x2) / 2},${y2} ${x2},${y2}`,
    "stroke-width": width,
  });

// The straight map from low..high to the pixels from..to, with `back` for the other way.
function scale(low, high, from, to) {
  const map = (x) => from + ((x - low) / (high - low || 1)) * (to - from);
  return Object.assign(map, {
    low,
    high,
    back: (p) => low + ((p - from) / (to - from)) * (high - low),
  });
}

// The axes of two scales, with ticks at the values given.
const axes = (x, y, across, up, title = "") => [
  up.map((v) => [
    line(x(x.low), y(v), x(x.high), y(v)),
    text(x(x.low) - 6, y(v), format(v), "end.small"),
  ]),
  across.map((v) => text(x(v), y(y.low) + 13, format(v), "small")),
  text((x(x.low) + x(x.high)) / 2, y(y.low) + 29, title, "small"),
];

// A knob to drag, or to move with the arrow keys. Either `x` or `y` is the scale that it runs on.
function knob(label, x, y, value, set, { step = 0.01, look = "" } = {}) {
  const along = x.back ? x : y;
  const put = (v) => set(clamp(+(Math.round(v / step) * step).toFixed(6), along.low, along.high));
  const onpointermove = ({ currentTarget: node, pointerId, clientX, clientY }) => {
    if (!node.hasPointerCapture(pointerId)) return;
    const at = new DOMPoint(clientX, clientY).matrixTransform(node.getScreenCTM().inverse());
    put(along.back(x.back ? at.x : at.y));
  };
  const [cx, cy] = x.back ? [x(value), y] : [x, y(value)];
  const ends = { Home: [-1e9, 0], End: [1e9, 0], PageDown: [-10, 0], PageUp: [10, 0] };
  return h(
    `g.knob.${x.back ? "across" : "up"}`,
    {
      ...arrows((right, down) => put(value + (right - down) * step), ends),
      role: "slider",
      "aria-label": label,
      "aria-valuenow": +value.toFixed(4),
      "aria-valuemin": along.low,
      "aria-valuemax": along.high,
      onpointerdown: (event) => event.currentTarget.setPointerCapture(event.pointerId),
      onpointermove,
    },
    dot(cx, cy, "reach", 17),
    dot(cx, cy, `grip.${look}`, 7),
  );
}
