"""Notebook files: reading them, finding a student's work in them, and updating them."""

import sys

# nbformat imports jsonschema, which spends two seconds on a grammar of IRIs if it finds this
# optional package. No notebook is checked against that grammar.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
