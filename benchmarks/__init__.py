"""Ours beside a peer, in one run. `python -m benchmarks` runs every module's `rows`."""
