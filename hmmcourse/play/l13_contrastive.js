function neighbourhood({ names, sentence, copies, start, transition, word, stop }) {
  const tags = ["noun", "verb"],
    pairs = range(4).map((k) => [k >> 1, k & 1]);
  const draw = (s) => {
    // The bits of a number are a path of tags, so counting lists every path.
    const weigh = (row, bits) => {
      const path = row.map((_, t) => (bits >> t) & 1);
      const step = (j, t) => (t ? s.transition[path[t - 1]][j] : start[j]);
      return path.reduce((p, j, t) => p * step(j, t) * word[row[t]][j] * s.bonus, stop[path.at(-1)]);
    };
    const rivals = s.edit === "either" ? [...copies.swap, ...copies.delete] : copies[s.edit];
    const rows = [sentence, ...rivals],
      masses = rows.map((row) => sum(range(2 ** row.length), (bits) => weigh(row, bits))),
      shares = masses.map((mass) => mass / sum(masses));
    const say = (row) => row.map((w) => names[w]).join(" "),
      y = (k) => 40 + 27 * k;
    const steps = pairs.map(([i, j]) =>
      slider(`${tags[i]} to ${tags[j]}`, s.transition[i], j, { min: 0.1, max: 6, step: 0.1 }),
    );
    return [
      bar(choice("Neighbourhood", s, "edit", ["swap", "delete", "either"]), resetButton()),
      bar(steps.slice(0, 2)),
      bar(steps.slice(2)),
      bar(slider("Every word, times", s, "bonus", { min: 1, max: 20, step: 1 })),
      drawing(
        700,
        y(rows.length) - 8,
        "The mass and the share of each member of the neighbourhood",
        text(4, 12, "member", "start.small"),
        text(220, 12, "mass u", "end.small"),
        text(244, 12, "share of the neighbourhood", "start.small"),
        rows.map((row, k) => [
          text(4, y(k), say(row), k ? "start" : "start.strong"),
          text(220, y(k), figure(`mass ${say(row)}`, masses[k]), "end"),
          box(244, y(k) - 9, 400 * shares[k], 18, k ? "orange.soft" : "blue"),
          text(250 + 400 * shares[k], y(k), figure(`share ${say(row)}`, shares[k], 3), "start"),
        ]),
      ),
      verdict(
        `Given its neighbourhood, “${say(sentence)}” has the probability ${format(shares[0], 3)}. A blind guess gives it ${format(1 / rows.length, 3)}.`,
      ),
      note("The sliders set factors, which are the exponentials of scores."),
    ];
  };
  play({ edit: "swap", transition, bonus: 1 }, draw, { edit: "either" });
}
