"""What the loaders return: sentences with their tags, and pairs of translated sentences."""

import contextlib
import gc
import math
import random
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

Sentences = list[list[str]]


@contextlib.contextmanager
def in_bulk() -> Iterator[None]:
    """Pause the cycle collector, which would go over every token again as sentences pile up."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class _Small(dict[str, str]):
    def __missing__(self, word: str) -> str:
        # Left to Python, the Turkish İ would become an i followed by a second, combining dot.
        self[word] = sys.intern(word.replace("İ", "i").lower())
        return self[word]


@dataclass(frozen=True, repr=False)
class Corpus:
    """Sentences of words and, if tags were asked for, one tag for each word."""

    name: str  # what the text really is, fit for the title of a figure
    sentences: Sentences
    tags: Sentences = field(default_factory=list)  # shaped like `sentences`, or empty
    stand_in: bool = False  # whether it replaces a corpus that could not be had

    def __repr__(self) -> str:
        size = f"{len(self.sentences):,} sentences, {sum(map(len, self.sentences)):,} tokens"
        return f"<{self.name}: {size}>"

    @cached_property
    def tokens(self) -> list[str]:
        """All the words, end to end."""
        return list(chain.from_iterable(self.sentences))

    @cached_property
    def tagged(self) -> list[list[tuple[str, str]]]:
        """Each sentence as a list of (word, tag)."""
        if self.sentences and not self.tags:
            raise ValueError(f'{self.name} was loaded without tags: pass tags="xpos", for example.')
        return [list(zip(words, tags)) for words, tags in zip(self.sentences, self.tags)]

    @in_bulk()
    def lower(self) -> "Corpus":
        """The same text in lower case."""
        small = _Small().__getitem__
        sentences = [list(map(small, words)) for words in self.sentences]
        return replace(self, sentences=sentences, tags=[tags[:] for tags in self.tags])

    def head(self, n_tokens: int) -> "Corpus":
        """The first `n_tokens` tokens, or all there are. The last sentence may be cut short."""
        if n_tokens < 0:
            raise ValueError(f"The number of tokens cannot be negative, but is {n_tokens}.")
        sentences = []
        for words in self.sentences:
            if n_tokens <= 0:
                break
            sentences.append(words[:n_tokens])
            n_tokens -= len(words)
        tags = [tags[: len(words)] for words, tags in zip(sentences, self.tags)]
        return replace(self, sentences=sentences, tags=tags)

    @in_bulk()
    def select(self, numbers: Sequence[int]) -> "Corpus":
        """Copies of the sentences with these numbers, in this order."""
        tags = [self.tags[i][:] for i in numbers] if self.tags else []
        return replace(self, sentences=[self.sentences[i][:] for i in numbers], tags=tags)

    def split(self, *shares: float, seed: int | None = None) -> tuple["Corpus", ...]:
        """Consecutive parts with these shares of the sentences; a seed shuffles them first."""
        order = list(range(len(self.sentences)))
        if seed is not None:
            random.Random(seed).shuffle(order)
        return tuple(self.select(order[part]) for part in cuts(len(order), shares, self.name))


class Pair(NamedTuple):
    """A sentence and its translation. The link (i, j) joins source[i] to target[j]."""

    source: list[str]
    target: list[str]
    links: frozenset[tuple[int, int]]


@dataclass(frozen=True, repr=False)
class Parallel:
    """Sentences with their translations."""

    name: str
    pairs: list[Pair]
    stand_in: bool = False

    def __repr__(self) -> str:
        return f"<{self.name}: {len(self.pairs):,} pairs>"


def cuts(n_sentences: int, shares: Sequence[float], name: str) -> list[slice]:
    """Consecutive slices, none of them empty, that divide the sentences in these shares."""
    if not math.isclose(sum(shares), 1) or min(shares) <= 0:
        raise ValueError(f"The shares must be positive and add up to 1, unlike {tuple(shares)}.")
    bounds = [0, *(round(share * n_sentences) for share in accumulate(shares))]
    if len(set(bounds)) < len(bounds):
        raise ValueError(f"{name} has too few sentences ({n_sentences}) to split {tuple(shares)}.")
    return [slice(a, b) for a, b in pairwise(bounds)]
