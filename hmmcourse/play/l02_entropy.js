const surprise = (p) => -Math.log2(p);
// The average of `f` under p. What never happens costs nothing.
const average = (p, f) => sum(p, (weight, k) => (weight ? weight * f(k) : 0));

function distribution(name, title, symbols, p, look, tall) {
  const y = scale(0, 1, tall - 24, 34),
    x = (k) => 75 + 70 * k;
  return drawing(
    340,
    tall,
    title,
    text(8, 10, title, "start.strong"),
    axes(scale(0, 1, 36, 326), y, [], [0, 0.5, 1]),
    symbols.map((symbol, k) => [
      box(x(k) - 22, y(p[k]), 44, y(0) - y(p[k]), `${look}.soft.edged`),
      text(x(k), y(0) + 16, symbol, "strong"),
      text(x(k), y(p[k]) - 18, figure(`${name} ${symbol}`, p[k], 2)),
      knob(`${name} of ${symbol}`, x(k), y, p[k], (value) => hundredths(p, k, value), { look }),
    ]),
  );
}

// As `share`, but in whole hundredths, so that the figures shown are exact.
function hundredths(p, k, value) {
  share(p, k, value);
  const whole = p.map((x) => Math.floor(100 * x + 1e-9)),
    owed = (i) => 100 * p[i] - whole[i];
  const order = range(p.length).sort((a, b) => owed(b) - owed(a));
  for (const i of order.slice(0, 100 - sum(whole))) whole[i] += 1;
  whole.forEach((n, i) => (p[i] = n / 100));
}
const dragHelp = () => note("Drag a bar's knob, or Tab to it and use the arrow keys.");

function grow(trees) {
  const [zero, one, ...rest] = [...trees].sort((a, b) => a.p - b.p);
  return one ? grow([{ p: +(zero.p + one.p).toFixed(9), branches: [zero, one] }, ...rest]) : zero;
}

function code_tree({ symbols, p }) {
  const draw = ({ p }) => {
    const leaves = [],
      y = (depth) => 20 + 54 * depth;
    // Gives a node its place, and returns its picture.
    const place = (node, bits) => {
      const below = node.branches?.map((branch, bit) => place(branch, bits + bit)) ?? [];
      if (!node.branches) leaves.push(Object.assign(node, { bits }));
      node.x = node.branches ? sum(node.branches, (b) => b.x) / 2 : 80 * leaves.length - 30;
      const top = y(bits.length);
      return [
        below,
        node.branches?.map(({ x, p }, bit) => [
          line(node.x, top + 11, x, top + 43, "blue", 1 + 5 * p),
          text((node.x + x) / 2 + (bit ? 12 : -12), top + 20, `${bit}`, "strong"),
        ]),
        box(node.x - 28, top - 11, 56, 22, node.branches ? "grey.pale.edged" : "blue.soft.edged", {
          rx: 11,
        }),
        text(node.x, top, `${symbols[node.k] ?? ""} ${format(node.p, 2)}`),
        !node.branches && text(node.x, top + 23, bits, "strong"),
      ];
    };
    const tree = place(grow(p.map((p, k) => ({ p, k })).filter((leaf) => leaf.p)), "");
    const code = p.map((_, k) => leaves.find((leaf) => leaf.k === k)?.bits);
    const H = average(p, (k) => surprise(p[k])),
      L = average(p, (k) => code[k].length);
    return [
      bar(dragHelp(), resetButton()),
      panels(
        distribution("p", "The distribution p", symbols, p, "blue", 220),
        drawing(340, 220, "Huffman's tree", tree),
      ),
      table(
        ["", ...symbols, "average under p"],
        [
          ["surprise, bits", ...p.map((p) => format(surprise(p), 2)), ["H = ", shown("H", H, 3)]],
          ["codeword", ...code.map((bits) => bits || "–"), ""],
          [
            "its length",
            ...code.map((bits) => `${bits?.length ?? "–"}`),
            ["L = ", shown("L", L, 3)],
          ],
        ],
      ),
      verdict(
        leaves.length < 2
          ? "A symbol that is certain needs no bits at all."
          : L - H < 1e-9
            ? "L = H: every surprise is a whole number of bits, and the code wastes nothing."
            : `The code spends ${format(L - H, 3)} bits a symbol more than the entropy, because a codeword cannot have a fraction of a bit.`,
      ),
    ];
  };
  play({ p }, draw);
}

function divergences({ symbols, p, q }) {
  const draw = (s) => {
    const way = (truth, model) => {
      const terms = s[truth].map((x, k) => (x ? x * (surprise(s[model][k]) - surprise(x)) : 0));
      const y = scale(-0.6, 1.6, 144, 42),
        x = (k) => 75 + 70 * k,
        name = `D(${truth} ‖ ${model})`;
      const picture = drawing(
        340,
        160,
        `The terms of ${name}`,
        text(
          8,
          20,
          [`${name} = `, figure(truth + model, sum(terms), 4), " bits, term by term"],
          "start.strong",
        ),
        axes(scale(0, 1, 36, 326), y, [], [0, 1]),
        terms.map((term, k) => {
          const end = y(Math.min(term, 1.5)),
            look = truth === "p" ? "blue" : "orange";
          return [
            box(
              x(k) - 22,
              Math.min(end, y(0)),
              44,
              Math.abs(end - y(0)),
              `${look}.soft.edged.${term > 1.5 ? "dashed" : ""}`,
            ),
            text(x(k), Math.min(end, y(0)) - 9, format(term, 2), "small"),
            text(x(k), 151, symbols[k], "strong"),
          ];
        }),
      );
      const worst = symbols[terms.indexOf(Math.max(...terms))];
      return [
        picture,
        sum(terms) === Infinity
          ? `${name} is infinite: ${model} rules out ${worst}, which happens under ${truth}. `
          : `${name} pays most for ${worst}, which ${model} underrates. `,
      ];
    };
    const ways = [way("p", "q"), way("q", "p")],
      same = s.p.every((x, k) => x === s.q[k]);
    return [
      bar(
        button("Make q equal p", () => (s.q = [...s.p])),
        dragHelp(),
        resetButton(),
      ),
      panels(
        [distribution("p", "The distribution p", symbols, s.p, "blue", 170), ways[0][0]],
        [distribution("q", "The distribution q", symbols, s.q, "orange", 170), ways[1][0]],
      ),
      verdict(
        same
          ? "The model is the truth, and nothing is wasted in either direction."
          : ways.map(([, says]) => says),
      ),
    ];
  };
  play({ p, q }, draw);
}
