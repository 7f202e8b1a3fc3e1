function suffix_evidence({ lists, prior, longest, strengths }) {
  const draw = (s) => {
    const entries = words(s.known).map((entry) => entry.match(/^(.+)\/([NV])$/i));
    const known = entries.filter(Boolean),
      k = strengths[s.strength],
      letters = [...s.word.trim()];
    const rows = [{ name: "prior", p: prior }];
    for (const length of range(Math.min(longest, letters.length) + 1)) {
      const suffix = letters.slice(letters.length - length).join(""),
        before = rows.at(-1).p;
      const like = known.filter(([, word]) => word.endsWith(suffix));
      const verbs = like.filter(([, , tag]) => tag.toUpperCase() === "V").length;
      // The estimate moves towards what these words say, the further the more of them there are.
      const p = like.length
        ? before + (verbs / like.length - before) * (like.length / (like.length + k))
        : before;
      rows.push({ name: suffix ? `-${suffix}` : "(empty)", suffix, like, verbs, before, p });
    }
    const x = scale(0, 1, 70, 320),
      y = (r) => 36 + 38 * r,
      tall = y(longest + 1) + 22;
    const walk = drawing(
      340,
      tall,
      "The estimate after each letter",
      [
        [0, "noun"],
        [0.5, "p(V | x)"],
        [1, "verb"],
      ].map(([v, name]) => [line(x(v), 22, x(v), tall - 6), text(x(v), 10, name, "small")]),
      curve(
        rows.map(({ p }, r) => [x(p), y(r)]),
        "blue",
      ),
      rows.map(({ name, like, verbs, p }, r) => [
        text(58, y(r), name, like?.length === 0 ? "end.grey" : "end.strong"),
        like?.length > 0 && [
          line(x(p), y(r), x(verbs / like.length), y(r), "orange.dashed", 1.5),
          dot(
            x(verbs / like.length),
            y(r),
            "orange.soft.edged",
            Math.min(4 * Math.sqrt(like.length), 17),
          ),
        ],
        dot(x(p), y(r), "blue", 5),
      ]),
    );
    const working = drawing(
      340,
      tall,
      "The arithmetic of each step",
      rows.map(({ suffix, like, verbs, before, p }, r) => {
        if (!like?.length)
          return text(
            4,
            y(r),
            like ? "no such word, so nothing changes" : `the prior: p(V) = ${format(p)}`,
            "start.grey",
          );
        const list = like
          .map(([entry]) => entry)
          .join(" ")
          .replace(/^(.{44}).{2,}/u, "$1…");
        return [
          text(
            4,
            y(r) - 7,
            [
              `(${verbs} + ${k} × ${format(before)}) / (${like.length} + ${k}) = `,
              h("tspan.strong", figure(`-${suffix}`, p, 4)),
            ],
            "start",
          ),
          text(4, y(r) + 9, list, "start.small"),
        ];
      }),
    );
    const last = rows.findLast(({ like }) => like?.length) ?? rows[0];
    return [
      bar(
        field("New word", s, "word", { size: 12, maxlength: 24 }),
        slider("Strength k", s, "strength", { max: strengths.length - 1, step: 1, text: `${k}` }),
        resetButton(),
      ),
      bar(
        field("Training words", s, "known", { size: 30, maxlength: 400 }),
        h(
          "span.group",
          Object.keys(lists).map((name) => button(name, () => (s.known = lists[name]))),
        ),
      ),
      panels(walk, working),
      verdict(
        entries.includes(null) &&
          "Write each training word as king/N or sing/V; the others are left out. ",
        last.suffix
          ? `The longest known ending is ${last.name}`
          : "No ending of this word is known",
        ", which makes it a verb with probability ",
        shown("verb", last.p, 4),
        ".",
      ),
      note(
        "The line is the estimate. A ring is the share of verbs among the words with that ending: the more words, the larger it is, and the harder it pulls.",
      ),
    ];
  };
  play({ word: "glorping", known: Object.values(lists)[0], strength: strengths.indexOf(1) }, draw);
}
