"""The trigram tagger against NLTK's TnT: trained on EWT train, tagging EWT test with Penn tags."""

from collections.abc import Iterator
from functools import partial

from nltk.tag.tnt import TnT

from autograder.answers import load
from benchmarks.harness import Options, Row
from hmmcourse import data

Sentences = list[list[str]]
Tagged = list[list[tuple[str, str]]]
# TnT's beam is a factor. 1 is greedy search, its fastest setting; 1000 is its default.
FASTEST, DEFAULT = 1, 1000
model = load("10_tagging")


def peer(tagged: Tagged, beam: int) -> TnT:
    """TnT with capitalised states, which make it both faster and more accurate on EWT dev."""
    tagger = TnT(N=beam, C=True)
    tagger.train(tagged)
    return tagger


def peer_tags(tagger: TnT, sentences: Sentences) -> Tagged:
    tagger._candidate_tags_cache.clear()  # like ours, each run meets the text afresh
    return tagger.tagdata(sentences)


def rows(options: Options) -> Iterator[Row]:
    train, _, test = data.splits("ewt", tags="xpos")
    train, test = (part.head(round(options.share * len(part.tokens))) for part in (train, test))
    tagged, sentences, known = train.tagged, test.sentences, set(train.tokens)

    def agree(our_tags: Sentences, their_pairs: Tagged) -> str:
        their_tags = [[tag for _, tag in sentence] for sentence in their_pairs]
        ours, theirs = (model.accuracy(tags, test, known) for tags in (our_tags, their_tags))
        assert ours["all"] > theirs["all"]
        report = "{all:.2f} % right ({unknown:.1f} % of unknown words)"
        return f"{report.format(**ours)}, peer's {report.format(**theirs)}"

    def from_scratch(step: int = 1) -> Sentences:
        return model.TrigramTagger(tagged[::step])(sentences[::step])

    tagger = model.TrigramTagger(tagged)
    tag = partial(tagger, sentences)
    yield Row(
        f"Trigram tagger, {test.name}",
        "NLTK TnT, greedy (its fastest)",
        4,
        tag,
        partial(peer_tags, peer(tagged, FASTEST), sentences),
        agree,
        partial(tagger, sentences[::10]),
    )
    theirs = partial(peer_tags, peer(tagged, DEFAULT), sentences)
    yield Row("The same tagging", "NLTK TnT, default beam", None, tag, theirs, agree)
    yield Row(
        "Training the tagger, and the same tagging",
        "NLTK TnT, greedy",
        2,
        from_scratch,
        lambda: peer_tags(peer(tagged, FASTEST), sentences),
        agree,
        partial(from_scratch, 10),
    )
