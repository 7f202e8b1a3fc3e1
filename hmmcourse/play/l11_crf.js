function label_bias({ tags, odds }) {
  const looks = ["blue", "orange"];
  const draw = (s) => {
    // exp score, for the first tag (LOC or ORG) and for the step from it to the second.
    const first = [s.odds, 1],
      step = (i, j) => (i === j ? 1 : s.crossing) * (j ? Math.exp(s.evidence) : 1);
    const onward = (i) => step(i, 0) + step(i, 1);
    const lattice = (name, title, weights) => {
      const begins = (i) => weights[i] / sum(weights),
        p = (i, j) => (begins(i) * step(i, j)) / onward(i);
      const y = (k) => 72 + 84 * k,
        thick = 46,
        node = (x, k, tag, value, key) => [
          box(x - 32, y(k) - 25, 64, 50, `${looks[k]}.pale.edged`, { rx: 6 }),
          text(x, y(k) - 9, tag),
          text(x, y(k) + 10, figure(key, value, 3), "strong"),
        ];
      return drawing(
        340,
        190,
        title,
        text(4, 10, title, "start.strong"),
        text(120, 34, "Lincoln"),
        text(302, 34, "Motors"),
        box(8, y(0.5) - thick / 2, 6, thick, "grey"),
        [0, 1].map((i) => [
          flow(
            14,
            y(0.5) + (i - 0.5) * thick * (1 - begins(i)),
            88,
            y(i),
            `${looks[i]}.soft`,
            thick * begins(i),
          ),
          [0, 1].map((j) => flow(152, y(i), 270, y(j), `${looks[i]}.soft`, thick * p(i, j))),
          node(120, i, tags[2 * i], begins(i), `${name} first ${i}`),
          node(302, i, tags[2 * i + 1], p(0, i) + p(1, i), `${name} second ${i}`),
        ]),
      );
    };
    // The only difference: in the CRF, a first tag is also weighted by all that can follow it.
    const heard = first.map((weight, i) => weight * onward(i));
    return [
      bar(
        slider("Evidence of Motors for I-ORG", s, "evidence", { min: -4, max: 8, step: 0.1 }),
        resetButton(),
      ),
      bar(
        slider("Odds of LOC at Lincoln", s, "odds", { min: 0.5, max: 10, step: 0.5 }),
        slider("Crossing arcs", s, "crossing", {
          step: 0.05,
          text: s.crossing ? format(s.crossing) : "shut",
        }),
      ),
      panels(
        lattice("MEMM", "MEMM: normalise at every word", first),
        lattice("CRF", "CRF: normalise once", heard),
      ),
      verdict(
        `Is Lincoln an organisation? The MEMM says ${format(1 / sum(first), 3)}, whatever the evidence. The CRF says ${format(heard[1] / sum(heard), 3)}.`,
        s.crossing > 0 && " Crossing lets the MEMM change its second tag, but never its first.",
      ),
      note(
        "Both models have the same scores. A band is as thick as its probability. A crossing arc, such as B-LOC to I-ORG, multiplies a path's exp score by the figure on its slider.",
      ),
    ];
  };
  play({ evidence: 0, odds, crossing: 0 }, draw, { evidence: 3 });
}
