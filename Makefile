# Each target makes the environment that it needs, in .venv.
PYTHON ?= python3
RUN = PATH="$(CURDIR)/.venv/bin:$$PATH"
PORT ?= 8000
HMMCOURSE_COLAB ?= $(CURDIR)/.venv/colab
export HMMCOURSE_COLAB

.PHONY: lab site demo test test-long test-slow lint bench

lab: .venv/.base
	$(RUN) hmmcourse init work
	$(RUN) jupyter lab --ServerApp.root_dir=work $(ARGS) work/00_start.ipynb

site: .venv/.site
	$(RUN) autograder site _site $(ARGS)
	$(RUN) python -m http.server --bind 127.0.0.1 --directory _site $(PORT)

demo: .venv/.base
	$(RUN) autograder demo

test: .venv/.dev
	$(RUN) pytest -n auto --maxprocesses 4 --dist loadgroup $(ARGS)

test-long: .venv/.dev .venv/colab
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

.venv/.dev .venv/.bench .venv/.site: .venv/.%: pyproject.toml | .venv/pyvenv.cfg
	.venv/bin/python -m pip install -q -e ".[$*]"
	@touch $@ .venv/.base

# Colab's versions of these libraries, which the tests put in front of the environment's own.
.venv/colab: tests/publishing/colab.txt | .venv/pyvenv.cfg
	rm -rf $@
	.venv/bin/python -m pip install -q --no-deps --target $@ -r $<
