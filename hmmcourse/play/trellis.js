// What the trellises of lessons 7 and 8 share. Their numbers come from listing every path, which
// is the definition; finding them without the list is the exercise.
const LONGEST = 6;

function trellisState(models, name, more) {
  return { name, model: structuredClone(models[name]), text: models[name].text, ...more };
}

// The symbol numbers of the sentence, and what is wrong with it.
function readSentence({ model: { symbols }, text }) {
  const letters = symbols.every((symbol) => symbol.length === 1);
  const typed = letters ? [...words(text).join("")] : words(text);
  const numbers = typed.map((w) => symbols.findIndex((v) => v.toLowerCase() === w.toLowerCase()));
  const known = `This model knows ${symbols.join(", ")}.`;
  const problem = numbers.includes(-1)
    ? `“${typed[numbers.indexOf(-1)]}” is left out. ${known}`
    : !typed.length
      ? `Type a sentence. ${known}`
      : typed.length > LONGEST
        ? `There is room for the first ${LONGEST} symbols.`
        : "";
  return [numbers.filter((k) => k >= 0).slice(0, LONGEST), problem];
}

// Every way to make these paths one symbol longer.
const longer = (model, paths, symbol) =>
  paths.flatMap(({ states, p }) =>
    (model.transition[states.at(-1)] ?? model.start)
      .map((step, j) => ({ states: [...states, j], p: p * step * model.emission[j][symbol] }))
      .filter((path) => path.p > 0),
  );
const NO_PATH = [{ states: [], p: 1 }];
const endingIn = (paths, j) => paths.filter(({ states }) => states.at(-1) === j);
const mass = (paths) => sum(paths, (path) => path.p);

function sentenceBar(s, models, problem, then) {
  const load = (name) => then(Object.assign(s, trellisState(models, name)));
  return h(
    "div",
    bar(
      choice("Model", s, "name", Object.keys(models), load),
      field("Sentence", s, "text", { size: 22, then }),
      resetButton(),
    ),
    h("p.note", { role: "status" }, problem || `Its symbols: ${s.model.symbols.join(", ")}.`),
  );
}

// One of the model's probabilities, to type or to slide.
function factor(model, label, row, k) {
  const set = (p) => (model.excerpt ? (row[k] = p) : share(row, k, p));
  const value = +row[k].toPrecision(4),
    oninput = ({ target }) => set(+target.value);
  const twin = { type: "range", max: 1, step: 0.01, tabindex: -1, "aria-hidden": true };
  return [h("input", { ...twin, value, oninput }), numberBox(label, value, set)];
}
const stepFactor = (m, i, j) =>
  i == null
    ? factor(m, `start in ${m.states[j]}`, m.start, j)
    : factor(m, `${m.states[i]} to ${m.states[j]}`, m.transition[i], j);
const emitFactor = (m, j, o) => factor(m, `${m.states[j]} emits ${m.symbols[o]}`, m.emission[j], o);
const trellisHelp = ({ excerpt }) =>
  note(
    "Click a cell, or use the arrow keys on the trellis. ",
    `Change any boxed probability${excerpt ? "" : "; the rest of its row makes room"}.`,
  );

// `cell(t, j)` gives {look, fill, lines}; `arc(t, i, j)`, into position t, gives {look, width, head}
// or nothing; `foot(t)` is written under a column. `pick(t, j)` selects.
function trellisDrawing(s, observed, { cell, arc, foot, pick, tall = 30, gap = 22 }) {
  const { states, symbols } = s.model,
    T = observed.length,
    wide = 74;
  const pitch = Math.min(170, 660 / T),
    x = (t) => 50 + (t + 0.5) * pitch;
  const y = (j) => 36 + tall / 2 + j * (tall + gap),
    bottom = y(states.length - 1) + tall / 2;
  const arcs = (t) =>
    states.flatMap((_, i) =>
      states.map((_, j) => {
        const { look, width, head } = arc(t, i, j) ?? {};
        const [x1, x2] = [x(t - 1) + wide / 2 + 1, x(t) - wide / 2];
        const turn = (Math.atan2(y(j) - y(i), x2 - x1) * 180) / Math.PI;
        const tip = { d: "M9,-4L1,0L9,4", transform: `translate(${x1},${y(i)})rotate(${turn})` };
        return (
          look && [
            line(x1, y(i), x2, y(j), look, width),
            head && h(`path.${look}`, { ...tip, "stroke-width": width }),
          ]
        );
      }),
    );
  const one = (t, j) => {
    const { look, fill = 0, lines = [] } = cell(t, j),
      [left, top] = [x(t) - wide / 2, y(j) - tall / 2];
    return h(
      "g.pick",
      { onclick: () => pick(t, j), "data-cell": `${t},${j}` },
      box(left, top, wide, tall, `${look}.edged`, { rx: 5, "fill-opacity": 0.36 * fill }),
      t === s.t && j === s.j && box(left - 3, top - 3, wide + 6, tall + 6, "cursor", { rx: 8 }),
      lines.map(([content, look], k) =>
        text(x(t), y(j) + 15 * (k - (lines.length - 1) / 2), content, look),
      ),
    );
  };
  const move = (right, down) =>
    pick(clamp(s.t + right, 0, T - 1), clamp(s.j + down, 0, states.length - 1));
  return drawing(
    60 + T * pitch,
    bottom + (foot ? 28 : 6),
    "The trellis. Arrow keys select a cell.",
    arrows(move),
    states.map((name, j) => text(42, y(j), name, "end.strong")),
    observed.map((o, t) => [
      text(x(t), 8, `t = ${t + 1}`, "small"),
      text(x(t), 22, symbols[o], "strong"),
    ]),
    h("g", range(T).slice(1).map(arcs)),
    range(T).map((t) => [
      states.map((_, j) => one(t, j)),
      foot && text(x(t), bottom + 16, foot(t), "small"),
    ]),
  );
}
