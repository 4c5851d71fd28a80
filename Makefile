# The first that is new enough: on macOS, python3 is often the system's old one.
PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11; do \
	$$python -c 'import tomllib' 2>/dev/null && echo $$python && exit; done; echo python3)
BIN := .venv/bin

.PHONY: demo test lint bench

demo: .venv/has-base
	$(BIN)/elicit demo

# Without cached bytecode, every process that a test starts would compile the package anew.
test: .venv/has-test
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -n auto

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/mypy --platform darwin --cache-dir .mypy_cache/darwin
	$(BIN)/lint-imports

# ROOMS=folder adds rooms of real people, and PABULIB=folder real elections.
bench: .venv/has-bench
	$(BIN)/python -m benchmarks.rooms $(if $(ROOMS),--rooms "$(ROOMS)")
	$(BIN)/python -m benchmarks.tricks $(if $(ROOMS),--rooms "$(ROOMS)")
	$(BIN)/python -m benchmarks.committees
	$(BIN)/python -m benchmarks.budgets $(if $(PABULIB),--pabulib "$(PABULIB)")
	$(BIN)/python -m benchmarks.crashes
	$(BIN)/python -m benchmarks.load
	$(BIN)/python -m benchmarks.largest

# Named after the Python that made it, so that another Python, or a failed attempt, starts afresh.
MADE := .venv/made-by-$(shell $(PYTHON) -c 'import sys, zlib; \
	print(zlib.crc32(repr((sys.base_prefix, sys.version)).encode()))')

$(MADE):
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo "elicit needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12" >&2; exit 1; }
	$(PYTHON) -m venv --clear .venv
	touch $@

.venv/has-base: pyproject.toml $(MADE)
	$(BIN)/pip install --quiet -e .
	touch $@

.venv/has-%: pyproject.toml $(MADE)
	$(BIN)/pip install --quiet -e ".[$*]"
	touch $@
