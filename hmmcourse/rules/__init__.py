"""How a notebook is run for marks. `hmmcourse check` and the grader both follow these rules.

`program` says which statements run and `run` in what order; `shell` stands in for IPython.
`allowed` says what an answer may use, `fence` holds running code to that, and `objections` finds
what an answer needs beyond it. `rehearsal` puts them together for the check.
"""
