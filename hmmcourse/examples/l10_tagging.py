"""A treebank small enough to count by hand. D is a determiner, N a noun and V a verb."""

FISH = [
    [("the", "D"), ("fish", "N"), ("swim", "V")],
    [("people", "N"), ("fish", "V")],
    [("the", "D"), ("people", "N"), ("like", "V"), ("the", "D"), ("fish", "N")],
    [("fish", "N"), ("swim", "V")],
]
FISH_PATHS = [[0, 1, 2], [1, 2], [0, 1, 2, 0, 1], [1, 2]]  # its tags, with D, N, V as 0, 1, 2
