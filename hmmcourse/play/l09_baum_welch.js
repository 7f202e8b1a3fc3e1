// A model is one list of rows: start, then for each weather its next steps (cold, hot, STOP), then
// for each its ice creams. `only` = [day, weather] keeps just the paths that pass that way.
function chanceOf([start, fromCold, fromHot, ...eats], diary, [day, weather] = []) {
  let [cold, hot] = start,
    stop;
  diary.forEach((eaten, t) => {
    const c = t === day && weather ? 0 : cold * eats[0][eaten],
      w = t === day && !weather ? 0 : hot * eats[1][eaten];
    [cold, hot, stop] = range(3).map((k) => c * fromCold[k] + w * fromHot[k]);
  });
  return stop;
}

// Raise a probability by one part in a million, and p(diary) rises by as many parts as that
// probability is expected to be used. So this needs neither β nor ξ.
function improved(model, diary) {
  const nudged = (i, k, by) =>
    model.map((row, r) => row.map((p, c) => (r === i && c === k ? p * by : p)));
  return model.map((row, i) => {
    const uses = row.map((_, k) =>
      Math.log(chanceOf(nudged(i, k, 1 + 1e-6), diary) / chanceOf(nudged(i, k, 1 - 1e-6), diary)),
    );
    const rounded = uses.map((use) => Math.max(+(use / 2e-6).toFixed(7), 0));
    return sum(rounded) ? rounded.map((use) => use / sum(rounded)) : row;
  });
}

function ice_creams({ start, steps, diary, lean }) {
  const ROUNDS = 20;
  const draw = (s) => {
    const eats = [s.lean, 0.2, 0.8 - s.lean],
      models = [[start, ...steps, eats, [...eats].reverse()]];
    while (models.length <= ROUNDS) models.push(improved(models.at(-1), s.diary));
    const model = models[s.round],
      totals = models.map((m) => Math.log(chanceOf(m, s.diary)));
    const hot = (m) => s.diary.map((_, t) => chanceOf(m, s.diary, [t, 1]) / chanceOf(m, s.diary));
    const x = (t) => 58 + 19.3 * t,
      y = scale(0, 1, 118, 24),
      now = hot(model);
    const move = (right, down) => {
      s.day = clamp(s.day + right, 0, s.diary.length - 1);
      s.diary[s.day] = clamp(s.diary[s.day] - down, 0, 2);
    };
    const day = (eaten, t) =>
      h(
        "g.pick",
        { onclick: () => (s.diary[(s.day = t)] = (eaten + 1) % 3) },
        box(x(t) - 9, 146, 18, 52, t === s.day ? "cursor" : "reach", { rx: 4 }),
        range(eaten + 1).map((k) => dot(x(t), 188 - 15 * k, "blue", 6)),
        (t % 5 === 4 || !t) && text(x(t), 208, `${t + 1}`, "small"),
      );
    const summer = drawing(
      700,
      218,
      "The diary. Left and right choose a day; up and down change it.",
      arrows(move),
      text(8, 10, "γ(hot) on each day; dashed, under the first guess", "start.small"),
      axes(scale(0, 1, 44, 690), y, [], [0, 0.5, 1]),
      curve(
        hot(models[0]).map((p, t) => [x(t), y(p)]),
        "grey.dashed",
        1.5,
      ),
      curve(
        now.map((p, t) => [x(t), y(p)]),
        "orange",
        2.5,
      ),
      now.map((p, t) => dot(x(t), y(p), "orange", t === s.day ? 5 : 2.5)),
      text(8, 136, "Ice creams. Click a day to change it, or use the arrow keys", "start.small"),
      s.diary.map(day),
      text(38, 208, "day", "end.small"),
    );
    const across = scale(0, ROUNDS, 44, 326),
      up = scale(Math.floor(totals[0]), Math.ceil(totals.at(-1)), 100, 26);
    const climb = drawing(
      340,
      138,
      "The log-likelihood at each iteration",
      text(8, 10, "ln p(diary)", "start.small"),
      axes(across, up, [0, 5, 10, 15, 20], [up.low, up.high], "iteration"),
      curve(
        totals.map((total, k) => [across(k), up(total)]),
        "blue",
      ),
      dot(across(s.round), up(totals[s.round]), "blue", 5),
    );
    const row = (name, i) => [
      name,
      ...[...model[3 + i], ...model[1 + i].slice(0, 2)].map((p, k) => shown(`${name} ${k}`, p, 2)),
    ];
    return [
      bar(stepper("Iteration", s, "round", { max: ROUNDS }), resetButton()),
      bar(
        slider("First guess: p(1 | cold) = p(3 | hot)", s, "lean", {
          min: 0.1,
          max: 0.7,
          step: 0.05,
        }),
      ),
      summer,
      panels(table(["", "eats 1", "2", "3", "→cold", "→hot"], ["cold", "hot"].map(row)), climb),
      verdict(
        "ln p(diary) = ",
        shown("total", totals[s.round], 3),
        s.round > 0 &&
          `: the diary is ${format(Math.exp(totals[s.round] - totals[0]))} times as probable as under the first guess`,
        `. Day ${s.day + 1}, on which ${s.diary[s.day] + 1} ${s.diary[s.day] ? "were" : "was"} eaten, was hot with probability `,
        shown("hot", now[s.day], 3),
        ".",
      ),
    ];
  };
  play({ diary, lean, round: 0, day: 10 }, draw, { round: 10 });
}
