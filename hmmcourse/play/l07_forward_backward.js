const [ALPHA, BETA, GAMMA] = ["forward α", "backward β", "α·β → γ"];

// Each table is indexed [t][j], and sums the paths that its definition names.
function pathSums(model, observed) {
  const walk = (paths, symbols) => symbols.reduce((so, o) => longer(model, so, o), paths);
  const stopped = (paths) =>
    paths.map(({ states, p }) => ({ states, p: p * model.end[states.at(-1)] }));
  const each = (f) => observed.map((_, t) => model.states.map((_, j) => f(t, j)));
  const whole = stopped(walk(NO_PATH, observed));
  const into = each((t, j) => endingIn(walk(NO_PATH, observed.slice(0, t + 1)), j));
  const onward = each((t, j) => stopped(walk([{ states: [j], p: 1 }], observed.slice(t + 1))));
  const through = each((t, j) => whole.filter(({ states }) => states[t] === j));
  const [alpha, beta, both] = [into, onward, through].map((paths) =>
    each((t, j) => mass(paths[t][j])),
  );
  return { alpha, beta, both, into, onward, through, whole, total: mass(whole) };
}

const pathCount = ({ length }) => (length === 1 ? "1 path" : `${length} paths`);

function forwardSum({ model: m, t, j }, observed, { alpha, into, total }) {
  const name = m.states[j],
    o = observed[t];
  const parts = t ? m.states.map((_, i) => alpha[t - 1][i] * m.transition[i][j]) : [m.start[j]];
  const rows = parts.map((part, i) =>
    t
      ? [m.states[i], format(alpha[t - 1][i]), stepFactor(m, i, j), format(part)]
      : ["START", "", stepFactor(m, null, j), format(part)],
  );
  const cell = `α_{${t + 1}}(${name})`;
  return {
    parts,
    sums: table(
      ["from i", t ? `α_{${t}}(i)` : "", t ? `a_{i${name}}` : `π_{${name}}`, "product"],
      [
        ...rows,
        { mark: "total", cells: ["sum", "", "", format(sum(parts))] },
        {
          mark: "best",
          cells: [
            math(cell),
            math(`sum × b_{${name}}(${m.symbols[o]})`),
            emitFactor(m, j, o),
            shown("cell", alpha[t][j]),
          ],
        },
      ],
    ),
    says: [
      math(cell),
      ` = ${format(alpha[t][j])} adds up every path that emits “`,
      observed
        .slice(0, t + 1)
        .map((k) => m.symbols[k])
        .join(" "),
      `” and is then in ${name} (${pathCount(into[t][j])}). `,
      t === observed.length - 1 && [
        `The last column${m.stop ? ", times STOP," : ""} adds up to p(o) = `,
        shown("total", total),
        ".",
      ],
    ],
  };
}

function backwardSum({ model: m, t, j: i }, observed, { beta, onward }) {
  const name = m.states[i],
    o = observed[t + 1],
    cell = `β_{${t + 1}}(${name})`;
  const last = { mark: "total.best", cells: [math(cell), "", "", "", shown("cell", beta[t][i])] };
  if (o == null) {
    const why = m.stop ? "only STOP is left" : "this model has no STOP";
    return {
      parts: [],
      sums: table(
        ["to", "", "", "", `ω_{${name}}`],
        [["STOP", "", "", "", format(m.end[i])], last],
      ),
      says: [math(cell), ` = ${format(m.end[i])}: every symbol has been emitted, and ${why}.`],
    };
  }
  const parts = m.states.map((_, j) => m.transition[i][j] * m.emission[j][o] * beta[t + 1][j]);
  return {
    parts,
    sums: table(
      ["to j", `a_{${name}j}`, `b_{j}(${m.symbols[o]})`, `β_{${t + 2}}(j)`, "product"],
      [
        ...parts.map((part, j) => [
          m.states[j],
          stepFactor(m, i, j),
          emitFactor(m, j, o),
          format(beta[t + 1][j]),
          format(part),
        ]),
        last,
      ],
    ),
    says: [
      math(cell),
      ` = ${format(beta[t][i])} adds up every path that goes on from ${name} and emits “`,
      observed
        .slice(t + 1)
        .map((k) => m.symbols[k])
        .join(" "),
      `” (${pathCount(onward[t][i])}).`,
    ],
  };
}

function posteriorSum({ model: m, t, j }, observed, { alpha, beta, both, through, whole, total }) {
  const at = (letter, state = "j") => `${letter}_{${t + 1}}(${state})`;
  const rows = m.states.map((name, k) => ({
    mark: k === j ? "best" : "",
    cells: [
      name,
      emitFactor(m, k, observed[t]),
      ...[alpha[t][k], beta[t][k], both[t][k], both[t][k] / total].map((x) => format(x)),
    ],
  }));
  return {
    sums: table(
      ["j", `b_{j}(${m.symbols[observed[t]]})`, at("α"), at("β"), "α·β", `${at("γ")} = α·β / p(o)`],
      [
        ...rows,
        { mark: "total", cells: ["p(o)", "", "", "", shown("total", total), total ? "1" : "–"] },
      ],
    ),
    says: !total
      ? "No path can emit this sentence, so there are no posteriors."
      : [
          `This cell lies on ${through[t][j].length} of ${pathCount(whole)}. They hold α·β = ${format(both[t][j])} of p(o) = ${format(total)}, so `,
          math(at("γ", m.states[j])),
          " = ",
          shown("cell", both[t][j] / total, 3),
          ". The thicker an arc, the more probability runs along it.",
        ],
  };
}

function sumTrellis({ models }, views, start, still) {
  const draw = (s) => {
    const [observed, problem] = readSentence(s),
      T = observed.length;
    const top = sentenceBar(s, models, problem, () => (s.step = LONGEST));
    if (!T) return top;
    s.step = Math.min(s.step, T);
    s.j = Math.min(s.j, s.model.states.length - 1);
    const sums = pathSums(s.model, observed),
      { alpha, beta, both, whole, total } = sums;
    // The step that fills a column, and the column that a step fills.
    const due = (t) => (s.view === BETA ? T - t : t + 1),
      column = (n) => (s.view === BETA ? T - n : n - 1);
    const filled = (t) => s.view === GAMMA || due(t) <= s.step;
    if (s.t >= T || !filled(s.t)) s.t = column(s.step);
    const explain = { [ALPHA]: forwardSum, [BETA]: backwardSum, [GAMMA]: posteriorSum }[s.view];
    const { parts, sums: working, says } = explain(s, observed, sums);
    const [values, look] = s.view === BETA ? [beta, "orange"] : [alpha, "blue"];
    const weighted = (k) => ({ look, width: 1 + (6 * parts[k]) / (sum(parts) || 1) });
    const oneWay = {
      cell: (t, j) =>
        filled(t)
          ? {
              look,
              fill: values[t][j] / (sum(values[t]) || 1),
              lines: [[figure(`${t},${j}`, values[t][j])]],
            }
          : { look: "faint" },
      arc: (t, i, j) => {
        if (!s.model.transition[i][j] || !filled(t) || !filled(t - 1)) return null;
        if (s.view === ALPHA && t === s.t && j === s.j) return weighted(i);
        return s.view === BETA && t === s.t + 1 && i === s.j
          ? weighted(j)
          : { look: "faint", width: 1 };
      },
    };
    const twoWay = {
      tall: 52,
      gap: 12,
      cell: (t, j) => ({
        look: "green",
        fill: both[t][j] / (total || 1),
        lines: [
          [`α ${format(alpha[t][j])}`, "small.ink"],
          [`β ${format(beta[t][j])}`, "small.ink"],
          [["γ ", figure(`${t},${j}`, both[t][j] / total, 3)], "strong"],
        ],
      }),
      arc: (t, i, j) => {
        const along = mass(whole.filter(({ states }) => states[t - 1] === i && states[t] === j));
        return along ? { look: "green", width: 0.25 + (9 * along) / total } : null;
      },
      foot: (t) => `Σ ${T < LONGEST ? "α·β = " : ""}${format(sum(both[t]))}`,
    };
    const pick = (t, j) => Object.assign(s, { t, j, step: Math.max(s.step, due(t)) });
    const set = (n) => Object.assign(s, { step: n, t: column(n) });
    return [
      top,
      bar(
        views.length > 1 && choice("Show", s, "view", views, () => (s.step = T)),
        s.view !== GAMMA && stepper("Columns", s, "step", { min: 1, max: T, set }),
      ),
      trellisDrawing(s, observed, { ...(s.view === GAMMA ? twoWay : oneWay), pick }),
      working,
      verdict(says),
      trellisHelp(s.model),
    ];
  };
  play(trellisState(models, "NVD", { view: views.at(-1), t: 1, j: 0, ...start }), draw, still);
}

const trellis = (data) => sumTrellis(data, [ALPHA], { step: 2 }, { step: 4 });
const two_way_trellis = (data) => sumTrellis(data, [ALPHA, BETA, GAMMA], { step: 3 });
