"""The hidden tests and their oracles: one module a lesson, each with a `Suite` named `suite`."""
