"""The corpora on offer: their files, pinned addresses, checksums, licences and credit."""

from typing import NamedTuple

HOST = "https://raw.githubusercontent.com"
PAGES = "https://github.com"  # where the first two parts of an address lead to its full terms
NLTK = "nltk/nltk_data/5db857e6f7df11eabb5e5665836db9ec8df07e28"
UD_EWT = "UniversalDependencies/UD_English-EWT/r2.16"
UD_PUD_EN = "UniversalDependencies/UD_English-PUD/r2.16"
UD_PUD_CS = "UniversalDependencies/UD_Czech-PUD/r2.16"
UNER_EWT = "UniversalNER/UNER_English-EWT/8ed072de2fd24022cc62458997fe96a8fe191ea4"
UNER_PUD = "UniversalNER/UNER_English-PUD/07ea0553144e3fcf3d6633efe2a075b725a0d262"
XLWA = "SapienzaNLP/XL-WA/f5c9ea26daa4e53e5f3fa133a45e1bede1db816d"


class File(NamedTuple):
    name: str  # in the cache and in the HMMCOURSE_DATA folder
    address: str  # below HOST
    sha256: str


class DataSet(NamedTuple):
    """Files that are used together or not at all. One with no files comes with the install."""

    title: str
    licence: str
    credit: str
    files: tuple[File, ...] = ()


class Entry(NamedTuple):
    """What a name given to `load` stands for."""

    title: str
    data_set: str
    files: slice  # which of the data set's files
    tags: tuple[str, ...]


DATA_SETS = {
    "brown": DataSet(
        "Brown corpus",
        "non-commercial use",
        "Francis and Kučera",
        (
            File(
                "brown.zip",
                f"{NLTK}/packages/corpora/brown.zip",
                "9b275f9b3b95d7bd66ccfb7cd259f445a13bbe5d1f4107aba09fd3e8364bafa6",
            ),
        ),
    ),
    "ewt": DataSet(
        "English Web Treebank",
        "CC BY-SA 4.0",
        "Silveira et al.",
        (
            File(
                "en_ewt-ud-train.conllu",
                f"{UD_EWT}/en_ewt-ud-train.conllu",
                "3fb78e2b55482c8ee00caa653af436c88c9e5bc9a73ce26e4ae3ddc79d2b7e7b",
            ),
            File(
                "en_ewt-ud-dev.conllu",
                f"{UD_EWT}/en_ewt-ud-dev.conllu",
                "531a54ff90d6ab12201c5a50c3e78e6ddac4de69abc4bce5d275d3cd29efe2b6",
            ),
            File(
                "en_ewt-ud-test.conllu",
                f"{UD_EWT}/en_ewt-ud-test.conllu",
                "e266e515a0a7547657ed3d90d9ba46487d6bd251f27ad4269d4e8a427c8555cd",
            ),
        ),
    ),
    "pud": DataSet(
        "Parallel Universal Dependencies, English and Czech",
        "CC BY-SA 3.0 (English), CC BY-SA 4.0 (Czech)",
        "Uszkoreit et al. (English), Kettnerová et al. (Czech)",
        (
            File(
                "en_pud-ud-test.conllu",
                f"{UD_PUD_EN}/en_pud-ud-test.conllu",
                "8c23ea47522ca67cca7d1783e536aaa11e01a4b28465b9c40b7d222bf64863d2",
            ),
            File(
                "cs_pud-ud-test.conllu",
                f"{UD_PUD_CS}/cs_pud-ud-test.conllu",
                "c58f90f49fb0babdd7a1928ea760ff8dab133f07f675502580898af799df2875",
            ),
        ),
    ),
    "ner": DataSet(
        "Universal NER, English",
        "CC BY-SA 4.0 (EWT), CC BY-SA 3.0 (PUD)",
        "Mayhew et al.",
        (
            File(
                "en_ewt-ud-dev.iob2",
                f"{UNER_EWT}/en_ewt-ud-dev.iob2",
                "0cafd881cf31d39897b6d588420fab8fbbe4423d271725c59921ac9dd49c0713",
            ),
            File(
                "en_pud-ud-test.iob2",
                f"{UNER_PUD}/en_pud-ud-test.iob2",
                "71fc0e18011e930f9a1a2fb68089d732eb2035a5840677d300626c8a1dedd2fb",
            ),
            File(
                "en_ewt-ud-test.iob2",
                f"{UNER_EWT}/en_ewt-ud-test.iob2",
                "821ad826d5f503ac03b4edc3fbc2174f21fbb005ec25863caf2051c434616d6e",
            ),
        ),
    ),
    "xlwa": DataSet(
        "XL-WA English–Spanish",
        "CC BY-NC-SA 4.0",
        "Sapienza NLP and Babelscape",
        (
            File(
                "xlwa-es-train.tsv",
                f"{XLWA}/data/es/train.tsv",
                "fa45c84995be20e4e892c2367c550d1cb00eb353ab4b60ef5ad559a4f7cd88bc",
            ),
            File(
                "xlwa-es-dev.tsv",
                f"{XLWA}/data/es/dev.tsv",
                "3002d91e64d9e51e757316270c57bfcb5466f0a168988f6b500232e24c94529f",
            ),
            File(
                "xlwa-es-test.tsv",
                f"{XLWA}/data/es/test.tsv",
                "ed58830737e510299abc69df81fc922c4ae321a327f9eacd166f63bf995dba5e",
            ),
        ),
    ),
    "turkish": DataSet("Turkish Web Treebank", "Apache 2.0", "Kayadelen, Öztürel and Bohnet"),
    "pydoc": DataSet("Python documentation", "PSF License", "Python Software Foundation"),
}

POS = ("xpos", "upos")
CORPORA = {
    "brown": Entry("Brown corpus", "brown", slice(0, 1), ("xpos",)),
    "ewt-train": Entry("English Web Treebank (train)", "ewt", slice(0, 1), POS),
    "ewt-dev": Entry("English Web Treebank (dev)", "ewt", slice(1, 2), POS),
    "ewt-test": Entry("English Web Treebank (test)", "ewt", slice(2, 3), POS),
    "pud-en": Entry("English PUD", "pud", slice(0, 1), POS),
    "pud-cs": Entry("Czech PUD", "pud", slice(1, 2), POS),
    "ner-train": Entry("Universal NER English (train)", "ner", slice(0, 2), ("ner",)),
    "ner-test": Entry("Universal NER English (test)", "ner", slice(2, 3), ("ner",)),
    "turkish": Entry("Turkish Web Treebank", "turkish", slice(0), (*POS, "ner")),
    "pydoc": Entry("Python documentation", "pydoc", slice(0), ()),
}
