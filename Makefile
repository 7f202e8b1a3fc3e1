# Each target makes the environment that it needs, in .venv.
PYTHON ?= python3
RUN = PATH="$(CURDIR)/.venv/bin:$$PATH"

.PHONY: lab demo test test-long test-slow lint bench

lab: .venv/.base
	$(RUN) hmmcourse init work
	$(RUN) jupyter lab --ServerApp.root_dir=work $(ARGS) work/00_start.ipynb

demo: .venv/.base
	$(RUN) autograder demo

test: .venv/.dev
	$(RUN) pytest -n auto --maxprocesses 4 --dist loadgroup $(ARGS)

test-long: .venv/.dev
	$(RUN) pytest -n auto --maxprocesses 4 --dist loadgroup -m long $(ARGS)

test-slow: .venv/.dev
	$(RUN) pytest -n auto --maxprocesses 4 --dist loadgroup -m slow $(ARGS)

lint: .venv/.dev
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

bench: .venv/.bench
	$(RUN) python -m benchmarks $(ARGS)

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | .venv/pyvenv.cfg
	.venv/bin/python -m pip install -q -e .
	@touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml | .venv/pyvenv.cfg
	.venv/bin/python -m pip install -q -e ".[$*]"
	@touch $@ .venv/.base
