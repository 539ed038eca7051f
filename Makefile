PYTHON ?= python3
BIN := .venv/bin
RUNTIME := .venv/.runtime
DEVELOPMENT := .venv/.development

.PHONY: serve test check format docs

# Options go in ARGS: make serve ARGS="--port 8080"
serve: $(RUNTIME)
	exec $(BIN)/clupea serve $(ARGS)

test: $(DEVELOPMENT)
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

check: $(DEVELOPMENT)
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(DEVELOPMENT)
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

docs: $(DEVELOPMENT)
	$(BIN)/python scripts/glossary.py > docs/glossary.md
	$(BIN)/python scripts/pictures.py

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Clupea needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

$(RUNTIME): pyproject.toml | $(BIN)/pip
	@echo "Installing Clupea into .venv; this takes a minute or two."
	$(BIN)/pip install --quiet --editable .
	touch $@

$(DEVELOPMENT): pyproject.toml | $(BIN)/pip
	@echo "Installing Clupea and its test tools into .venv; this takes a minute or two."
	$(BIN)/pip install --quiet --editable '.[dev]'
	@# It asks for an older httpx than the server does, though it works with ours.
	$(BIN)/pip install --quiet --no-deps openapi-python-client
	touch $@ $(RUNTIME)
