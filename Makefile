PYTHON ?= python3
BIN := .venv/bin
FILE ?= programs/nm.dism

# The tests start vmtui dozens of times, and each start would compile it again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint check bench fuzz screenshots docs vscode

run: .venv/installed
	$(BIN)/vmtui $(FILE)

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check: test lint

bench: .venv/installed-dev
	$(BIN)/python -m bench

fuzz: .venv/installed-dev
	FUZZ_ROUNDS=100 $(BIN)/pytest -q -n auto $$(grep -rl --include='test_*.py' FUZZ_ROUNDS tests)

screenshots: .venv/installed-dev
	$(BIN)/python -m scripts.screenshots

docs: .venv/installed-dev
	$(BIN)/python -m scripts.command_reference

vscode:
	$(PYTHON) -m scripts.pack_extension

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "vmtui needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e '.[dev]'
	touch $@ .venv/installed
