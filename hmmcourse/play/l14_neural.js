function memory({ tokens, candidates }) {
  const subject = candidates.findIndex(Boolean), last = tokens.length - 1;
  const draw = (s) => {
    const input = (t) => (t === subject ? s.first : s.later);
    let c = 0;
    const cells = candidates.map((g, t) => (c = s.forget * c + input(t) * g));
    const x = (t) => 78 + 65 * t, y = scale(-2, 1.3, 200, 12), gradient = s.forget ** (last - subject);
    const belief = Math.abs(c) < 0.05 ? "next to nothing" : c > 0 ? "plural, which is right" : "singular, which is wrong";
    return [
      bar(slider("Forget gate f", s, "forget", { step: 0.05 }), resetButton()),
      bar(slider(`Input gate i at “${tokens[subject]}”`, s, "first", { step: 0.05 }),
        slider("Input gate i elsewhere", s, "later", { step: 0.05 })),
      drawing(700, 262, "The cell after each word",
        line(44, y(0), 696, y(0)), text(4, y(0), "c", "start.strong"),
        text(4, y(1), "plural", "start.small"), text(4, y(-1), "singular", "start.small"),
        text(4, 250, "g", "start.strong"),
        cells.map((cell, t) => [
          box(x(t) - 16, y(Math.max(cell, 0)), 32, Math.abs(y(cell) - y(0)), cell > 0 ? "blue" : "orange"),
          text(x(t), y(cell) + (cell < 0 ? 11 : -10), figure(`cell ${t}`, cell, 2), "small"),
          text(x(t), 230, tokens[t], t === subject || t === last ? "strong" : ""),
          text(x(t), 250, format(candidates[t]), "small")])),
      verdict(`At “${tokens[last]}” the cell says ${belief}. Of a gradient sent back from there, the share `,
        shown("gradient", gradient, 3), ` reaches “${tokens[subject]}”.`),
      note("At each word, the new cell is f times the old one, plus i times the candidate g. The gradient is multiplied by f at every step back.")];
  };
  play({ forget: 0.6, first: 1, later: 1 }, draw, { forget: 0.95, later: 0.1 });
}
