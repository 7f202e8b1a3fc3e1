"""Brown clustering against Liang's `wcluster` if it is there, else PyPI's brown-clustering."""

import contextlib
import io
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from autograder.answers import load
from benchmarks.harness import Options, Row
from hmmcourse import data

CLASSES = 100
PYPI_TOKENS = 30_000  # that package's time grows with the square of the vocabulary
Clusters = dict[str, str]
model = load("06_brown_clustering")


def wcluster(binary: Path, text: Path) -> Clusters:
    options = ["--c", str(CLASSES), "--threads", "1", "--ncollocs", "0"]
    with tempfile.TemporaryDirectory() as out:
        command = [str(binary.resolve()), *options, "--text", str(text), "--output_dir", out]
        subprocess.run(command, check=True, capture_output=True)
        lines = Path(out, "paths").read_text(encoding="utf-8").splitlines()
    return {word: bits for bits, word, _ in (line.split("\t") for line in lines)}


def pypi(tokens: list[str]) -> Clusters:
    from brown_clustering import BigramCorpus, BrownClustering

    # It needs some smoothing; with next to none it maximises what we do.
    clustering = BrownClustering(BigramCorpus([tokens], alpha=1e-9), CLASSES)
    with contextlib.redirect_stderr(io.StringIO()):  # its progress bar
        classes = clustering.train()
    return {word: str(number) for number, words in enumerate(classes) for word in words}


def row(name: str, tokens: list[str], peer: str, theirs: Callable[[], Clusters]) -> Row:
    def bits(clusters: Clusters) -> float:
        labels, stream = model.number_words([clusters[token] for token in tokens])
        assert len(labels) == CLASSES
        return model.information(model.count_pairs(stream, CLASSES))

    def agree(our_clusters: Clusters, their_clusters: Clusters) -> str:
        our_bits, their_bits = bits(our_clusters), bits(their_clusters)
        assert our_bits >= their_bits
        return f"{our_bits:.4f} bits of class mutual information, peer's {their_bits:.4f}"

    work = f"{CLASSES} classes for {len(set(tokens)):,} types, {name}, {len(tokens):,} tokens"
    ours = partial(model.brown_clusters, tokens, CLASSES)
    tenth = partial(model.brown_clusters, tokens[: len(tokens) // 10], CLASSES)
    return Row(work, peer, 8 if peer == "wcluster" else 3, ours, theirs, agree, tenth, repeats=3)


def rows(options: Options) -> Iterator[Row]:
    corpus = data.load("brown").lower()
    tokens = corpus.tokens[: round(options.share * len(corpus.tokens))]
    if options.wcluster is None:
        tokens = tokens[:PYPI_TOKENS]
        pypi(tokens[:500])  # Numba compiles on first use
        yield row(corpus.name, tokens, "brown-clustering", partial(pypi, tokens))
        return
    if not options.wcluster.is_file():
        raise SystemExit(f"--wcluster: there is no file {options.wcluster}")
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder, "text")
        text.write_text(" ".join(tokens) + "\n", encoding="utf-8")
        yield row(corpus.name, tokens, "wcluster", partial(wcluster, options.wcluster, text))
