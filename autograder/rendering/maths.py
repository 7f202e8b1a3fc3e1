"""TeX to MathML. As in Jupyter, formulas are set aside before the Markdown is read, so that the
bar of p(a|b) ends no table cell and a line that starts with a minus begins no list."""

import html
import re
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element

BODY = r"(?:\\.|(?!\n[ \t]*\n)[^\\]){1,4000}?"  # no formula runs past a blank line
FORMULA = re.compile(
    r"^[ \t>]*(?P<fence>```+|~~~+)[^`\n]*\n.*?(?:^[ \t>]*(?P=fence)|\Z)"
    r"|(?<!`)(?P<ticks>`+)(?!`)(?:(?!\n[ \t]*\n).){1,4000}?(?<!`)(?P=ticks)(?!`)"
    rf"|\$\$(?P<block>{BODY})\$\$"
    rf"|\$(?!\$)(?P<inline>{BODY})\$"
    r"|\\\\\[(?P<bracketed>.{1,4000}?)\\\\\]"
    r"|\\\\\((?P<parenthesised>.{1,4000}?)\\\\\)"
    r"|(?P<environment>\\begin\{(?P<name>[a-zA-Z]+\*?)\}.{1,4000}?\\end\{(?P=name)\})"
    r"|\\[\\$`]",
    re.DOTALL | re.MULTILINE,
)
KINDS = ("block", "inline", "bracketed", "parenthesised", "environment")
OPEN, CLOSE = "\ufdd0", "\ufdd1"  # Unicode keeps these for a program's own use
PLACE = re.compile(rf"{OPEN}(\d+){CLOSE}")
# What MathJax takes, in the words that latex2mathml knows.
SYNONYMS = [
    (r"\\(begin|end)\{(?:equation|displaymath)\*?\}|\\label\{[^}]*\}|\\nonumber\b", ""),
    (r"\\(begin|end)\{(?:align|aligned|eqnarray|split)\*?\}", r"\\\1{align*}"),
    (r"\\(begin|end)\{(?:gather|gathered|multline)\*?\}", r"\\\1{matrix}"),
]


def mathml(tex: str, block: bool) -> str:
    for pattern, replacement in SYNONYMS:
        tex = re.sub(pattern, replacement, tex)
    if re.search(r"\\(def|(re|)newcommand|newenvironment)\b", tex):
        raise ValueError("a macro can expand without end")
    tree = convert_to_element(tex, display="block" if block else "inline")
    for node in tree.iter():  # its own serialiser would make a tag of \text{<s>}
        node.text = node.text and html.unescape(node.text)
        if node.tag == "mi" and node.text in ("log", "ln", "lg", "exp", "tanh"):
            node.tag, node.attrib = "mo", {"lspace": "0.17em", "rspace": "0.17em"}
    return ElementTree.tostring(tree, encoding="unicode", short_empty_elements=False)


class Formulas:
    """Markdown with a numbered place for each formula, and the way back."""

    def __init__(self, markdown: str) -> None:
        self.found: list[re.Match[str]] = []
        self.text = FORMULA.sub(self.set_aside, re.sub(f"[{OPEN}{CLOSE}]", "", markdown))

    def set_aside(self, match: re.Match[str]) -> str:
        if not any(match.group(*KINDS)):
            return match[0]
        self.found.append(match)
        return f"{OPEN}{len(self.found) - 1}{CLOSE}"

    def as_typed(self, text: str) -> str:
        return PLACE.sub(lambda place: self.found[int(place[1])][0], text)

    def as_html(self, text: str) -> str:
        return PLACE.sub(lambda place: self.typeset(int(place[1])), html.escape(text))

    def typeset(self, number: int) -> str:
        match = self.found[number]
        tex = next(filter(None, match.group(*KINDS)))
        try:
            return mathml(tex, block=not (match["inline"] or match["parenthesised"]))
        except Exception:  # the converter's errors share no base class
            return f"<code>{html.escape(match[0])}</code>"
