"""Figures and tables for 10_tagging."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np
from matplotlib.figure import Figure

from hmmcourse.arrays import Floats
from hmmcourse.plots.style import BLUE, GREY, INK, ORANGE, PALE, canvas, figure, literal

Tagged = Sequence[Sequence[tuple[str, str]]]
Accuracies = Mapping[str, Mapping[str, float]]


def _tags_seen(tagged: Tagged) -> dict[str, set[str]]:
    seen = defaultdict(set)
    for word, tag in chain.from_iterable(tagged):
        seen[word].add(tag)
    return dict(seen)


@figure
def ambiguity(tagged: Tagged, name: str) -> Figure:
    """Bars: the shares of word types and of tokens, by how many tags the word can have."""
    seen = _tags_seen(tagged)
    groups = {"types": list(seen), "tokens": [word for word, _ in chain.from_iterable(tagged)]}
    fig, ax = canvas(7, 3)
    for shift, (label, words) in zip((-0.2, 0.2), groups.items()):
        counts = np.bincount([min(len(seen[word]), 4) for word in words], minlength=5)[1:]
        bars = ax.bar(np.arange(4) + shift, 100 * counts / len(words), 0.38, label=label)
        ax.bar_label(bars, fmt="%.0f", padding=2)
    ax.set_xticks(range(4), ["1", "2", "3", "4 or more"])
    ax.set(xlabel="tags that the word has in training", ylabel="share (%)", title=literal(name))
    ax.margins(y=0.12)
    ax.legend()
    return fig


@figure
def guesses(words: Sequence[str], tags: Sequence[str], p: Floats) -> Figure:
    """A heat map of the probability of each tag for some invented words."""
    peaks = p.max(axis=0)
    shown = sorted(j for j in np.argsort(-peaks)[:16] if peaks[j] >= min(0.05, p.max()))
    fig, ax = canvas(7, 1.2 + 0.32 * len(words))
    image = ax.imshow(p[:, shown], vmin=0, vmax=1, aspect="auto")
    for (row, column), value in np.ndenumerate(p[:, shown]):
        if value >= 0.05:
            colour = "white" if value > 0.55 else INK
            ax.text(column, row, f"{value:.2f}", ha="center", va="center", color=colour, size=9)
    ax.set_xticks(range(len(shown)), [literal(tags[j]) for j in shown])
    if len(shown) * max(len(tags[j]) for j in shown) > 56:
        ax.tick_params(axis="x", rotation=90)
        fig.set_figheight(fig.get_figheight() + 1)
    ax.set_yticks(range(len(words)), map(literal, words))
    ax.set(xlabel="tag", ylabel="word", title="Guesses from shape and ending alone")
    fig.colorbar(image, label="p(tag | word)")
    return fig


def beam_panels(
    widths: Sequence[float],
    accuracy: list[float],
    changed: list[float],
    cost: dict[str, list[float]],
) -> Figure:
    fig, axes = canvas(9, 2.8, ncols=3)
    panels = {"accuracy (%)": accuracy, "sentences with\na search error (%)": changed, **cost}
    for ax, (label, values) in zip(axes, panels.items()):
        ax.plot(widths, values, "o-", clip_on=False)
        ax.set(xlabel="beam (nats)", ylabel=label, xticks=widths)
    for ax in axes[1:]:
        ax.set_ylim(bottom=0)
    return fig


@figure
def beam_work(
    widths: Sequence[float], accuracy: list[float], changed: list[float], reads: list[float]
) -> Figure:
    """Accuracy, search errors and work against the width of the beam."""
    return beam_panels(widths, accuracy, changed, {"transition scores read\nfor each token": reads})


@figure
def beams(
    widths: Sequence[float], accuracy: list[float], changed: list[float], speed: list[float]
) -> Figure:
    """Accuracy, search errors and speed against the width of the beam."""
    thousands = [value / 1000 for value in speed]
    return beam_panels(widths, accuracy, changed, {"thousands of\ntokens a second": thousands})


def print_accuracies(rows: Accuracies) -> None:
    """One line for each tagger."""
    for name, row in rows.items():
        print(f"{name:24}" + "".join(f"{group:>11} {value:5.2f} %" for group, value in row.items()))


@figure
def ladder(rows: Accuracies, name: str) -> Figure:
    """Bars: the errors on known and on unknown words after each idea is added."""
    groups = [group for group in ("known", "unknown") if group in next(iter(rows.values()))]
    fig, axes = canvas(8.5, 3.2, ncols=len(groups), sharey=True, squeeze=False)
    for ax, group, colour in zip(axes[0], groups, (BLUE, ORANGE)):
        bars = ax.barh(list(rows), [100 - row[group] for row in rows.values()], color=colour)
        ax.bar_label(bars, fmt="%.1f", padding=3)
        ax.set(xlabel=f"wrong tags on {group} words (%)")
        ax.margins(x=0.15)
    axes[0, 0].set(ylabel="tagger", title=literal(name))
    axes[0, 0].invert_yaxis()
    return fig


@figure
def confusion(gold: list[list[str]], predicted: list[list[str]], name: str) -> Figure:
    """A confusion matrix of the tags in the commonest confusions."""
    pairs = zip(chain.from_iterable(gold), chain.from_iterable(predicted))
    errors = Counter(pair for pair in pairs if pair[0] != pair[1])
    tags = sorted({tag for pair, _ in errors.most_common(18) for tag in pair} or set(gold[0]))
    counts = np.array([[errors[right, said] for said in tags] for right in tags])
    fig, ax = canvas(7, 5.8)
    image = ax.imshow(counts, vmin=0)
    for (row, column), count in np.ndenumerate(counts):
        colour = "white" if count > 0.55 * counts.max() else INK
        text = "–" if row == column else str(count or "")
        ax.text(column, row, text, ha="center", va="center", color=colour, size=8)
    ax.set_xticks(range(len(tags)), map(literal, tags), rotation=90)
    ax.set_yticks(range(len(tags)), map(literal, tags))
    ax.set(xlabel="the tagger's tag", ylabel="gold tag", title=f"Errors: {literal(name)}")
    fig.colorbar(image, label="tokens", shrink=0.8)
    return fig


def print_errors(train: Tagged, gold: Tagged, predicted: list[list[str]]) -> None:
    """Three kinds of error, each with its commonest confusions and examples in context."""
    seen = _tags_seen(train)
    kinds: dict[str, dict[str, list[tuple[str, str]]]] = defaultdict(lambda: defaultdict(list))
    for sentence, tags in zip(gold, predicted):
        words = [word for word, _ in sentence]
        for t, ((word, right), said) in enumerate(zip(sentence, tags)):
            if said == right:
                continue
            if word not in seen:
                kind = "an unknown word"
            elif right in seen[word]:
                kind = "a known word, seen in training with its gold tag"
            else:
                kind = "a known word, never seen with its gold tag"
            context = [*words[max(0, t - 4) : t], f"[{word}]", *words[t + 1 : t + 3]]
            kinds[kind][f"{right} tagged {said}"].append((word, " ".join(context)))
    for kind, confusions in sorted(kinds.items()):
        print(f"{sum(map(len, confusions.values()))} errors on {kind}")
        for label, found in sorted(confusions.items(), key=lambda item: -len(item[1]))[:4]:
            usual = Counter(word for word, _ in found).most_common(1)[0][0]
            print(f"{len(found):6}  {label:19} {dict(found)[usual][:70]}")


@figure
def orders(models: Mapping[str, Mapping[tuple[str, ...], float]], right: tuple[str, ...]) -> Figure:
    """How each model scores all orders of a sentence, with the right and reversed ones marked."""
    fig, axes = canvas(8.5, 3.6, ncols=len(models), sharey=True)
    for ax, (name, scores) in zip(axes, models.items()):
        ranked = (np.sort(list(scores.values()))[::-1] - scores[right[::-1]]) / np.log(10)
        ax.axhline(0, color=PALE)
        ax.plot(np.arange(len(ranked)) + 1, ranked, ".", color=GREY, markersize=3)
        for order, colour, marker, size in [(right, BLUE, "o", 12), (right[::-1], ORANGE, "s", 6)]:
            height = (scores[order] - scores[right[::-1]]) / np.log(10)
            rank = 1 + np.flatnonzero(np.isclose(ranked, height)).mean()  # the middle of a tie
            ax.plot(rank, height, marker, color=colour, markersize=size, label=" ".join(order))
        ratio = np.exp(scores[right] - scores[right[::-1]])
        ax.set(xlabel="orders, best first", title=f"{name}: a ratio of {ratio:,.1f} to 1")
    axes[0].set_ylabel("log$_{10}$ of the probability,\nrelative to the reversed order")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return fig
