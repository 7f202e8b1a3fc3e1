"""What every reader gives: the sentences, and their tags if those were asked for."""

from collections.abc import Sequence

from hmmcourse.data.corpus import Sentences
from hmmcourse.data.entities import ENTITY_TAG, iob2
from hmmcourse.data.lines import Lines

Parsed = tuple[Sentences, Sentences]


def cut(
    file: Lines,
    spans: list[slice],
    numbers: Sequence[int],
    words: list[str],
    labels: list[str],
    tags: str | None,
) -> Parsed:
    """Sentences, and the tags asked for, from the words and labels of a whole file."""
    sentences = [words[span] for span in spans]
    if tags and "" in labels:
        raise file.error(numbers[labels.index("")], "the tag is missing")
    if tags == "ner":
        for number, label in zip(numbers, labels):
            if not ENTITY_TAG.fullmatch(label):
                raise file.error(number, f"{label!r} is not an entity tag such as O or B-PER")
        return sentences, [iob2(labels[span]) for span in spans]
    return sentences, [labels[span] for span in spans] if tags else []


def refuse_tags(file: Lines, tags: str | None, kind: str) -> None:
    if tags:
        raise ValueError(
            f"{file.name} was read as {kind}, which has no tags. If it does have them, "
            'pass format="tagged", "columns" or "conllu".'
        )
