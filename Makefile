PYTHON ?= python3
BIN := .venv/bin

.PHONY: run install test check messages

run: install
	$(BIN)/commensura serve --demo $(ARGS)

install: .venv/.installed

test: .venv/.installed-dev
	$(BIN)/pytest -q -n auto --maxprocesses 4 $(ARGS)

check: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

messages: install
	$(BIN)/pybabel -q extract -F pyproject.toml -k N_ -o app/language/messages.pot .

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q -c constraints.txt -e .
	touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q -c constraints.txt -e ".[dev]"
	touch $@ .venv/.installed
