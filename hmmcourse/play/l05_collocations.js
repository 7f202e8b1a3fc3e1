// The four measures of a table, by way of its margins.
function measures([a, b, c, d]) {
  const N = a + b + c + d,
    rows = [a + b, c + d],
    columns = [a + c, b + d];
  const chance = (rows[0] * columns[0]) / N,
    spread = rows[0] * rows[1] * columns[0] * columns[1];
  const entropy = (counts) => sum(counts, (n) => (n ? (n / N) * Math.log2(N / n) : 0));
  return {
    t: a ? Math.sqrt(a) - chance / Math.sqrt(a) : NaN,
    chi: spread ? (N * (a * d - b * c) ** 2) / spread : 0,
    pmi: a ? Math.log2(a) - Math.log2(chance) : -Infinity,
    information: Math.max(entropy(rows) + entropy(columns) - entropy([a, b, c, d]), 0),
  };
}

function four_measures({ pairs, critical }) {
  const titles = { t: "t", chi: "χ²", pmi: "PMI", information: "I" },
    MOST = 1e9;
  const draw = (s) => {
    const [a, b, c, d] = s.counts,
      N = sum(s.counts),
      [v, w] = words(s.pair),
      now = measures(s.counts);
    // The tables with these margins have from `fewest` to `most` in their first cell.
    const moved = (n) => [n, a + b - n, a + c - n, d - a + n];
    const fewest = Math.max(a - d, 0),
      most = a + Math.min(b, c);
    const chance = (k) => ((k < 2 ? a + b : c + d) * (k % 2 ? b + d : a + c)) / N;
    const cell = (k) => [
      numberBox(
        ["O11", "O12", "O21", "O22"][k],
        s.counts[k],
        (n) => (s.counts[k] = Math.round(n)),
        { max: MOST, step: 1 },
      ),
      note("expected ", shown(`expected ${k}`, chance(k))),
    ];
    const stride = Math.ceil((most - fewest + 1) / 120);
    const tried = [
      ...range(Math.ceil((most - fewest) / stride)).map((k) => fewest + k * stride),
      most,
    ];
    const chart = (key, k) => {
      const values = tried.map((n) => measures(moved(n))[key]),
        limit = critical[key],
        left = 170 * (k % 2);
      const span = [0, limit, now[key], ...values].filter(Number.isFinite);
      const x = scale(fewest, most, left + 14, left + 152),
        y = scale(Math.min(...span), Math.max(...span), 128, 34);
      return [
        text(left + 14, 12, [`${titles[key]} = `, figure(key, now[key])], "start.strong"),
        line(x(fewest), y(0), x(most), y(0), "grey"),
        text(left + 10, y(0), "0", "end.small"),
        limit && line(x(fewest), y(limit), x(most), y(limit), "orange.dashed", 1.5),
        curve(
          tried.map((n, i) => [x(n), y(values[i])]),
          "blue",
        ),
        Number.isFinite(now[key]) && dot(x(a), y(now[key]), "blue", 5),
        text(x(fewest), 143, `${fewest}`, "start.small"),
        text(left + 83, 143, "O₁₁", "small"),
        text(left + 152, 143, `${most}`, "end.small"),
      ];
    };
    const charts = Object.keys(titles).map(chart),
      [byT, byChi] = ["t", "chi"].map((key) => now[key] > critical[key]);
    const who =
      byT && byChi
        ? "Both tests reject"
        : byT
          ? "Only t rejects"
          : byChi
            ? "Only χ² rejects"
            : "Neither test rejects";
    const times = (k) => () => (s.counts = s.counts.map((n) => n * k));
    return [
      bar(
        choice("Pair", s, "pair", Object.keys(pairs), (pair) => (s.counts = [...pairs[pair]])),
        resetButton(),
      ),
      panels(
        table(
          ["", w, `not ${w}`],
          [
            [v, cell(0), cell(1)],
            [`not ${v}`, cell(2), cell(3)],
          ],
        ),
        [
          bar(
            slider("O_{11}, same margins", s.counts, 0, {
              min: fewest,
              max: most,
              step: 1,
              set: (n) => (s.counts = moved(n)),
            }),
            button("Double the text", times(2), 2 * N <= MOST),
            button(
              "Halve it",
              times(0.5),
              s.counts.every((n) => n % 2 === 0),
            ),
          ),
        ],
      ),
      N > 0 &&
        panels(
          drawing(340, 152, "The two tests", charts.slice(0, 2)),
          drawing(340, 152, "The two measures in bits", charts.slice(2)),
        ),
      verdict(
        !N
          ? "The table is empty."
          : [
              `The pair's count is ${a}, where chance would give ${format(chance(0))}. `,
              `${who} independence.`,
              range(4).some((k) => chance(k) < 5) &&
                " An expected count is below 5, so χ² is not to be trusted.",
            ],
      ),
      note(
        "Each curve runs through all the tables with these margins. A dashed line is the critical value. PMI and I are in bits.",
      ),
    ];
  };
  const [pair] = Object.keys(pairs);
  play({ pair, counts: [...pairs[pair]] }, draw);
}
