"""The visible checks and hints: one module a lesson, each with a list `EXERCISES`."""
