function moving_mass({ tokens, unseen, extras }) {
  const types = [...new Set(tokens), ...unseen],
    histories = ["none", "what", "is", "it", unseen[0]];
  const draw = (s) => {
    const extra = extras[s.extra],
      size = +s.size;
    const after = tokens.filter((_, k) => s.history === "none" || tokens[k - 1] === s.history);
    const counts = types.map((w) => after.filter((token) => token === w).length);
    // The estimate is a blend of the relative frequency and the uniform distribution.
    const trust = after.length / (after.length + extra * size) || 0;
    const plain = counts.map((c) => c / after.length || 0),
      floor = (1 - trust) / size;
    const smooth = plain.map((p) => trust * p + floor),
      seen = counts.filter(Boolean).length;
    const y = scale(0, s.history === "none" ? 0.3 : 1, 180, 32),
      x = (k) => 74 + 53 * k;
    const bars = types.map((w, k) => [
      box(x(k) - 19, y(trust * plain[k]), 38, y(0) - y(trust * plain[k]), "blue.soft.edged"),
      box(x(k) - 19, y(smooth[k]), 38, y(0) - y(floor), "orange"),
      counts[k] > 0 && box(x(k) - 22, y(plain[k]), 44, y(0) - y(plain[k]), "hollow.dashed"),
      text(x(k), 194, w, counts[k] ? "strong" : ""),
      text(x(k), 211, `${counts[k]}`, "small"),
      text(x(k), 228, figure(w, smooth[k], 3)),
    ]);
    const key = [
      ["hollow.dashed", "relative frequency"],
      ["blue.soft.edged", "what the count keeps"],
      ["orange", "what is added"],
    ];
    return [
      bar(choice("History", s, "history", histories), resetButton()),
      bar(
        slider("Add ε", s, "extra", { max: extras.length - 1, step: 1, text: `${extra}` }),
        choice("|V|", s, "size", ["12", "100", "10000"]),
      ),
      drawing(
        700,
        238,
        "The probability of each word",
        axes(scale(0, 1, 44, 690), y, [], [0, y.high / 2, y.high]),
        bars,
        text(38, 211, "count", "end.small"),
        text(38, 228, "p", "end"),
        key.map(([look, name], k) => [
          box(110 + 180 * k, 4, 14, 12, look),
          text(130 + 180 * k, 10, name, "start.small"),
        ]),
      ),
      verdict(
        !after.length && !extra
          ? "This history was never seen, and nothing is added: every estimate is 0/0."
          : [
              `The ${size - seen} words never seen${s.history === "none" ? "" : ` after “${s.history}”`} hold `,
              shown("unseen", 100 * (size - seen) * floor, 1),
              "% of the probability",
              size > types.length && ` (${size - types.length} of them are not drawn)`,
              `. The real counts add up to ${after.length}, and the pretended ones to ${extra} × ${size} = ${format(extra * size)}.`,
            ],
      ),
    ];
  };
  play({ history: "none", size: "12", extra: extras.indexOf(1) }, draw);
}

function two_authors({ letters }) {
  const x = scale(0, 1, 44, 324),
    uniform = 1 / Object.keys(letters).length;
  const draw = (s) => {
    const held = [...s.text.toLowerCase()].filter((letter) => letter in letters);
    const restart = () => (s.trail = []),
      heading = field("Held-out text", s, "text", { size: 10, maxlength: 8, then: restart });
    if (!held.length)
      return [bar(heading, resetButton()), verdict("Type some letters from a to z.")];
    const mixture = (weight, letter) => uniform + weight * (letters[letter] - uniform);
    const H = (weight) => -sum(held, (letter) => Math.log2(mixture(weight, letter))) / held.length;
    const credit = held.map(
      (letter) => 1 - ((1 - s.weight) * uniform) / mixture(s.weight, letter) || 0,
    );
    const next = sum(credit) / held.length,
      grid = range(201).map((k) => k / 200);
    const low = Math.floor(Math.min(...grid.map(H))),
      y = scale(low, low + 3, 190, 26);
    const visible = (weight) => H(weight) <= y.high,
      at = (weight) => [x(weight), y(H(weight))];
    const bowl = drawing(
      340,
      236,
      "Cross-entropy against the weight of author 1",
      text(8, 10, "H, bits a letter", "start.small"),
      axes(
        x,
        y,
        [],
        range(4).map((k) => low + k),
      ),
      [0, 0.5, 1].map((v) => text(x(v), 211, format(v), "small")),
      text(x(0.5), 227, "λ₁, the weight of author 1", "small"),
      curve(grid.filter(visible).map(at), "grey"),
      h(
        "g",
        s.trail.filter(visible).map((weight) => dot(...at(weight), "hollow")),
      ),
      line(x(s.weight), y(low), x(s.weight), y(Math.min(H(s.weight), y.high)), "orange.dashed"),
      h("g", visible(s.weight) && dot(...at(s.weight), "orange", 5)),
      knob("weight of author 1", x, y(low), s.weight, (weight) => restart((s.weight = weight)), {
        look: "orange",
      }),
    );
    const pitch = Math.min(40, 180 / held.length);
    const shares = drawing(
      340,
      236,
      "Who wrote each letter",
      text(30, 10, "author 0: uniform", "start.blue"),
      text(330, 10, "author 1: letters", "end.orange"),
      held.map((letter, k) => {
        const top = 26 + pitch * k,
          cut = 66 + 228 * (1 - credit[k]),
          mid = top + pitch / 2 - 2;
        return [
          text(14, mid, letter, "strong"),
          box(66, top, cut - 66, pitch - 4, "blue.soft.edged"),
          box(cut, top, 294 - cut, pitch - 4, "orange.soft.edged"),
          text(30, mid, format(1 - credit[k], 2), "start"),
          text(330, mid, format(credit[k], 2), "end"),
        ];
      }),
      text(30, 220, `e₀ = ${format(held.length - sum(credit), 3)}`, "start.blue"),
      text(180, 220, "expected counts", "small"),
      text(330, 220, ["e₁ = ", figure("count", sum(credit), 3)], "end.orange"),
    );
    const step = () => Object.assign(s, { trail: [...s.trail.slice(-30), s.weight], weight: next });
    return [
      bar(heading, button("EM step", step), resetButton()),
      panels(bowl, shares),
      verdict(
        "At λ₁ = ",
        shown("weight", s.weight, 4),
        " the text costs ",
        shown("H", H(s.weight), 4),
        ` bits a letter. Author 1 is credited with ${format(sum(credit), 3)} of the ${held.length} letters, so the next λ₁ is ${format(next, 4)}`,
        Math.abs(next - s.weight) < 5e-5 ? ": EM stands still." : ".",
      ),
      note("Drag the knob to choose where EM starts, or Tab to it and use the arrow keys."),
    ];
  };
  play({ text: "baby", weight: 0.5, trail: [] }, draw);
}
