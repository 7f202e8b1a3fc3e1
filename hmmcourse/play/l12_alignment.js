function sharpening({ pairs }) {
  const ROUNDS = 20,
    LONGEST = 4,
    EMPTY = "∅";
  const draw = (s) => {
    const read = (side) => words(side.toLowerCase()).slice(0, LONGEST);
    const corpus = s.pairs.map(([e, f]) =>
      read(e).length && read(f).length ? [[EMPTY, ...read(e)], read(f)] : [[], []],
    );
    const [sources, targets] = [0, 1].map((side) => [
      ...new Set(corpus.flatMap((pair) => pair[side])),
    ]);
    // Every possible link of the corpus, in one list. Each holds its own b and γ.
    const links = corpus.flatMap(([es, fs], n) =>
      fs.flatMap((f, t) => es.map((e, i) => ({ n, t, i, e, f, b: 1 / targets.length }))),
    );
    const pooled = (key, link, ...same) =>
      sum(links, (other) => (same.every((name) => other[name] === link[name]) ? other[key] : 0));
    for (const round of range(s.round + 1)) {
      if (round)
        for (const link of links)
          link.b = pooled("gamma", link, "e", "f") / pooled("gamma", link, "e");
      for (const link of links) link.gamma = link.b / pooled("b", link, "n", "t");
    }
    const picture = ([es, fs], n) => {
      const x = (k, { length }) => (340 * (k + 0.5)) / length,
        own = links.filter((link) => link.n === n);
      const edit = (side, label) =>
        h("input", {
          type: "text",
          size: 14,
          maxlength: 40,
          spellcheck: false,
          value: s.pairs[n][side],
          "aria-label": `${label} ${n + 1}`,
          placeholder: label,
          oninput: ({ target }) => (s.pairs[n][side] = target.value),
        });
      return [
        h("div.group.centre", edit(0, "source"), edit(1, "target")),
        drawing(
          340,
          104,
          `The links of pair ${n + 1}`,
          !es.length &&
            text(170, 52, `Add a pair of your own, up to ${LONGEST} words a side.`, "small"),
          own.map(({ i, t, gamma }) =>
            h(
              `g.${i ? "blue" : "grey"}`,
              { opacity: 0.15 + 0.85 * gamma },
              line(x(i, es), 26, x(t, fs), 66, "", 0.5 + 7 * gamma),
            ),
          ),
          es.map((e, i) => text(x(i, es), 15, e, "strong")),
          fs.map((f, t) => {
            const best = own
              .filter((link) => link.t === t)
              .reduce((a, b) => (b.gamma > a.gamma ? b : a));
            const tied = own.some(
              (link) => link.t === t && link !== best && link.gamma > best.gamma - 1e-9,
            );
            return [
              text(x(t, fs), 78, f, "strong"),
              text(
                x(t, fs),
                95,
                [`${tied ? "a tie" : best.e} `, figure(`gamma ${n},${t}`, best.gamma, 2)],
                "small",
              ),
            ];
          }),
        ),
      ];
    };
    const entry = (e, f) => {
      const b = links.find((link) => link.e === e && link.f === f)?.b;
      return b == null
        ? "·"
        : h("span.heat", { style: `--heat:${45 * b}%` }, shown(`${e} ${f}`, b, 2));
    };
    const total = sum(
      links.filter((link) => !link.i),
      (link) => Math.log(pooled("b", link, "n", "t") / corpus[link.n][0].length),
    );
    return [
      bar(stepper("Round", s, "round", { max: ROUNDS }), resetButton()),
      panels(...corpus.map(picture)),
      table(
        ["b_{e}(f)", ...targets],
        sources.map((e) => [e, ...targets.map((f) => entry(e, f))]),
      ),
      verdict(
        s.round
          ? `After round ${s.round}, `
          : "With a uniform table every link is as likely as its rivals, and ",
        "the log-likelihood is ",
        shown("total", total, 3),
        ". A line is as thick as its γ; under each target word is its likeliest source.",
      ),
    ];
  };
  play({ pairs: [...pairs, ["", ""]], round: 0 }, draw, { round: 5 });
}
