"""The figures: one module a lesson, and the parts that lessons share."""
