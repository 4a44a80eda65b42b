# make          set up .venv and regenerate generated/
# make test     run the tests; PYTEST_ARGS selects some
# make lint     check style, types and the layers of imports, and that generated/ is up to date
# make trees    store the example trees of the reference again, after the writers have changed
# make bench    run the benchmarks; BENCH_ARGS=--help lists the options
# make simulations   run WarpX and HiPACE++, and check how their output reads; needs micromamba

PYTHON ?= python3
VENV ?= .venv
PYTEST_ARGS ?=
BENCH_ARGS ?=
CONDA ?= micromamba
CODES ?= .simulations

BIN := $(VENV)/bin
# Many tests start Python, which would compile the project each time if it could keep no bytecode.
RUN := PYTHONDONTWRITEBYTECODE= PATH="$$(cd "$(BIN)" && pwd):$$PATH"
# An editable install points at one folder, so a moved or copied checkout installs again.
STAMP := $(VENV)/.installed-$(firstword $(shell pwd -P | cksum))
UNFINISHED := $(VENV)/.unfinished

.PHONY: generate test lint trees bench simulations
.NOTPARALLEL:

# pip compiles what it installs, but not an editable install.
generate: $(STAMP)
	$(BIN)/openpmd-gen generate
	$(BIN)/python -m compileall -q generator generated/python

test: $(STAMP)-test | generated
	$(RUN) $(BIN)/python -m pytest -n 2 --dist worksteal $(PYTEST_ARGS)

lint: $(STAMP)-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/openpmd-gen generate --check

trees: generate
	$(BIN)/python tests/docs/trees.py
	$(BIN)/openpmd-gen generate

bench: $(STAMP)-bench | generated
	$(RUN) $(BIN)/python tests/benchmarks/run.py $(BENCH_ARGS)

simulations: $(STAMP)-test | generated $(CODES)/warpx $(CODES)/hipace
	OPENPMD_SIMULATION_CODES=$(CODES) $(BIN)/python -m pytest \
	    tests/simulations/runs.py tests/simulations/recipes.py $(PYTEST_ARGS)

$(CODES)/warpx $(CODES)/hipace:
	$(CONDA) create --yes --quiet --prefix $(abspath $@) --channel conda-forge $(notdir $@)

# Only when it is missing: regenerating here would hide stale output from the tests.
generated: | $(STAMP)
	$(BIN)/openpmd-gen generate

# After an interrupted install, pip may take a half-written package for a whole one.
define install
	@if [ -e $(UNFINISHED) ]; then repair=--ignore-installed; else repair=; fi; \
	touch $(UNFINISHED); \
	set -x; $(BIN)/python -m pip install --quiet $$repair --editable '$(1)'
	@rm $(UNFINISHED)
endef

$(STAMP): pyproject.toml
	@if ! { [ -e $(BIN)/pip ] && [ -x $(BIN)/python ]; }; then \
	    $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
	        echo "Python 3.11 or newer is needed, and '$(PYTHON)' is older or missing." >&2; \
	        echo "Name another, as in: make PYTHON=python3.12" >&2; exit 1; }; \
	    set -x; $(PYTHON) -m venv $(VENV); \
	fi
	@rm -f $(VENV)/.installed-*
	$(call install,.)
	@touch $@

$(STAMP)-test: $(STAMP)
	$(call install,.[test])
	@touch $@

$(STAMP)-bench: $(STAMP)-test
	$(call install,.[bench])
	@touch $@
