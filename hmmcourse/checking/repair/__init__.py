"""Find a slip by repairing it: try small edits of an answer until one passes every example.

`source` finds the student's code, `rules` and `edits` vary it, `bench` runs a variant apart from
the notebook, and `search` puts these together. No model answer is involved.
"""
