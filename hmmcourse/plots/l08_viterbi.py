"""Figures for the lesson on the Viterbi algorithm."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from hmmcourse.arrays import Floats, Ints
from hmmcourse.hmm import HMM
from hmmcourse.plots.style import BLUE, GREY, canvas, figure
from hmmcourse.plots.trellis import draw_trellis, step_through

Step = Callable[[Floats, Floats, Floats], tuple[Floats, Ints]]


def frames(model: HMM, observed: Ints, step: Step) -> Callable[[int], Figure]:
    """2T pictures of the trellis that the reader's `step` fills: T forwards, then T backwards."""
    scores, length = model.scores(observed), len(observed)
    columns = [(scores.start + scores.local[0], np.zeros(len(model.start), dtype=int))]
    for local in scores.local[1:]:
        columns.append(step(np.array(columns[-1][0]), scores.transition.copy(), local.copy()))
    values, back = np.exp([c[0] for c in columns]), np.array([c[1] for c in columns], dtype=int)

    def frame(number: int) -> Figure:
        if number < length:
            title = f"Column {number + 1}: δ, the probability of the best path into each state"
            return draw_trellis(model, observed, values, title, back=back, filled=number + 1)
        path = [int(np.argmax(values[-1] * model.end))]
        for row in back[: 2 * length - 1 - number : -1]:
            path.insert(0, row[path[0]])
        title = f"Following the backpointers: {'… ' * (len(path) < length)}{model.names(path)}"
        return draw_trellis(model, observed, values, title, back=back, path=path)

    return frame


def viterbi_steps(model: HMM, observed: Ints, step: Step) -> None:
    """The trellis, to step through."""
    alt = "A Viterbi trellis with its backpointers and the best path"
    step_through(frames(model, observed, step), 2 * len(observed), alt)


@figure
def viterbi_trellis(model: HMM, observed: Ints, step: Step) -> Figure:
    """A finished Viterbi trellis with its backpointers and the best path."""
    return frames(model, observed, step)(2 * len(observed) - 1)


def print_tags(
    words: Sequence[str], gold: Sequence[str], model: HMM, paths: Mapping[str, Sequence[int]]
) -> None:
    """A sentence above its true tags and each decoder's, with a star on every wrong tag."""
    rows = {"": list(words), "true": list(gold)}
    for name, path in paths.items():
        tags = [model.states[state] for state in path]
        rows[name] = [tag + "*" * (tag != true) for tag, true in zip(tags, gold)]
    widths = [max(map(len, column)) + 2 for column in zip(*rows.values())]
    print()
    for name, row in rows.items():
        print(f"  {name:9}{''.join(map(str.ljust, row, widths))}".rstrip())


@figure
def pruning(results: Sequence[tuple[str, float, float, float]]) -> Figure:
    """Search errors against work, for three rules of pruning.

    Each result is a rule, its setting, the share of arcs looked at and the share of errors.
    """
    fig, ax = canvas(7, 4.2)
    rules = dict.fromkeys(result[0] for result in results)
    for rule, marker, offset in zip(rules, "os^", [(5, 5), (-6, -10), (6, 5)]):
        _, settings, work, errors = zip(*(result for result in results if result[0] == rule))
        [line] = ax.plot(work, errors, marker=marker, label=f"by {rule}")
        for setting, point in zip(settings, zip(work, errors)):
            side = "left" if offset[0] > 0 else "right"
            style = {"textcoords": "offset points", "size": 8, "color": line.get_color()}
            ax.annotate(f"{setting:g}", point, offset, ha=side, **style)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(xlabel="work: share of the trellis's arcs looked at", xlim=(0, None))
    ax.set(ylabel="sentences with a search error", title="What pruning saves, and what it costs")
    ax.margins(y=0.08)
    ax.legend(title="labels give the setting")
    return fig


@figure
def timings(seconds: Mapping[str, float], tokens: int) -> Figure:
    """Bars for the time that each way of decoding takes."""
    fig, ax = canvas(7, 1.9)
    bars = ax.barh(list(seconds), list(seconds.values()), color=[GREY, BLUE], height=0.6)
    ax.bar_label(bars, fmt="%.3f s", padding=4)
    ax.invert_yaxis()
    ax.margins(x=0.12)
    ax.set(xlabel="CPU seconds", ylabel="sentences", title=f"Decoding {tokens:,} words")
    return fig
