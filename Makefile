PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint bench

demo: .venv/has-base
	$(BIN)/elicit demo

test: .venv/has-test
	$(BIN)/pytest -n auto

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# PABULIB=folder adds that folder's .pb files to the budget benchmark.
bench: .venv/has-bench
	$(BIN)/python -m benchmarks.committees
	$(BIN)/python -m benchmarks.budgets $(if $(PABULIB),--pabulib "$(PABULIB)")
	$(BIN)/python -m benchmarks.crashes
	$(BIN)/python -m benchmarks.load

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-base: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet -e .
	touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet -e ".[$*]"
	touch $@
