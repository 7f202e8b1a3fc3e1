"""Figures and displays for the lesson on entities and CRFs."""

import html
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch
from matplotlib.ticker import PercentFormatter

from hmmcourse.arrays import Floats
from hmmcourse.examples.l11_crf import Span
from hmmcourse.plots.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PALE,
    SKY,
    YELLOW,
    canvas,
    figure,
    literal,
)

Spans = Sequence[Span]
HIGHLIGHTS = {"PER": SKY, "ORG": ORANGE, "LOC": YELLOW}


def marked(words: Sequence[str], spans: Spans) -> tuple[str, str]:
    """A sentence with its entities marked, as plain text and as HTML."""
    plain, rich = list(words), [f"<span>{html.escape(word)}</span>" for word in words]
    for start, end, kind in spans:
        style = f"background:{HIGHLIGHTS.get(kind, PALE)};color:{INK};padding:1px 4px"
        plain[start] = f"[{plain[start]}"
        plain[end - 1] += f" {kind}]"
        rich[start] = f'<mark style="{style};border-radius:4px">{rich[start]}'
        rich[end - 1] += f" <small><b>{html.escape(kind)}</b></small></mark>"
    return " ".join(plain), " ".join(rich)


def entities(words: Sequence[str], readings: Mapping[str, Spans]) -> None:
    """Show a sentence once for each named reading, with that reading's entities highlighted."""
    from IPython.display import display

    lines, rows = [], []
    for name, spans in readings.items():
        plain, rich = marked(words, spans)
        lines.append(f"{name:15} {plain}")
        rows.append(f'<tr><th>{html.escape(name)}</th><td style="text-align:left">{rich}</td></tr>')
    # The classes keep a sentence with two dollar signs from being set as a formula.
    table = f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'
    display({"text/plain": "\n".join(lines), "text/html": table}, raw=True)


def print_name_classes(
    sentences: Iterable[Sequence[str]],
    spans: Iterable[Spans],
    clusters: Mapping[str, str],
    tokens: Iterable[str],
) -> None:
    """For each kind of entity, the class that holds most of its words, and its commonest words."""
    homes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for words, row in zip(sentences, spans):
        for start, end, kind in row:
            lowered = (word.lower() for word in words[start:end])
            homes[kind].update(clusters[word] for word in lowered if word in clusters)
    by_frequency = [word for word, _ in Counter(tokens).most_common()]
    for kind, home in sorted(homes.items()):
        for bits, count in home.most_common(1):
            members = [word for word in by_frequency if clusters[word] == bits]
            print(f"{count / home.total():.0%} of the clustered {kind} words are in class {bits}:")
            print("   ", *members[:12])


def draw_chain(ax: Any, model: str) -> None:
    """Three tags above the words that they depend on."""

    def node(point: tuple[float, float], label: str, colour: str) -> Circle:
        ax.text(*point, f"${label}$", ha="center", va="center", size=12)
        return ax.add_patch(Circle(point, 0.24, facecolor=colour, edgecolor=INK, zorder=2))

    tags = [node((t, 1.1), f"s_{t + 1}", "white") for t in range(3)]
    links = list(zip(tags, tags[1:]))
    if model == "HMM":
        links += [(tag, node((t, 0), f"o_{t + 1}", PALE)) for t, tag in enumerate(tags)]
    else:
        sentence = node((1, 0), "o", PALE)
        links += [(sentence, tag) for tag in tags]
    style: dict[str, Any] = {"arrowstyle": "-" if model == "CRF" else "-|>", "mutation_scale": 13}
    for a, b in links:
        ax.add_patch(FancyArrowPatch(a.center, b.center, patchA=a, patchB=b, color=INK, **style))
        if model == "CRF":
            ax.plot(*np.add(a.center, b.center) / 2, marker="s", color=BLUE, markersize=8)
    ax.set(xlim=(-0.45, 2.45), ylim=(-0.35, 1.45), aspect="equal")
    ax.set_axis_off()


@figure
def graphical_models() -> Figure:
    """The HMM and the MEMM as directed graphs, and the CRF as a factor graph."""
    fig, axes = canvas(8.4, 2.4, ncols=3)
    titles = {
        "HMM": "$p(s, o)$, generative",
        "MEMM": r"$p(s \mid o)$, word by word",
        "CRF": r"$p(s \mid o)$, whole paths",
    }
    for ax, (model, title) in zip(axes, titles.items()):
        draw_chain(ax, model)
        ax.set_title(f"{model}: {title}", loc="center")
    return fig


@figure
def label_bias(evidence: Floats, log_probabilities: Mapping[str, Sequence[float]]) -> Figure:
    """The CRF's belief in an organisation grows with the evidence; the MEMM's stays flat."""
    fig, ax = canvas(7, 3.4)
    for (name, curve), colour, dash in zip(log_probabilities.items(), [ORANGE, BLUE], ["--", "-"]):
        ax.plot(evidence, np.exp(curve), dash, color=colour, linewidth=2, label=name)
    ax.axhline(0.5, color=GREY, linewidth=0.8, linestyle=":")
    ax.text(evidence[-1], 0.52, "above this line, ORG wins", color=GREY, ha="right", size=9)
    ax.set(xlabel="evidence: the local score of I-ORG at “Motors”", ylim=(0, 1.03))
    ax.set(ylabel="p(B-ORG I-ORG | Lincoln Motors)", title="Label bias: the MEMM does not listen")
    ax.legend(loc="upper left")
    return fig


@figure
def transitions(weights: Floats, tags: Sequence[str]) -> Figure:
    """A heat map of the CRF's transition weights."""
    fig, ax = canvas(6, 4.4)
    limit = np.abs(weights).max()
    image = ax.imshow(weights, cmap="RdBu", vmin=-limit, vmax=limit, aspect="auto")
    for (i, j), weight in np.ndenumerate(weights):
        colour = "white" if abs(weight) > 0.6 * limit else INK
        ax.text(j, i, f"{weight:z.1f}", ha="center", va="center", color=colour, size=9)
    labels = [literal(tag) for tag in tags]
    ax.set_xticks(range(len(tags)), labels)
    ax.set_yticks(range(len(tags)), labels)
    ax.set(xlabel="next tag", ylabel="previous tag", title="The CRF's transition weights")
    fig.colorbar(image, label="weight")
    return fig


@figure
def recall_by_novelty(
    sentences: Sequence[Sequence[str]],
    gold: Sequence[Spans],
    found: Mapping[str, Sequence[Spans]],
    known: Container[tuple[str, ...]],
) -> Figure:
    """Each tagger's recall on names that were seen in training and on new ones."""
    groups: dict[str, list[tuple[int, Span]]] = {"seen": [], "new": []}
    for k, (words, spans) in enumerate(zip(sentences, gold)):
        for span in spans:
            groups["seen" if tuple(words[span[0] : span[1]]) in known else "new"].append((k, span))
    fig, axes = canvas(8, 3.2, ncols=2, sharex=True, sharey=True)
    for ax, (group, members), colour in zip(axes, groups.items(), [GREY, BLUE]):
        hits = [sum(span in rows[k] for k, span in members) for rows in found.values()]
        bars = ax.barh(list(found), np.divide(hits, max(len(members), 1)), color=colour, height=0.6)
        ax.bar_label(bars, fmt="{:.0%}", padding=3)
        ax.xaxis.set_major_formatter(PercentFormatter(1))
        ax.set(xlabel="recall", xlim=(0, 1.15), title=f"{len(members):,} {group} names")
    axes[0].set_ylabel("tagger")
    axes[0].invert_yaxis()
    return fig
