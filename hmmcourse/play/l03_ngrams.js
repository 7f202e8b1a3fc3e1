function noisy_channel({ zeros, flips, draws }) {
  const looks = ["blue", "orange"];
  const draw = (s) => {
    // band[x][y] is the share of all traffic that is sent as x and arrives as y.
    const source = [s.zeros, 1 - s.zeros],
      y = +s.seen;
    const channel = (x, y) => (x === y ? 1 - s.flips[x] : s.flips[x]);
    const band = [0, 1].map((x) => [0, 1].map((y) => source[x] * channel(x, y)));
    const arrives = [0, 1].map((y) => band[0][y] + band[1][y]);
    const guess = [0, 1].map((y) => (band[1 - y][y] > band[y][y] + 1e-12 ? 1 - y : y));
    const tall = 150,
      top = (totals, k) => 30 + k * (tall * totals[0] + 30);
    const ends = (left, totals, side, look) =>
      [0, 1].map((k) => [
        box(left, top(totals, k), 10, tall * totals[k], look(k)),
        text(
          left + (side === "end" ? -6 : 16),
          top(totals, k) + (tall * totals[k]) / 2,
          [h("tspan.strong", `${k}`), `: ${format(totals[k], 2)}`],
          side,
        ),
      ]);
    const river = drawing(
      340,
      220,
      "Bands from the bit sent to the bit received",
      text(64, 12, "sent, x", "small"),
      text(272, 12, "received, y", "small"),
      [1 - y, y].map((to) =>
        [0, 1].map((x) => {
          const half = (tall * band[x][to]) / 2;
          return flow(
            72,
            top(source, x) + to * tall * band[x][0] + half,
            266,
            top(arrives, to) + x * tall * band[0][to] + half,
            `${looks[x]}.${to === y ? "soft" : "pale"}`,
            2 * half,
          );
        }),
      ),
      ends(62, source, "end", (k) => looks[k]),
      ends(266, arrives, "start", (k) => (k === y ? "" : "hollow")),
    );
    const rows = [0, 1].map((x) => ({
      mark: x === guess[y] ? "best" : "",
      cells: [
        `${x}`,
        format(source[x]),
        format(channel(x, y)),
        format(band[x][y]),
        shown(`posterior ${x}`, band[x][y] / arrives[y], 3),
      ],
    }));
    const sent = draws.map(([u]) => +(u >= s.zeros));
    const received = sent.map((x, k) => (draws[k][1] < s.flips[x] ? 1 - x : x));
    const strip = ([name, bits], row) => {
      const wrong = bits.map((bit, k) => bit !== sent[k]),
        mid = 12 + 22 * row;
      return [
        text(62, mid, name, "end.small"),
        row > 0 && text(634, mid, `${sum(wrong)} wrong`, "start.small"),
        bits.map((bit, k) => [
          wrong[k] && box(70 + 14 * k, mid - 9, 13, 18, "hollow", { rx: 3 }),
          text(76.5 + 14 * k, mid, `${bit}`, looks[bit]),
        ]),
      ];
    };
    const errors = (rule) =>
      format(
        sum([0, 1], (y) => 100 * band[1 - rule[y]][y]),
        0,
      );
    return [
      bar(slider("Source p(0)", s, "zeros"), resetButton()),
      bar(slider("Channel p(1 | 0)", s.flips, 0), slider("p(0 | 1)", s.flips, 1)),
      panels(river, [
        bar(choice("You receive", s, "seen", ["0", "1"])),
        h("br"),
        table(["x", "p(x)", `p(${y} | x)`, "product", `p(x | ${y})`], rows),
      ]),
      drawing(
        700,
        68,
        "Forty bits, with the wrong ones boxed",
        [
          ["sent", sent],
          ["received", received],
          ["decoded", received.map((y) => guess[y])],
        ].map(strip),
      ),
      verdict(
        !arrives[y]
          ? `A ${y} never arrives. `
          : [
              "Decode it as ",
              shown("best", guess[y]),
              guess[y] === y
                ? ": believe what you see. "
                : `: more of what arrives as ${y} was sent as ${1 - y}. `,
            ],
        `In the long run ${errors([0, 1])}% of the bits arrive wrong, and ${errors(guess)}% are wrong after decoding.`,
      ),
    ];
  };
  play({ zeros, flips, seen: "1" }, draw);
}
