function bayes_areas(start) {
  const x = scale(0, 1, 44, 294),
    y = scale(0, 1, 280, 30),
    looks = ["blue", "orange"];
  const names = ["noun", "verb"];
  const draw = (s) => {
    // The square is all tokens. The two filled rectangles are all that are the word.
    const edges = [0, s.prior, 1],
      widths = [s.prior, 1 - s.prior];
    const areas = widths.map((width, k) => width * s.likelihood[k]),
      fish = sum(areas);
    const middle = (k) => x(edges[k] + widths[k] / 2);
    const column = (k) => [
      box(x(edges[k]), y(1), 250 * widths[k], 250, `${looks[k]}.pale.edged`),
      box(
        x(edges[k]),
        y(s.likelihood[k]),
        250 * widths[k],
        250 * s.likelihood[k],
        `${looks[k]}.soft.edged`,
      ),
      widths[k] > 0.1 && text(middle(k), 16, `${names[k]}s`, `${looks[k]}.strong`),
      h(
        "g",
        widths[k] > 0.12 &&
          s.likelihood[k] > 0.15 && [
            text(middle(k), y(s.likelihood[k] / 2) - 4, "fish"),
            text(middle(k), y(s.likelihood[k] / 2) + 10, format(areas[k], 2), "strong"),
          ],
      ),
    ];
    const square = drawing(
      340,
      322,
      "All tokens as a square",
      h("g", [0, 1].map(column)),
      [0, 0.5, 1].map((v) => text(34, y(v), format(v), "end.small")),
      text(x(0.5), 311, "width: p(class); height: p(fish | class)", "small"),
      knob("prior of noun", x, y(0) + 10, s.prior, (p) => (s.prior = p)),
      [0, 1].map((k) =>
        knob(
          `likelihood of fish for ${names[k]}`,
          middle(k),
          y,
          s.likelihood[k],
          (p) => (s.likelihood[k] = p),
          { look: looks[k] },
        ),
      ),
    );
    const split = (top, title, [noun, verb]) => [
      text(10, top, title, "start"),
      noun + verb > 0 &&
        [
          [0, noun],
          [noun, verb],
        ].map(([left, p], k) => [
          box(10 + 320 * left, top + 13, 320 * p, 28, `${looks[k]}.soft.edged`),
          p > 0.195 &&
            text(10 + 320 * (left + p / 2), top + 27, `${names[k]} ${format(p, 2)}`, "small.ink"),
        ]),
    ];
    const after = areas.map((area) => area / fish);
    const rows = names.map((name, k) => [
      name,
      format(widths[k], 2),
      format(s.likelihood[k], 2),
      format(areas[k]),
      shown(name, after[k], 2),
    ]);
    const [won, lost] = areas[0] > areas[1] ? [0, 1] : [1, 0];
    return [
      bar(note("Drag the three knobs, or Tab to one and use the arrow keys."), resetButton()),
      panels(square, [
        drawing(
          340,
          138,
          "Prior and posterior",
          split(10, "Prior: the whole square", widths),
          split(76, "Posterior: the filled part alone", after),
        ),
        table(
          ["", "prior", "likelihood", "area", "posterior"],
          [...rows, { mark: "total", cells: ["p(fish)", "", "", format(fish), ""] }],
        ),
      ]),
      verdict(
        !fish
          ? "No token is fish, so there is no posterior."
          : Math.abs(after[0] - 0.5) < 1e-9
            ? "The two areas are equal: fish is as likely a noun as a verb."
            : [
                `“Fish” is probably a ${names[won]}: ${format(areas[won])} of the filled area of ${format(fish)} is ${names[won]}s.`,
                s.likelihood[won] < s.likelihood[lost] &&
                  ` The likelihood favours ${names[lost]}s, but the prior outweighs it.`,
                widths[won] < widths[lost] &&
                  ` The prior favours ${names[lost]}s, but the likelihood outweighs it.`,
              ],
      ),
    ];
  };
  play(start, draw);
}
