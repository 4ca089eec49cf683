PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint protos bench

demo: .venv/installed
	@mkdir -p out
	$(BIN)/graphcomics render examples/httpx_imports.csv -o out/story.html -o out/story.svg
	@echo "Open $(CURDIR)/out/story.html in a browser."

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses 2

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint protos
	$(BIN)/buf format --diff --exit-code protos
	$(BIN)/python scripts/generate_protos.py --check

protos: .venv/installed-dev
	$(BIN)/python scripts/generate_protos.py

bench: .venv/installed-bench
	$(BIN)/python -m tests.benchmarks $(ONLY)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	@touch $@ .venv/installed
