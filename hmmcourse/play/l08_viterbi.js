// For each position and state: the best path into it, if any, and whether the beam drops it.
// Every path that survives is extended, not only the best.
function bestPaths(model, observed, beam) {
  let paths = NO_PATH;
  const top = (some) => some.reduce((a, b) => (b.p > a.p ? b : a), { states: [], p: 0 });
  const cells = observed.map((o, t) => {
    paths = longer(model, paths, o);
    const column = model.states.map((_, j) => ({ ...top(endingIn(paths, j)), j }));
    const behind = t < observed.length - 1 ? [...column].sort((a, b) => b.p - a.p).slice(beam) : [];
    for (const cell of behind) cell.pruned = cell.p > 0;
    paths = paths.filter(({ states }) => !column[states.at(-1)].pruned);
    return column;
  });
  return { cells, best: top(paths) };
}

function maximum({ model: m, t, j }, observed, cells) {
  const name = m.states[j],
    o = observed[t],
    { p, states } = cells[t][j];
  const from = ({ j: i, p, pruned }) => ({
    mark: i === states.at(-2) ? "best" : "",
    cells: [
      (i === states.at(-2) ? "▸ " : "") + m.states[i],
      format(p),
      stepFactor(m, i, j),
      pruned ? "pruned" : format(p * m.transition[i][j]),
    ],
  });
  const rows = t
    ? cells[t - 1].filter(({ j: i }) => m.emission[i][observed[t - 1]]).map(from)
    : [["START", "", stepFactor(m, null, j), format(m.start[j])]];
  const result = [
    math(`δ_{${t + 1}}(${name})`),
    math(`max × b_{${name}}(${m.symbols[o]})`),
    emitFactor(m, j, o),
    shown("cell", p),
  ];
  return table(
    ["from i", t ? `δ_{${t}}(i)` : "", t ? `a_{i${name}}` : `π_{${name}}`, "product"],
    [...rows, { mark: "total.best", cells: result }],
  );
}

function story(s, T, { cells, best }, exact) {
  const { states: names } = s.model,
    spell = (path) => path.map((j) => names[j]).join(" ");
  const { p, states, pruned } = cells[s.t][s.j];
  if (s.step <= T || !best.p) {
    if (!p)
      return `No path reaches ${names[s.j]} here${exact.cells[s.t][s.j].p ? " any more" : ""}.`;
    return [
      `The best path into this cell is ${spell(states)}`,
      s.t > 0 && [
        ", so its backpointer is ",
        math(`ψ_{${s.t + 1}}(${names[s.j]}) = ${names[states.at(-2)]}`),
      ],
      ". ",
      pruned && "The beam drops it, so nothing may continue from it. ",
      s.step === T &&
        best.p > 0 &&
        "The trellis is full: press Next to read the path off backwards.",
    ];
  }
  if (s.step < 2 * T) {
    return `Start from the winner of the last column, and follow the backpointers: … ${spell(best.states.slice(T - s.step))}.`;
  }
  const lost = best.p < exact.best.p * (1 - 1e-9);
  return [
    lost ? "A search error! The beam finds " : "The best path is ",
    h("b", { "data-name": "path" }, spell(best.states)),
    ", with p(s, o) = ",
    shown("best", best.p),
    ". ",
    lost && `It dropped ${spell(exact.best.states)}, which has ${format(exact.best.p)}.`,
  ];
}

function maxTrellis({ models }, start, still) {
  const draw = (s) => {
    const [observed, problem] = readSentence(s),
      T = observed.length,
      S = s.model.states.length;
    const top = sentenceBar(s, models, problem, () => (s.step = 2 * LONGEST));
    if (!T) return top;
    s.step = Math.min(s.step, 2 * T);
    s.t = Math.min(s.t, T - 1, s.step - 1);
    s.j = Math.min(s.j, S - 1);
    s.beam &&= Math.min(s.beam, S);
    const found = bestPaths(s.model, observed, s.beam ?? S),
      { cells, best } = found;
    // Steps 1 to T fill the columns, and the next T trace the path from its end.
    const traced = (t, j) => t >= 2 * T - s.step && best.states[t] === j;
    const leader = (t) => cells[t].reduce((a, b) => (b.p > a.p ? b : a));
    const cell = (t, j) => {
      const { p, pruned } = cells[t][j],
        value = figure(`${t},${j}`, p);
      if (t >= s.step) return { look: "faint" };
      if (!p) return { look: "faint", lines: [[value, "small"]] };
      if (pruned) return { look: "grey.dashed", lines: [[value, "grey.struck"]] };
      return traced(t, j)
        ? { look: "orange.thick", fill: 0.8, lines: [[value, "strong"]] }
        : { look: "blue", fill: (0.7 * p) / leader(t).p, lines: [[value]] };
    };
    const arc = (t, i, j) => {
      if (t >= s.step) return null;
      if (cells[t][j].states.at(-2) === i) {
        const onPath = traced(t, j) && traced(t - 1, i);
        return { look: onPath ? "orange" : "blue", width: onPath ? 3.5 : 1.5, head: true };
      }
      const rival = t === s.t && j === s.j && cells[t - 1][i].p && !cells[t - 1][i].pruned;
      return rival ? { look: "grey.dashed", width: 1 } : null;
    };
    const pick = (t, j) => Object.assign(s, { t, j, step: Math.max(s.step, t + 1) });
    const set = (step) => {
      const t = step <= T ? step - 1 : 2 * T - step;
      Object.assign(s, { step, t, j: step <= T ? leader(t).j : (best.states[t] ?? 0) });
    };
    return [
      top,
      bar(
        stepper("Step", s, "step", { min: 1, max: 2 * T, set }),
        s.beam && slider("Beam", s, "beam", { min: 1, max: S, step: 1 }),
      ),
      trellisDrawing(s, observed, { cell, arc, pick, ...(S > 4 && { tall: 23, gap: 9 }) }),
      verdict(story(s, T, found, s.beam ? bestPaths(s.model, observed, S) : found)),
      maximum(s, observed, cells),
      trellisHelp(s.model),
    ];
  };
  play(trellisState(models, "JANET", start), draw, still);
}

const trellis = (data) => maxTrellis(data, { step: 1, t: 0, j: 0 }, { step: 10, t: 3, j: 6 });
const pruned_trellis = (data) => maxTrellis(data, { step: 10, t: 3, j: 6, beam: 1 });
