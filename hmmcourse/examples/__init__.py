"""The hand-sized worlds that the lessons reason about."""
