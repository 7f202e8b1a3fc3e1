"""Word vectors from a pretrained transformer. This needs the optional extra `pretrained`."""

from collections.abc import Sequence

import numpy as np

from hmmcourse.arrays import Floats
from hmmcourse.page.bar import progress

BERT = "google-bert/bert-base-cased"

BERT_REFERENCE = {30: 73.73, 100: 83.61, 300: 87.59, 1000: 91.67}
"""Lesson 14's learning curve for frozen BERT: tagged sentences, and accuracy on a quarter of the
English Web Treebank's development text. A slow test in tests/lessons computes it again."""


def bert_vectors(sentences: Sequence[Sequence[str]], name: str = BERT) -> list[Floats]:
    """For each sentence a row for each word: the top layer's vector of the word's first piece.

    `name` is a model on Hugging Face, which is downloaded on first use, or a folder. A word that
    has no piece, or lies beyond the longest input that the model takes, gets zeros.
    """
    try:
        import torch
        from transformers import AutoModel, AutoTokenizer
    except ImportError as error:
        raise ImportError(
            f"BERT needs two more packages ({error}). Run `pip install torch transformers` "
            "and restart the kernel."
        ) from error

    tokeniser, model = AutoTokenizer.from_pretrained(name), AutoModel.from_pretrained(name)
    vectors = [np.zeros((len(words), model.config.hidden_size), np.float32) for words in sentences]
    order = sorted(range(len(sentences)), key=lambda k: len(sentences[k]))
    for group in progress([order[k : k + 16] for k in range(0, len(order), 16)], "BERT reads"):
        pieces = tokeniser(
            [list(sentences[k]) for k in group],
            is_split_into_words=True,
            padding=True,
            truncation=True,
            return_tensors="pt",
        )
        with torch.inference_mode():
            top = model(**pieces).last_hidden_state.numpy()
        for b, k in enumerate(group):
            for t in range(len(sentences[k])):
                if span := pieces.word_to_tokens(b, t):
                    vectors[k][t] = top[b, span.start]
    return vectors
