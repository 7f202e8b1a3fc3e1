"""The last step of all rendering: only these tags and attributes get out."""

# ruff: noqa: SIM905

import nh3

from autograder.rendering.pictures import PICTURE

# Tags that a writer may use. Others, such as <s> and <unk>, are words in this course.
TYPED = set(
    "a b big blockquote br center code del details div em font h1 h2 h3 h4 h5 h6 hr i img ins kbd "
    "li mark ol p pre small span strike strong sub summary sup table tbody td tfoot th thead tr tt "
    "u ul caption".split()
)
MATHML = set(
    "math menclose merror mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot "
    "mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder "
    "munderover".split()
)
LAYOUT = set(
    "accent accentunder columnalign display displaystyle fence form largeop linebreak "
    "linethickness lspace mathvariant maxsize minsize movablelimits notation rspace scriptlevel "
    "separator stretchy width".split()
)
CELL = {"align", "colspan", "rowspan"}
ATTRIBUTES = dict.fromkeys(MATHML, LAYOUT) | {
    "*": set(),
    "a": {"href"},
    "details": {"open"},
    "img": {"src", "alt", "width"},
    "ol": {"start"},
    "td": CELL,
    "th": CELL,
}


def allowed(tag: str, attribute: str, value: str) -> str | None:
    if attribute == "src":
        return value if PICTURE.fullmatch(value) else None
    if attribute == "href":
        return value if value.lower().startswith(("http://", "https://", "mailto:")) else None
    return value


def sanitise(html: str) -> str:
    return nh3.clean(
        html,
        tags=TYPED | MATHML | {"s"},
        attributes=ATTRIBUTES,
        attribute_filter=allowed,
        url_schemes={"http", "https", "mailto", "data"},
        set_tag_attribute_values={"a": {"target": "_blank"}},
    )
