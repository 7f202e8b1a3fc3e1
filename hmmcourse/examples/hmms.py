"""The small HMMs that several lessons share."""

import numpy as np

from hmmcourse.hmm import HMM

# Nouns, verbs and determiners over a language of four words.
NVD = HMM(
    start=np.array([0.3, 0.1, 0.6]),
    transition=np.array([[0.2, 0.7, 0.1], [0.5, 0.1, 0.4], [0.8, 0.1, 0.1]]),
    emission=np.array([[0.1, 0.4, 0.4, 0.1], [0.1, 0.5, 0.3, 0.1], [0.5, 0.1, 0.1, 0.3]]),
    states=("N", "V", "D"),
    symbols=("a", "b", "c", "d"),
)

# Letters from trigrams of consonants (C) and vowels (V). A state is the last two classes, with
# ^ for the start of the word; its second class emits.
_CONSONANT, _VOWEL = [0.3, 0.7, 0.0, 0.0, 0.0], [0.0, 0.2, 0.1, 0.3, 0.4]
LETTERS = HMM(
    start=np.array([0.6, 0.4, 0, 0, 0, 0]),
    transition=np.array(
        [
            [0, 0, 0.12, 0.88, 0, 0],
            [0, 0, 0, 0, 1, 0],
            [0, 0, 0, 1, 0, 0],
            [0, 0, 0, 0, 0.93, 0.07],
            [0, 0, 0.2, 0.8, 0, 0],
            [0, 0, 0, 0, 1, 0],
        ]
    ),
    emission=np.array([_CONSONANT, _VOWEL] * 3),
    states=("^C", "^V", "CC", "CV", "VC", "VV"),
    symbols=("t", "r", "o", "e", "y"),
)

# The figures of Jurafsky and Martin's tagging example in Speech and Language Processing.
# They are an excerpt of a larger model, so the rows do not sum to 1.
JANET = HMM(
    start=np.array([0.2767, 0.0006, 0.0031, 0.0453, 0.0449, 0.0510, 0.2026]),
    transition=np.array(
        [
            [0.3777, 0.0110, 0.0009, 0.0084, 0.0584, 0.0090, 0.0025],
            [0.0008, 0.0002, 0.7968, 0.0005, 0.0008, 0.1698, 0.0041],
            [0.0322, 0.0005, 0.0050, 0.0837, 0.0615, 0.0514, 0.2231],
            [0.0366, 0.0004, 0.0001, 0.0733, 0.4509, 0.0036, 0.0036],
            [0.0096, 0.0176, 0.0014, 0.0086, 0.1216, 0.0177, 0.0068],
            [0.0068, 0.0102, 0.1011, 0.1012, 0.0120, 0.0728, 0.0479],
            [0.1147, 0.0021, 0.0002, 0.2157, 0.4744, 0.0102, 0.0017],
        ]
    ),
    emission=np.array(
        [
            [0.000032, 0, 0, 0.000048, 0],
            [0, 0.308431, 0, 0, 0],
            [0, 0.000028, 0.000672, 0, 0.000028],
            [0, 0, 0.000340, 0, 0],
            [0, 0.000200, 0.000223, 0, 0.002337],
            [0, 0, 0.010446, 0, 0],
            [0, 0, 0, 0.506099, 0],
        ]
    ),
    states=("NNP", "MD", "VB", "JJ", "NN", "RB", "DT"),
    symbols=("Janet", "will", "back", "the", "bill"),
)

# Eisner's (2002) weather model, and the ice creams eaten on 33 days.
ICE_CREAM = HMM(
    start=np.array([0.5, 0.5]),
    transition=np.array([[0.8, 0.1], [0.1, 0.8]]),
    emission=np.array([[0.7, 0.2, 0.1], [0.1, 0.2, 0.7]]),
    stop=np.array([0.1, 0.1]),
    states=("cold", "hot"),
    symbols=("1", "2", "3"),
)
DIARY = ICE_CREAM.encode("233232322313311121113121112332322")
