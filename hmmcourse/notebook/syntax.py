"""Syntax that is newer than the course's Python, recognised alike on any version."""

import re

STRING = r"""(?<!\w)(?P<prefix>[A-Za-z]{0,2})(?P<quote>'''|\"\"\"|'|")"""
TOKEN = re.compile(rf"""#.*|{STRING}|(?P<bare>'''|\"\"\"|'|")""")
STATEMENTS = {
    r"(def|class) +\w+ *\[[^\n]*\] *[(:]": "type parameters in square brackets (Python 3.12)",
    r"type +\w+ *(\[.*\])? *=(?!=)": "a `type` statement (Python 3.12)",
    r"except\*? +[\w.]+( *, *[\w.]+)+ *:": "`except A, B` without brackets (Python 3.14)",
}


class Scanner:
    """Walks through strings as the newest Python does. Raises IndexError in one left open."""

    def __init__(self, source: str) -> None:
        self.source, self.at = source, 0
        self.found: list[str] = []

    def code(self) -> str:
        """The source without its strings and comments."""
        kept = []
        while token := TOKEN.search(self.source, self.at):
            kept.append(self.source[self.at : token.start()])
            self.at = token.end()
            if quote := token["quote"] or token["bare"]:
                self.string((token["prefix"] or "").lower(), quote)
        return "".join(kept) + self.source[self.at :]

    def string(self, prefix: str, quote: str) -> None:
        if prefix in ("t", "rt", "tr"):
            self.found.append("a t-string (Python 3.14)")
        has_fields = prefix in ("f", "rf", "fr", "t", "rt", "tr")
        while not self.take(quote):
            if self.source[self.at] == "\n" and len(quote) == 1:
                raise IndexError
            if self.take("\\"):
                self.at += self.source[self.at] != "{"
            elif not has_fields:
                self.at += 1
            elif not self.take("{{"):
                self.at += 1
                if self.source[self.at - 1] == "{":
                    self.field(quote)

    def field(self, quote: str) -> None:
        start, depth = self.at, 0
        while depth or self.source[self.at] not in ":}":
            if token := TOKEN.match(self.source, self.at):
                self.at = token.end()
                if inner := token["quote"] or token["bare"]:
                    self.string((token["prefix"] or "").lower(), inner)
                else:
                    self.found.append("a comment inside an f-string's braces (Python 3.12)")
            else:
                depth += (self.source[self.at] in "([{") - (self.source[self.at] in ")]}")
                self.at += 1
        inside = self.source[start : self.at]
        while not self.take("}"):  # the format, which may have fields of its own
            self.at += 1
            if self.source[self.at - 1] == "{":
                self.field(quote)
        signs = {quote: "its own kind of quote", "\\": "a backslash"}
        for sign, name in (signs | ({"\n": "a new line"} if len(quote) == 1 else {})).items():
            if sign in inside:
                self.found.append(f"an f-string with {name} inside the braces (Python 3.12)")

    def take(self, text: str) -> bool:
        found = self.source.startswith(text, self.at)
        self.at += len(text) * found
        return found


def newer_syntax(source: str) -> str:
    """The first such thing in a cell, in words; empty if there is none."""
    scanner = Scanner(re.sub(r"(?m)^[ \t]*(!|%(?!time )[A-Za-z%]).*", "", source))
    try:
        code = scanner.code()
    except (IndexError, RecursionError):
        return ""
    found = [name for form, name in STATEMENTS.items() if re.search(rf"(?m)^[ \t]*{form}", code)]
    return next(iter(scanner.found + found), "")
