function merging({ tokens }) {
  // Mutual information as H(left) + H(right) - H(both), from the text written as class numbers.
  const spelled = (classes) =>
    tokens.map((w) => classes.findIndex((members) => members.includes(w)));
  const entropy = (items) =>
    -sum(items, (x) => Math.log2(items.filter((y) => y === x).length / items.length)) /
    items.length;
  const bigrams = (stream) => stream.slice(1).map((r, k) => `${stream[k]} ${r}`);
  const bits = (classes) => {
    const stream = spelled(classes);
    return entropy(stream.slice(0, -1)) + entropy(stream.slice(1)) - entropy(bigrams(stream));
  };
  const joined = (classes, a, b) =>
    classes.map((c, k) => (k === a ? [...c, ...classes[b]] : c)).filter((_, k) => k !== b);
  const single = [...new Set(tokens)].map((w) => [w]),
    full = bits(single);
  const draw = (s) => {
    const classes = s.history.at(-1),
      n = classes.length,
      now = bits(classes),
      seen = bigrams(spelled(classes));
    const pairs = range(n).flatMap((b) =>
      range(b).map((a) => ({ a, b, loss: now - bits(joined(classes, a, b)) })),
    );
    const cheapest = pairs.reduce((x, y) => (y.loss < x.loss - 1e-9 ? y : x), pairs[0]);
    const chosen = pairs.find(({ a, b }) => a === s.pair?.[0] && b === s.pair[1]) ?? cheapest;
    const involved = (k) => k === chosen?.a || k === chosen?.b,
      name = (k) => classes[k].join(" ");
    const side = Math.min(216 / n, 54);
    const grid = (title, wide, left, more, cell) =>
      drawing(
        340,
        262,
        title,
        more,
        text(4, 10, title, "start.strong"),
        range(n).map((k) => [
          text(left + wide * (k + 0.5), 32, `${k}`, involved(k) ? "strong" : "small"),
          text(
            left - 6,
            42 + side * (k + 0.5),
            left > 50 ? `${name(k).replace(/^(.{11}).{2,}/, "$1…")}\u2003${k}` : `${k}`,
            `end.${involved(k) ? "strong" : "small"}`,
          ),
          range(n).map((column) => cell(k, column, left + wide * column, 42 + side * k)),
        ]),
      );
    const counts = grid("Class bigrams c(d, e)", side, 118, {}, (d, e, x, y) => {
      const count = seen.filter((pair) => pair === `${d} ${e}`).length;
      return [
        box(
          x + 1,
          y + 1,
          side - 2,
          side - 2,
          involved(d) || involved(e) ? "orange.edged" : "blue",
          { "fill-opacity": 0.06 + Math.min(count, 6) / 12 },
        ),
        count > 0 && text(x + side / 2, y + side / 2, `${count}`),
      ];
    });
    const move = (right, down) => {
      if (!chosen) return;
      const a = clamp(chosen.a + down, 0, n - 2);
      s.pair = right ? [a, clamp(chosen.b + right, a + 1, n - 1)] : [a, Math.max(chosen.b, a + 1)];
    };
    const wider = 1.46 * side;
    const losses = grid(
      "Loss of each merge, L(a, b), in bits",
      wider,
      20,
      arrows(move),
      (a, b, x, y) => {
        const pair = pairs.find((pair) => pair.a === a && pair.b === b);
        return (
          pair &&
          h(
            "g.pick",
            { onclick: () => (s.pair = [a, b]) },
            box(x + 1, y + 1, wider - 2, side - 2, "grey", {
              "fill-opacity": 0.04 + Math.min(pair.loss, 1) / 2.5,
            }),
            pair === chosen && box(x, y, wider, side, "cursor", { rx: 3 }),
            text(x + wider / 2, y + side / 2, figure(`loss ${a},${b}`, pair.loss, 2), "small.ink"),
          )
        );
      },
    );
    const go = (history) => Object.assign(s, { history, pair: null });
    const merge = () => go([...s.history, joined(classes, chosen.a, chosen.b)]);
    return [
      bar(
        h(
          "span.group",
          button("Merge", merge, n > 1),
          button("Undo", () => go(s.history.slice(0, -1)), n < single.length),
        ),
        note("Pick a loss with a click or the arrow keys; the least is picked for you."),
        resetButton(),
      ),
      h(
        "p.group",
        classes.map((members) =>
          h("span.chip", { "data-name": `class ${members[0]}` }, members.join(" ")),
        ),
      ),
      panels(counts, losses),
      drawing(
        700,
        22,
        "The information that is left",
        box(100, 3, 590, 16, "grey.hollow.dashed"),
        box(100, 3, (590 * now) / full, 16, "blue.soft.edged"),
        text(4, 11, ["I = ", figure("I", now, 3)], "start.strong"),
      ),
      verdict(
        !chosen
          ? "One class is left, and it tells you nothing about the next."
          : [
              `Merging “${name(chosen.a)}” with “${name(chosen.b)}” would lose `,
              shown("loss", chosen.loss, 3),
              " bits. ",
              chosen.loss < cheapest.loss + 1e-9
                ? "No merge loses less."
                : `The cheapest loses ${format(cheapest.loss, 3)}.`,
            ],
      ),
    ];
  };
  play({ history: [single], pair: null }, draw);
}
