PYTHON ?= python3
BIN := .venv/bin
# As an install does. Under PYTHONDONTWRITEBYTECODE, every process would compile the source anew.
COMPILE := $(BIN)/python -m compileall -q protos services clients

.PHONY: demo test lint protos baseline bench

demo: .venv/installed
	@mkdir -p out
	$(BIN)/graphcomics render examples/httpx_imports.csv -o out/story.html -o out/story.svg
	@echo "Open $(CURDIR)/out/story.html in a browser."

test: .venv/installed-dev
	$(COMPILE)
	$(BIN)/pytest --numprocesses 3 --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint protos
	$(BIN)/buf format --diff --exit-code protos
	$(BIN)/python scripts/generate_protos.py --check
	$(BIN)/python scripts/generate_reference.py --check

protos: .venv/installed-dev
	$(BIN)/python scripts/generate_protos.py
	$(BIN)/python scripts/generate_reference.py

# Records what has been added to the API, the SDK and the commands. It cannot record a break.
baseline: .venv/installed-dev
	$(BIN)/buf breaking protos --against tests/compatibility/api.binpb
	$(BIN)/buf build protos --exclude-source-info --output tests/compatibility/api.binpb
	$(BIN)/python -m tests.compatibility.surface

bench: .venv/installed-bench
	$(COMPILE)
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
