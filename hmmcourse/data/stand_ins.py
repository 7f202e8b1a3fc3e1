"""What replaces a corpus that cannot be had, made from the text that needs no download."""

import random
from dataclasses import replace
from functools import cache

from hmmcourse.data import builtin
from hmmcourse.data.corpus import Corpus, Pair, cuts

PARTS = ("train", "dev", "test")
CIPHER_TITLE = "Python documentation in cipher"
# Vowels stay vowels, so that the cipher can be pronounced.
LETTERS = str.maketrans("aeioubcdfghjklmnpqrstvwxyz", "ouaeipgtvkjhcrnmbxlzdfyqws")
DROPPED = frozenset({"the", "a", "an", "it", "that"})
PARTICLES = ("ñe", "ña", "ño")  # no English word turns into these


@cache
def corpus(name: str, tags: str | None) -> Corpus:
    """The stand-in for a corpus. Parts of one data set have no sentence in common."""
    data_set, _, part = name.partition("-")
    turkish = tags or name == "pud-cs" or data_set == "ner"
    whole = builtin.turkish(tags) if turkish else builtin.pydoc()
    title = "Turkish proper names" if data_set == "ner" else whole.name
    if part:
        distinct = {tuple(words): i for i, words in enumerate(whole.sentences)}
        order = sorted(distinct.values())
        random.Random(0).shuffle(order)
        spans = {
            "ewt": dict(zip(PARTS, cuts(len(order), (0.8, 0.1, 0.1), title))),
            "pud": {"en": slice(1000), "cs": slice(1000, 2000)},
            "ner": {"train": slice(2000), "test": slice(2000, 3000)},
        }
        whole = whole.select(order[spans[data_set][part]])
    note = f"stand-in, {part}" if part in PARTS else "stand-in"
    return replace(whole, name=f"{title} ({note})", stand_in=True)


def cipher() -> list[list[Pair]]:
    """Train, dev and test pairs of English and an invented language, with their true links."""
    rng = random.Random(0)
    distinct = {
        " ".join(words).lower(): words
        for words in builtin.pydoc().sentences
        if 5 <= len(words) <= 30 and sum(map(str.isalpha, words)) >= 0.7 * len(words)
    }
    sentences = list(distinct.values())
    rng.shuffle(sentences)
    pairs = [_encipher(words, rng) for words in sentences[:1350]]
    return [pairs[part] for part in cuts(len(pairs), (0.74, 0.08, 0.18), CIPHER_TITLE)]


def _encipher(source: list[str], rng: random.Random) -> Pair:
    """Respell each word, swap some neighbours, drop some small words and add some particles."""
    order = [
        i for i, word in enumerate(source) if word.lower() not in DROPPED or rng.random() < 0.6
    ]
    k = 0
    while k + 1 < len(order):
        if source[order[k]].isalpha() and source[order[k + 1]].isalpha() and rng.random() < 0.15:
            order[k], order[k + 1] = order[k + 1], order[k]
            k += 1
        k += 1
    target: list[str] = []
    links = set()
    for i in order:
        if rng.random() < 0.06:
            target.append(rng.choice(PARTICLES))
        word = source[i].lower().translate(LETTERS)
        # A long word becomes two, as "manufacturer" might in another language.
        for piece in [word[:6], word[6:]] if len(word) > 10 else [word]:
            links.add((i, len(target)))
            target.append(piece)
    return Pair(source[:], target, frozenset(links))
