"""Files read the same however they were saved, or are refused with the line and the cause."""

import random
import unicodedata

import pytest

from hmmcourse import data
from hmmcourse.decoding import decode

AWKWARD = ["1/2", "#", "NA", "<s>"]
WORDS = [*AWKWARD, "žluťoučký", "kůň", "слово", "हिन्दी", "don't", "3.14", "null", "_", "the", "O"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
CZECH = "Dobrý den.\nPříliš žluťoučký kůň úpěl ďábelské ódy."


def vertical(row):
    return lambda s: "".join(row.format(i=i, w=w, t=t) + "\n" for i, (w, t) in enumerate(s, 1))


# name: (the tags to ask for, how a sentence is written)
WRITERS = {
    # "O." before a capital would be an initial.
    "text": (None, lambda s: (" ".join(w for w, _ in s[:-1]) + ".").replace("O.", "O .")),
    "tokens": (None, vertical("{w}")),
    "word/TAG": ("xpos", lambda s: " ".join(f"{w}/{t}" for w, t in s)),
    "word/TAG down": ("xpos", vertical("{w}/{t}")),
    "conllu": (
        "xpos",
        lambda s: "# a note\n" + vertical("{i}\t{w}\t_\tX\t{t}\t_\t0\tdep\t_\t_")(s),
    ),
    "tabs": ("upos", vertical("{w}\t{t}")),
    "spaces": ("xpos", vertical("{w} {t}")),
    "iob": ("ner", vertical("{w} {t}")),
    "conll-2003": ("ner", vertical("{w} NN B-NP {t}")),
    "numbered": ("ner", lambda s: "# sent_id = 1\n" + vertical("{i}\t{w}\t{t}\t-\t-")(s)),
}


@pytest.fixture
def save(tmp_path):
    def save(content, name="own text é.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def random_sentence(rng, tags):
    words = [rng.choice(["Čas", "It"]), *rng.choices(WORDS, k=rng.randint(1, 9)), "."]
    labels = []
    for _ in words:
        inside = ["I-PER"] if labels and labels[-1] != "O" else []
        labels.append(
            rng.choice(["O", "B-PER", *inside] if tags == "ner" else ["NN", "PRP$", "VB"])
        )
    return list(zip(words, labels))


def untidy(text, rng):
    lines = [line + rng.choice(["", "", " "]) for line in text.split("\n")]
    lines = [part for line in lines for part in [line] * (1 if line.strip() else rng.randint(1, 3))]
    text = "\n" * rng.randint(0, 2) + "\n".join(lines).rstrip() + "\n" * rng.randint(0, 3)
    text = text.replace("\n", rng.choice(["\n", "\r\n", "\r", "\r\r\n"]))
    return unicodedata.normalize(rng.choice(["NFC", "NFD"]), text).encode(rng.choice(ENCODINGS))


@pytest.mark.parametrize("kind", WRITERS)
def test_what_is_written_is_read_however_it_is_saved(kind, save):
    tags, write = WRITERS[kind]
    for seed in range(100):
        rng = random.Random(seed)
        sentences = [random_sentence(rng, tags) for _ in range(rng.randint(2, 6))]
        path = save(untidy("\n".join(map(write, sentences)), rng))
        assert data.load(path).sentences == [[w for w, _ in s] for s in sentences], seed
        if tags:
            assert data.load(path, tags=tags).tagged == sentences, seed


@pytest.mark.parametrize("kind", [kind for kind in WRITERS if kind != "text"])
def test_a_malformed_line_is_reported_by_number(kind, save):
    tags, write = WRITERS[kind]
    for seed in range(20):
        rng = random.Random(seed)
        lines = "\n".join(write(random_sentence(rng, tags)) for _ in range(8)).split("\n")
        number = rng.randint(1, len(lines))
        lines.insert(number - 1, "two words" if kind == "tokens" else "stray")
        with pytest.raises(ValueError, match=f"own text é.txt, line {number}: "):
            data.read(save("\r\n".join(lines)), tags=tags)


@pytest.mark.parametrize(
    "text, expected",
    [
        (
            "Dr. Lee paid $1,000.50, e.g. today. Why?",
            "Dr. Lee paid $ 1,000.50 , e.g. today . | Why ?",
        ),
        ('He said "Go." Then he\nleft.', 'He said " Go . " | Then he left .'),
        ('It ended. "Why?" she asked.', 'It ended . | " Why ? " she asked .'),
        ("A title\n\nSee https://a.org/b (twice).", "A title | See https://a.org/b ( twice ) ."),
        ("all small. still split.", "all small . | still split ."),
        ("<s> NA is 1/2 # </s> <s> yes </s>", "<s> NA is 1/2 # </s> | <s> yes </s>"),
        ("„Ano.“ Řekl to J. Novák.", "„ Ano . “ | Řekl to J. Novák ."),
        ("Hello, world!", "Hello , world !"),
        ("So I went\nand I left", "So I went and I left"),
        ("\x1b[32mFine\x1b[0m 👩\u200d🔧!", "Fine 👩\u200d🔧 !"),
        ("and/or this", "and/or this"),
    ],
)
def test_running_text(text, expected, save):
    assert data.read(save(text)).sentences == [s.split() for s in expected.split(" | ")]


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_tokens_without_sentence_breaks_are_cut_at_punctuation(gap, save):
    assert data.read(save(gap.join("a.b?c"))).sentences == [["a", "."], ["b", "?"], ["c"]]


def test_conllu_skips_ranges_and_empty_nodes(save):
    rows = [("1-2", "don't"), ("1", "do"), ("2", "n't"), ("2.1", "go"), ("3", "25 000")]
    path = save("".join(f"{i}\t{w}\t_\tX\t_\t_\t0\tdep\t_\t_\n" for i, w in rows))
    assert data.read(path).sentences == [["do", "n't", "25 000"]]
    with pytest.raises(ValueError, match='line 2: .*tags="upos"'):
        data.read(path, tags="xpos")


@pytest.mark.parametrize("labels", ["I-PER I-PER B-PER O I-LOC", "B-PER E-PER S-PER O U-LOC"])
def test_other_entity_schemes_become_iob2(labels, save):
    path = save("-DOCSTART- O\n\n" + "".join(f"w {label}\n" for label in labels.split()))
    assert data.read(path, tags="ner").tags == [["B-PER", "I-PER", "B-PER", "O", "B-LOC"]]


def test_a_column_of_lemmas_is_not_taken_for_tags(save):
    path = save("Dogs\tdog\tNNS\nbarked\tbark\tVBD\n")
    assert data.read(path, tags="xpos").tags == [["NNS", "VBD"]]


def test_spreadsheet_header_and_quotes(save):
    path = save('Word\tTag\n""""\tPUNCT\n","\tPUNCT\nNA\tNOUN\n')
    assert data.read(path, tags="upos").tokens == ['"', ",", "NA"]


@pytest.mark.parametrize(
    "content, options, message",
    [
        (" \n\n", {}, "holds no text"),
        ("Some running text.", {"tags": "upos"}, "no tags"),
        ("a O\nb O\nc PER\n", {"tags": "ner"}, "line 3: 'PER' is not an entity tag"),
        ("a O\nb B-PER\n", {"tags": "xpos"}, 'tags="ner"'),
        ("B-PER\tAnn\nO\tran\n", {}, "line 1: the word must come before"),
        (CZECH.encode() + b"\ncaf\xe9", {}, "line 3: .*type this line again"),
        (CZECH.encode() + b"\ncaf\xe9", {"encoding": "cp1252"}, "is UTF-8"),
        ("a b", {"format": "pdf"}, "conllu"),
        ("a b", {"tags": "pos"}, "upos"),
        ("a b", {"encoding": "czech"}, "no text encoding"),
        (b"PK\x03\x04\x14\x00\x06\x00 a b c", {}, "is damaged"),
        (b"\x89PNG\x03\x04 a b c", {"encoding": "cp1252"}, "not plain text"),
        (b"one two\nthree\x00 four \n", {}, "line 2: .*not plain text"),
        (CZECH.encode("utf-16")[:-1], {}, "line 2: .*cut off"),
        (CZECH.encode("cp1250"), {"encoding": "iso-8859-2"}, "(?s)line 2: .*cp1250"),
        (CZECH, {"encoding": "iso-8859-2"}, "is UTF-8"),
    ],
)
def test_refusals(content, options, message, save):
    with pytest.raises(ValueError, match=message):
        data.read(save(content), **options)


@pytest.mark.parametrize("page", ["iso-8859-2", "cp1250"])
def test_legacy_encoding_is_refused_with_the_argument_that_reads_it(page, save):
    path = save(CZECH.encode(page))
    with pytest.raises(ValueError, match=f'(?s)é.txt, line 1: .*encoding="{page}"'):
        data.load(path)
    assert data.load(path, encoding=page).sentences == data.load(save(CZECH)).sentences


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("text", ["e\u0301\r\nb\r", "{}", "слово за слово", "一天\n一年\n", ""])
def test_decode_changes_nothing_else(text, encoding):
    assert decode(text.encode(encoding), "file") == text


def test_own_parallel_file(save):
    text = "".join(f"1/2 # {i}\tkůň <s>\t0-1 2-0\n" for i in range(9)) + "NA\tNA\n"
    for seed in range(20):
        train, dev, test = data.parallel(save(untidy(text, random.Random(seed))))
        assert dev.pairs == [data.Pair(["1/2", "#", "8"], ["kůň", "<s>"], {(0, 1), (2, 0)})]
        assert len(train.pairs) == 8 and test.pairs == [data.Pair(["NA"], ["NA"], frozenset())]


@pytest.mark.parametrize("line", ["no tab", "a\tb\t0-1", "a\tb\t0:0", "a\t\t0-0", "\tb\t0-0"])
def test_malformed_pair(line, save):
    with pytest.raises(ValueError, match="line 2: "):
        data.parallel(save(f"a\tb\t0-0\n{line}\n"))
