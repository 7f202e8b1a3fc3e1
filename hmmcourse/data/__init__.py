"""The course's corpora by name, and your own text by its path."""

from hmmcourse.data.corpus import Corpus, Pair, Parallel
from hmmcourse.data.files import read
from hmmcourse.data.loading import load, parallel, splits
from hmmcourse.data.store import cache_dir

__all__ = ["Corpus", "Pair", "Parallel", "cache_dir", "load", "parallel", "read", "splits"]
