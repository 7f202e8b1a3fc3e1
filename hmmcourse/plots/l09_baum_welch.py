"""Figures and tables for the lesson on the Baum–Welch algorithm."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from hmmcourse.arrays import Floats, Ints
from hmmcourse.hmm import HMM
from hmmcourse.plots.style import BLUE, GREY, INK, ORANGE, PALE, RED, SKY, canvas, figure, literal


def print_model(model: HMM, names: HMM | None = None) -> None:
    """A small model with STOP, one row a state. The labels come from `names`, if it is given."""
    names = names or model
    steps, outputs = [f"→ {s}" for s in names.states], [f"emits {s}" for s in names.symbols]
    print(" " * 5 + "".join(f"{head:>10}" for head in ["start", *steps, "→ STOP", *outputs]))
    table = np.column_stack([model.start, model.transition, model.end, model.emission])
    for state, row in zip(names.states, table):
        print(f"{state:5}" + "".join(f"{p:10.6f}" for p in row))


def print_states(states: Ints, words: Sequence[str], tags: Sequence[str], count: int = 10) -> None:
    """The largest states, each with its commonest true tag and its commonest words."""
    print("state  tokens  commonest tag  commonest words")
    for state, size in Counter(states.tolist()).most_common(count):
        held = np.flatnonzero(states == state).tolist()
        [(tag, hits)] = Counter(tags[n] for n in held).most_common(1)
        favourites = " ".join(word for word, _ in Counter(words[n] for n in held).most_common(7))
        print(f"{state:5}{size:8,}  {tag:7}{hits / size:5.0%}   {favourites}")


@figure
def diary(eaten: Ints, hot: Mapping[int, Floats]) -> Figure:
    """The ice creams of each day, above the probability that it was hot as training goes on."""
    fig, (top, ax) = canvas(7, 4, nrows=2, sharex=True, height_ratios=[1, 2.6])
    days = np.arange(1, len(eaten) + 1)
    top.bar(days, eaten, color=GREY)
    top.set(ylabel="ice creams", yticks=[1, 2, 3], title="Reconstructing a summer")
    for (done, p), colour, dashes in zip(hot.items(), [GREY, SKY, RED], [":", "--", "-"]):
        ax.plot(days, p, dashes, color=colour, marker=".", label=str(done))
    ax.set(xlabel="day", ylabel="p(hot | diary)")
    ax.legend(title="iterations", loc="upper center", bbox_to_anchor=(0.53, 1))
    return fig


@figure
def restarts(runs: Sequence[Sequence[float]], uniform: Sequence[float]) -> Figure:
    """Learning curves from random starting points and from the uniform one."""
    fig, ax = canvas(7, 3.8)
    best, *others = sorted(runs, key=lambda bits: bits[-1])
    for k, bits in enumerate(others):
        ax.plot(bits, color=SKY, linewidth=1, label=None if k else "other random starts")
    ax.plot(best, color=BLUE, linewidth=2.5, label="the best random start")
    ax.plot(uniform, "--", color=RED, label="the uniform start")
    gain = max(uniform[-1] - best[-1], 0.01)
    ax.set(ylim=(best[-1] - 0.1 * gain, uniform[-1] + 0.5 * gain), title="Where you start matters")
    ax.set(xlabel="iterations", ylabel="bits per letter")
    ax.legend(ncols=3, loc="upper right", fontsize=9)
    return fig


@figure
def letter_emissions(stages: Mapping[int, HMM], alphabet: Sequence[str]) -> Figure:
    """The emission probabilities of two states, as they split into vowels and consonants."""
    fig, axes = canvas(7, 1.7 * len(stages) + 0.4, nrows=len(stages), sharey=True)
    places = np.arange(len(alphabet))
    for ax, (done, model) in zip(axes, stages.items()):
        for state, colour in enumerate([BLUE, ORANGE]):
            where, label = places + 0.4 * state - 0.2, f"state {state}"
            ax.bar(where, model.emission[state], 0.4, color=colour, label=label)
        ax.set_xticks(places, map(literal, alphabet))
        ax.set(title=f"After {done} iterations", xmargin=0.01, ylabel="probability")
    axes[0].legend(ncols=2, loc="upper right")
    axes[-1].set(xlabel="letter (_ is the space)")
    return fig


@figure
def transitions(before: HMM, after: HMM, names: Sequence[str]) -> Figure:
    """The table of transitions before and after training."""
    fig, axes = canvas(8, 3.2, ncols=2, sharey=True)
    for ax, model, title in zip(axes, [before, after], ["Before training", "After training"]):
        table = np.asarray(model.transition)
        ax.imshow(table, vmin=0, vmax=1, aspect="auto")
        for (i, j), p in np.ndenumerate(table):
            ax.text(j, i, f"{p:.2f}", ha="center", va="center", color="white" if p > 0.55 else INK)
        ax.set_xticks(range(len(names)), names)
        ax.set_yticks(range(len(names)), names)
        ax.set(xlabel="next state", title=title)
    axes[0].set(ylabel="previous state")
    return fig


@figure
def fit_and_accuracy(curves: Mapping[str, Sequence[tuple[float, float]]]) -> Figure:
    """Cross-entropy and tagging accuracy, side by side, over the iterations of EM."""
    fig, axes = canvas(8, 3.3, ncols=2)
    for (name, points), marker in zip(curves.items(), "os"):
        for ax, values in zip(axes, zip(*points)):
            ax.plot(values, marker=marker, markersize=4, label=name)
            ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    later = [bits for points in curves.values() for bits, _ in points[1:]]
    span = max(later) - min(later)
    axes[0].set(ylim=(min(later) - 0.1 * span, max(later) + 0.5 * span))
    axes[0].set(xlabel="iterations", ylabel="bits per word", title="What EM improves")
    axes[1].set(xlabel="iterations", ylabel="words tagged right", title="What we care about")
    axes[1].yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes[0].legend(title="starting point")
    return fig


@figure
def state_sizes(gold: Ints, found: Mapping[str, Ints]) -> Figure:
    """The share of the tokens in each true tag and in each learnt state, largest first."""
    fig, ax = canvas(7, 3.6)
    count = max(int(states.max()) for states in [gold, *found.values()]) + 1
    ranks = np.arange(1, count + 1)

    def ranked(name: str, states: Ints) -> tuple[Floats, str]:
        shares = np.sort(np.bincount(states, minlength=count))[::-1] / len(states)
        used = shares[shares > 0]
        return shares, f"{name} (entropy {-used @ np.log2(used):.2f} bits)"

    shares, label = ranked("true tags", gold)
    ax.bar(ranks, shares, color=PALE, edgecolor=GREY, label=label)
    for (name, states), marker, colour in zip(found.items(), "os", [BLUE, RED]):
        shares, label = ranked(name, states)
        ax.plot(ranks, shares, marker=marker, color=colour, label=label)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(xlabel="tags or states, largest first", ylabel="share of the tokens")
    ax.set(title="The sizes of real tags and of learnt states", xlim=(0.3, count + 0.7))
    ax.legend()
    return fig


@figure
def gaussians(values: Floats, shares: Floats, means: Floats, variances: Floats) -> Figure:
    """A histogram of the words' surprisals, under each state's share of the fitted density."""
    fig, ax = canvas(7, 3.3)
    ax.hist(values, bins=14, density=True, color=PALE, edgecolor="white", label="tokens")
    x = np.linspace(values.min() - 2, values.max() + 2, 200)
    for state, (share, mean, variance) in enumerate(zip(shares, means, variances)):
        density = np.exp(-((x - mean) ** 2) / (2 * variance)) / np.sqrt(2 * np.pi * variance)
        label = f"state {state}: μ = {mean:.1f}, σ = {np.sqrt(variance):.1f}"
        ax.plot(x, share * density, ["-", "--"][state % 2], linewidth=2, label=label)
    ax.set(xlabel="surprisal in bits", ylabel="density", title="Two kinds of word")
    fig.legend(loc="outside lower center", ncols=3)
    return fig


@figure
def left_to_right(model: HMM, alphabet: Sequence[str]) -> Figure:
    """The letters that each state of a left-to-right model emits, and how often it stays."""
    fig, ax = canvas(8, 2.9)
    image = ax.imshow(model.emission, vmin=0, aspect="auto")
    ax.set_xticks(range(len(alphabet)), map(literal, alphabet))
    rows = [f"{state} (stays {p:.2f})" for state, p in enumerate(np.diag(model.transition))]
    ax.set_yticks(range(len(rows)), rows)
    ax.set(xlabel="letter", ylabel="state", title="A word from its beginning to its end")
    fig.colorbar(image, label="p(letter | state)")
    return fig


@figure
def priors(strengths: Sequence[float]) -> Figure:
    """Dirichlet priors over two symbols: a weak one piles up at the ends, a strong one between."""
    fig, ax = canvas(7, 3.2)
    theta = np.linspace(0.002, 0.998, 499)
    for eta, dashes in zip(strengths, ["-", "--", "-."]):
        scale = math.gamma(2 * eta) / math.gamma(eta) ** 2
        ax.plot(theta, scale * (theta * (1 - theta)) ** (eta - 1), dashes, label=f"η = {eta:g}")
    ax.set(xlabel="θ₁, the probability of the first symbol", ylabel="prior density", ylim=(0, 3.4))
    ax.set(title="What each prior expects")
    ax.legend(ncols=len(strengths), loc="upper center")
    return fig
