"""The files that people bring: each is read for what it is and says so, or is refused."""

import bz2
import gzip
import io
import json
import lzma
import subprocess
import sys
import tarfile
import zipfile

import numpy as np
import pytest
import regex

from benchmarks import loading
from hmmcourse import data
from hmmcourse.data import sources
from hmmcourse.data.tokenise import END

MILL = "The mill stood here . | Nobody came , it rained ."
TEXT = "The mill stood here. Nobody came, it rained.\n"
TAGGED = "Anna/NNP left/VBD ./. | It/PRP rained/VBD ,/, too/RB ./."
ONE, TWO = "The mill stood here.", "Nobody came, it rained."


def loaded(tmp_path, name, content, **options):
    path = tmp_path / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return data.load(path, **options)


def shown(sentences):
    return " | ".join(" ".join(words) for words in sentences)


def zipped(members):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def tarred(members):
    with tarfile.open(fileobj=(out := io.BytesIO()), mode="w:gz") as archive:
        for name, content in members.items():
            (info := tarfile.TarInfo(name)).size = len(content)
            archive.addfile(info, io.BytesIO(content.encode()))
    return out.getvalue()


PROSE = {
    "a.jsonl": (f'{{"id": 1, "text": "{ONE}"}}\n{{"id": 2, "text": "{TWO}"}}\n', "field 'text'"),
    "b.txt": (f'{{"u": {{"says": "{ONE}"}}}}\n{{}}\n{{"u": {{"says": "{TWO}"}}}}', "1 of the"),
    "c.json": (json.dumps({"data": [{"body": ONE}, {"body": TWO}]}, indent=2), "field 'body'"),
    "d.json": (json.dumps([ONE, TWO]), "JSON"),
    "e.jsonl.gz": (gzip.compress(json.dumps({"title": "A b c d", "text": TEXT}).encode()), "JSON"),
    "a.csv": (f'id,text,label\n1,{ONE},neg\n2,"{TWO}",pos\n', "column 'text'"),
    "b.csv": (f"Reviews, spring;;\n\nNr;Inhalt;Note\n1;{ONE};2\n2;{TWO};3\n;;\n", "1 line above"),
    "c.csv": (f'Text\n"The mill\nstood here."\n"{TWO}"\n', "column 'Text'"),
    "d.txt": (f'# exported\nid,Review Text\n1,{ONE}\n2,"{TWO}"\n', "column 'Review Text'"),
    "e.tsv": (f"ham\t{ONE}\nspam\t{TWO}\n", "column 1"),
    "a.txt.gz": (gzip.compress(TEXT.encode("utf-16")), "running text"),
    "a.txt.bz2": (bz2.compress(TEXT.encode()), "running text"),
    "renamed.txt": (lzma.compress(TEXT.encode()), "running text"),
    "a.zip": (zipped({"10.txt": TWO, "2.txt": ONE, "__MACOSX/._2.txt": "\0"}), "2 files"),
    "a.tgz": (tarred({"a/1.txt": ONE, "a/2.txt": TWO, "a/README": "x"}), "passed over: 1"),
    "book.txt": (
        "The Project Gutenberg EBook of X\n\n*** START OF THIS PROJECT GUTENBERG EBOOK X ***\n\n"
        f"Produced by volunteers\n\nThe _mill_ stood\nhere. [Illustration: A mill]\n\n{TWO}\n\n"
        "End of Project Gutenberg's X\n\n*** END OF THIS PROJECT GUTENBERG EBOOK X ***\nLicence.",
        "Gutenberg",
    ),
    "new.txt": (
        f"***START OF THE PROJECT GUTENBERG EBOOK A LONG\nTITLE***\n\n{TEXT}"
        "***END OF THE PROJECT GUTENBERG EBOOK A***\nLicence.",
        "Gutenberg",
    ),
    "repo.zip": (zipped({"a.txt": TEXT, "CHANGELOG.md": "x", "AUTHORS": "y"}), "passed over: 2"),
    "columns.json": (json.dumps({"n": {"0": 1, "1": 2}, "text": {"0": ONE, "1": TWO}}), "'text'"),
    "lists.json": (json.dumps({"label": [0, 1], "text": [ONE, TWO]}), "'text'"),
    "split.json": (json.dumps({"columns": ["n", "text"], "data": [[1, ONE], [2, TWO]]}), "'text'"),
    "table.md": (f"| n | text |\n|---|:---|\n| 1 | {ONE} |\n| 2 | {TWO} |\n", "column 'text'"),
    "quoted.csv": (f'"{ONE}"\n"{TWO}"\n', "column 0"),
    "tokens.txt": ("# my text\n###\n" + MILL.replace("|", "###").replace(" ", "\n"), "one token"),
}


@pytest.mark.parametrize("name", PROSE)
def test_the_text_alone_is_read_and_one_line_says_how(name, tmp_path, capsys):
    content, words = PROSE[name]
    assert shown(loaded(tmp_path, name, content).sentences) == MILL
    [said] = capsys.readouterr().out.splitlines()
    assert name in said and words in said and "2 sentences, 11 tokens" in said


def vertical(row, gap=""):
    pairs = [[token.rsplit("/", 1) for token in part.split()] for part in TAGGED.split(" | ")]
    return gap.join(
        "".join(row(n, k, word, tag) + "\n" for k, (word, tag) in enumerate(sentence))
        for n, sentence in enumerate(pairs, 1)
    )


def along(row):
    pairs = [[token.rsplit("/", 1) for token in part.split()] for part in TAGGED.split(" | ")]
    return "".join(row(*map(list, zip(*sentence))) + "\n" for sentence in pairs)


WITH_TAGS = {
    "pandas.csv": "tokens,pos_tags\n" + along(lambda words, tags: f'"{words}","{tags}"'),
    "numpy.csv": "tokens,pos\n" + along(lambda w, t: f'"{np.array(w)}","{np.array(t)}"'),
    "spaced.csv": "text,tags\n" + along(lambda words, tags: f'"{" ".join(words)}","{tags}"'),
    "spacy.csv": "text,lemma,pos\n" + vertical(lambda n, k, w, t: f'"{w}","{w.lower()}","{t}"'),
    "three.txt": along(lambda words, tags: " ".join(map("{}|{}|O".format, words, tags))),
    "underscore.txt": TAGGED.replace("/", "_").replace(" | ", "\n"),
    "bars.txt": "# two sentences\n" + TAGGED.replace(" | ", "\n").replace("/", "|"),
    "down.txt": "###/###\n" + vertical(lambda n, k, w, t: f"{w}/{t}", "###/###\n") + "###/###",
    "along.txt": "###/### " + TAGGED.replace("|", "###/###"),
    "chunks.pos": "=" * 38
    + "\n\n[ Anna/NNP ]\n\nleft/VBD ./. \n[ It/PRP ]\nrained/VBD ,/,\ntoo/RB ./.",
    "trees.mrg": "( (S (NP (NNP Anna))\n (VP (VBD left) (NP (-NONE- *))) (. .)) )\n"
    "(S (NP (PRP It)) (VP (VBD rained) (, ,) (RB too)) (. .))",
    "kaggle.tsv": "Sentence #\tWord\tPOS\tTag\n"
    + vertical(lambda n, k, w, t: f"{'' if k else f'Sentence: {n}'}\t{w}\t{t}\tO"),
    "kaggle.csv": "My corpus\nSentence #,Word,POS,Tag\n"
    + vertical(lambda n, k, w, t: f'{"" if k else n},"{w}","{t}",O'),
    "ids.csv": "tag;token;sent_id\n" + vertical(lambda n, k, w, t: f"{t};{w};s{n}"),
    "bare.csv": vertical(lambda n, k, w, t: f'"{w}","{t}"', "\n"),
    "titled.tsv": "# made today by us\n" + vertical(lambda n, k, w, t: f"{w}\t{t}", "\n"),
    "titled.txt": "Tagged text\n\nword\ttag\n" + vertical(lambda n, k, w, t: f"{w}\t{t}", "\n"),
    "lists.jsonl": along(lambda words, tags: json.dumps({"tokens": words, "pos": tags})),
}


@pytest.mark.parametrize("name", WITH_TAGS)
def test_words_and_their_tags(name, tmp_path):
    corpus = loaded(tmp_path, name, WITH_TAGS[name], tags="xpos")
    assert shown([map("/".join, pairs) for pairs in corpus.tagged]) == TAGGED
    assert data.read(tmp_path / name).sentences == corpus.sentences


@pytest.mark.parametrize(
    "content",
    [
        "Anna B-PER B-NP\nleft O B-VP\nOslo B-LOC B-NP\n",
        "Anna B-PER O\nleft O O\nOslo B-LOC O\n",
        "Anna|NNP|B-PER left|VBD|O Oslo|NNP|B-LOC\n",
        json.dumps({"tokens": ["Anna", "left", "Oslo"], "ner_tags": ["B-PER", "O", "B-LOC"]}),
    ],
)
def test_entities_are_found_beside_other_tags(content, tmp_path):
    corpus = loaded(tmp_path, "a.txt", content, tags="ner")
    assert corpus.tagged == [[("Anna", "B-PER"), ("left", "O"), ("Oslo", "B-LOC")]]


@pytest.mark.parametrize(
    "text, expected",
    [
        (
            "the mill stood\nnobody came\nit rained all day",
            "the mill stood | nobody came | it rained all day",
        ),
        (
            "A title\nIt rained. We left.\nThe end\nOr not",
            "A title | It rained . | We left . | The end | Or not",
        ),
        ("He 's in .\nI ca n't .\nGo !", "He 's in . | I ca n't . | Go !"),
        (
            "It rained all day in the\nvalley. Nobody came to see\nAnna at the mill. So she\nleft.",
            "It rained all day in the valley . | Nobody came to see Anna at the mill . | "
            "So she left .",
        ),
        ("Well, yes\nno, then\nso, fine", "Well , yes | no , then | so , fine"),
        ("Τι είναι; Ο μύλος. Ήταν εκεί.", "Τι είναι ; | Ο μύλος . | Ήταν εκεί ."),
        (
            "नदी किनारे चक्की थी। बच्चे खेलते थे॥ हाँ | नहीं",
            "नदी किनारे चक्की थी । | बच्चे खेलते थे ॥ | हाँ | | नहीं",
        ),
        ("یہ گھر ہے۔ کون ہے؟ میں", "یہ گھر ہے ۔ | کون ہے ؟ | میں"),
        ('דו"ח חדש. הוא אמר "כן".', 'דו"ח חדש . | הוא אמר " כן " .'),
        ('"Go"\n"Why not"\nAt 10:30 we left', '" Go " | " Why not " | At 10:30 we left'),
        ("Սա տուն է։ Այո։", "Սա տուն է ։ | Այո ։"),
        ("Это А. С. Пушкин. Да.", "Это А. С. Пушкин . | Да ."),
        (
            "我喜欢喝茶。\n他说：「好。」\n今天很好！",
            "我 喜 欢 喝 茶 。 | 他 说 ： 「 好 。 」 | 今 天 很 好 ！",
        ),
        ("これはPythonです。はい。", "こ れ は Python で す 。 | は い 。"),
        ("我 喜欢 喝 茶 。 他 每天 跑步 。", "我 喜欢 喝 茶 。 | 他 每天 跑步 。"),
        ("我\n喜欢\n茶\n。\n他\n跑步\n。", "我 喜欢 茶 。 | 他 跑步 。"),
    ],
)
def test_sentences_and_words_in_any_script(text, expected, tmp_path, capsys):
    assert shown(loaded(tmp_path, "a.txt", text).sentences) == expected
    assert ("not segmented" in capsys.readouterr().out) == (" " not in text and "\n。" not in text)


def test_sentence_ends_are_those_of_unicode():
    assigned = (c for c in map(chr, range(0x10000)) if c.isprintable())
    terminals = filter(regex.compile(r"\p{Sentence_Terminal}").match, assigned)
    assert [sign for sign in terminals if not END.match(sign)] == []


@pytest.mark.parametrize(
    "name, content, options, message",
    [
        ("a.csv", f"q,a\n{ONE},{ONE}\n{ONE},{ONE}\n", {}, "several columns of text among q, a"),
        ("a.txt", "x,y\n1,2\n3,4\n", {}, "column="),
        ("a.csv", f"id,text\n1,{ONE}\n", {"column": "body"}, "it has id, text"),
        ("a.csv", "id,text\n" + f"1,{ONE}\n" * 5 + f"2,{TWO}\n", {}, "line 7: other rows have 2"),
        ("a.csv", "id,text\n" + f"1,{ONE}\n" * 5 + '2,"cut', {}, "line 7: the quotes"),
        ("a.csv", f"id,text\n1,{ONE}\n", {"tags": "upos"}, "no tags"),
        ("a.jsonl", '{"text": "a"}\n{"text": "b"}\n{"text": "c', {}, "line 3: the JSON is"),
        ("a.txt", '{"cells": [{"source": "a b c d"}], "nbformat": 4}', {}, "structured data"),
        ("a.txt", f"<!DOCTYPE html>\n<p>{ONE}</p>", {}, "HTML"),
        ("a.txt", f'<doc id="1">\n<p>{ONE}</p></doc>', {}, "XML"),
        ("a.txt", f"1\n00:00:01,000 --> 00:00:02,000\n{ONE}\n", {}, "subtitles"),
        ("a.txt", f"[12:01:33] {ONE}\n[12:01:40] {ONE}\n", {}, "a chat or a log"),
        ("a.txt", f"3/4/24, 9:15 - A: {ONE}\n3/4/24, 9:17 - B: {TWO}\n", {}, "a chat or a log"),
        ("a.txt", f"__label__1 {ONE}\n__label__2 {TWO}\n", {}, "a label on each line"),
        ("a.txt", f'"1" "{ONE}" 3\n"2" "{TWO}" 4\n', {}, "quoted cells"),
        ("a.js", f'var a = [\n{{\n"text": "{ONE}"\n}}\n]', {}, "JSON within"),
        ("a.json", '{"tokens": ["a"], "ner_tags": [3]}', {"tags": "ner"}, "their names"),
        ("a.json", "{}", {}, ""),
        ("a.json", '{"a": {}, "b": []}', {}, ""),
        ("a.txt", "the house ||| la casa\na b ||| c d\n", {}, "data.parallel"),
        ("a.txt", "[('a', 'DT'), ('b', 'NN')]\n[('c', 'DT')]", {}, "Python's notation"),
        ("a.txt", "(S (NP (DT a) (NN b))", {}, "not closed"),
        ("a.docx", zipped({"[Content_Types].xml": "<a/>"}), {}, "office document"),
        ("a.pdf", "%PDF-1.4 a b", {}, "a PDF file"),
        ("a.gz", gzip.compress(TEXT.encode())[:-9], {}, "cut off"),
        ("a.xz", lzma.compress(TEXT.encode())[:30] + b"x" * 99, {}, "damaged"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_structured_data_is_never_taken_for_prose(name, content, options, message, tmp_path):
    with pytest.raises(ValueError, match=f"{name}.*{message}"):
        loaded(tmp_path, name, content, **options)


@pytest.mark.parametrize("column", ["Reply", "reply", 1])
def test_a_column_can_be_named(column, tmp_path):
    content = f'Question,Reply\nWhere was the mill?,{ONE}\nWho came to it?,"{TWO}"\n'
    assert shown(loaded(tmp_path, "a.csv", content, column=column).sentences) == MILL


def test_a_folder_is_read_in_order_and_a_bad_file_in_it_is_named(tmp_path):
    (tmp_path / "part 2").mkdir()
    (tmp_path / "part 2" / "a.txt").write_text(ONE)
    (tmp_path / "part 10.gz").write_bytes(gzip.compress(TWO.encode()))
    for name in (".DS_Store", "cover.png", "empty.txt"):
        (tmp_path / name).write_bytes(b"\0\1" * (name != "empty.txt"))
    assert shown(data.load(tmp_path).sentences) == MILL
    (tmp_path / "old.txt").write_bytes("Příliš žluťoučký".encode("cp1250"))
    with pytest.raises(ValueError, match="old.txt, line 1"):
        data.load(tmp_path)


def test_pairs_with_bars(tmp_path, capsys):
    (path := tmp_path / "pairs.fa").write_text("# en-es\n" + "the house ||| la casa ||| 1-1\n" * 10)
    assert data.parallel(path)[1].pairs == [data.Pair(["the", "house"], ["la", "casa"], {(1, 1)})]
    assert "10 pairs (10 with links), 40 tokens" in capsys.readouterr().out


@pytest.mark.parametrize("head, note", [("en\tes\n", ""), ("", "\tCC-BY 2.0 (France)")])
def test_a_header_or_a_note_is_no_part_of_a_pair(head, note, tmp_path):
    (path := tmp_path / "pairs.tsv").write_text(head + f"the house\tla casa{note}\n" * 10)
    pairs = [pair for part in data.parallel(path) for pair in part.pairs]
    assert [(p.source, p.target) for p in pairs] == [(["the", "house"], ["la", "casa"])] * 10


@pytest.mark.parametrize("text, page", [("Это наш дом.", "cp1251"), ("これは家です。", "cp932")])
def test_the_code_pages_offered_fit_the_script(text, page, tmp_path):
    with pytest.raises(ValueError, match=f'"{page}" reads it as .{text}'):
        loaded(tmp_path, "a.txt", text.encode(page))


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak from /proc")
@pytest.mark.parametrize("form", loading.FORMS)
def test_ten_million_tokens_load_in_ten_times_the_files_size(form, tmp_path, mirror):
    path = loading.written(tmp_path, form, 10_000_000)
    assert loading.measured(path).peak < 10 * path.stat().st_size


@pytest.mark.skipif(sys.platform != "linux", reason="needs a memory cap")
def test_what_is_past_the_limits_is_refused_under_a_memory_cap(tmp_path):
    with (tmp_path / "large.txt").open("wb") as file:
        file.truncate(sources.MOST_BYTES + 1)
    (tmp_path / "folder").mkdir()
    for name in "ab":
        with (tmp_path / "folder" / name).open("wb") as file:
            file.truncate(sources.MOST_BYTES // 2 + 1)
    block = b"the mill " * 100_000
    for module in (gzip, bz2, lzma):  # streams may be joined, so one block packs a gigabyte
        (tmp_path / f"a.{module.__name__}").write_bytes(module.compress(block) * 1200)
    archive = bytearray(zipped({"a.txt": "a"}))
    at = archive.rindex(b"PK\x01\x02") + 24
    archive[at : at + 4] = (10**9).to_bytes(4, "little")
    (tmp_path / "a.zip").write_bytes(archive)
    program = """
import pathlib, resource, sys
from benchmarks import loading
from hmmcourse import data
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 200_000_000,) * 2)
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    try:
        data.load(path)
    except ValueError as error:
        print(error)
"""
    done = subprocess.run([sys.executable, "-c", program, tmp_path], capture_output=True, text=True)
    refusals = done.stdout.splitlines()
    assert len(refusals) == 6, done.stderr
    assert all("500 MB" in line or "times its size" in line for line in refusals), refusals
