PYTHON ?= python3
GRAPHS ?= $(wildcard ../shared/graphs)
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
# Strict mode shows mypy and import-linter the real package, but links only the files it saw.
EDITABLE := --config-settings editable_mode=strict -e
SOURCES := $(shell find harness impl oracles proofs spec \( -name '*.py' -o -path '*/templates/*' \) \
	| sort | cksum | cut -d' ' -f1)
# The stamp lives beside the links, so that removing build/ brings a reinstall.
INSTALLED := build/installed-$(SOURCES)

.PHONY: verify install test lint bench calibrate hunt errata picture seeds

verify: install
	$(BIN)/trispec verify $(ARGS)

install: $(INSTALLED)

test: .venv/extra-test
	$(BIN)/pytest --numprocesses auto --dist loadgroup $(ARGS)

lint: .venv/extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p trispec
	$(BIN)/mypy benchmarks examples
	$(BIN)/lint-imports

bench: .venv/extra-bench
	$(BIN)/python benchmarks/bench.py $(if $(GRAPHS),--graphs "$(GRAPHS)") $(ARGS)

calibrate: install
	$(BIN)/python benchmarks/calibrate.py $(ARGS)

hunt: install
	$(BIN)/python benchmarks/long_hunt.py $(ARGS)

seeds: install
	$(BIN)/python benchmarks/seeds.py $(ARGS)

errata: install
	$(BIN)/python -m trispec.commands.errata_page docs/reference/errata.md
	$(BIN)/python -m trispec.spec.index docs/reference/paper-to-code.md

picture: .venv/extra-test
	$(BIN)/python tests/picture.py

.venv/created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"trispec needs Python 3.11 or later. Name one with: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	@touch $@

$(INSTALLED): pyproject.toml constraints.txt .venv/created
	$(PIP) $(EDITABLE) .
	@rm -f build/installed-*
	@touch $@

.venv/extra-%: pyproject.toml constraints.txt | $(INSTALLED)
	$(PIP) $(EDITABLE) '.[$*]'
	@touch $@
