PYTHON ?= python3
BIN := .venv/bin
# Packages are installed uncompiled, so without a cache every start of the service would take seconds longer.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo quick test soak lint bench docs model lock programs kernels

demo: .venv/demo.done
	@$(BIN)/spanwatch demo

# The engine and the store, and a sample of every other package.
QUICK := engine store methods/fatigue/test_counter.py methods/signal methods/traffic mqtt/test_codec.py \
	readers/test_reading.py station/test_export.py daemon/test_health.py commissioning \
	calculators/test_fit_sn.py report/test_answers.py fleet/test_ranking.py demo/test_simulation.py \
	cli/test_commands.py
quick: kernels
	$(BIN)/pytest --quiet --numprocesses 2 --dist worksteal -m "not slow" $(addprefix tests/,$(QUICK))

test: kernels programs
	$(BIN)/pytest --numprocesses 3 --dist worksteal

soak: kernels programs
	SPANWATCH_KILLS=500 $(BIN)/pytest --capture no

lint: .venv/test.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/bench.done kernels programs
	$(BIN)/python -m tests.benchmarks

# Rewrites the pages that are generated from the code.
docs: .venv/test.done
	$(BIN)/python -m tests.reference

# Trains the shipped surrogate anew, and prints the table of its model card.
model: .venv/test.done
	$(BIN)/python -m models.train

# Pins the newest versions that pyproject.toml allows; `make lock UPGRADE=` keeps those already pinned. Needs uv.
UPGRADE := --upgrade
LOCK := uv pip compile --quiet --universal --python-version 3.11 --generate-hashes --no-header --no-annotate
PINS := deploy/requirements
BACKEND := import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"], "editables", sep="\n")
lock:
	$(LOCK) pyproject.toml $(UPGRADE) --extra demo --extra metrics --extra parquet --extra postgres --group test --group train --group compile --group bench -o $(PINS)/bench.txt
	$(LOCK) pyproject.toml --extra demo --extra metrics --extra parquet --extra postgres --group test --group train --group compile -c $(PINS)/bench.txt -o $(PINS)/test.txt
	$(LOCK) pyproject.toml --extra demo -c $(PINS)/bench.txt -o $(PINS)/demo.txt
	$(LOCK) pyproject.toml --extra metrics --group compile -c $(PINS)/bench.txt -o $(PINS)/station.txt
	$(PYTHON) -c '$(BACKEND)' | $(LOCK) - $(UPGRADE) -c $(PINS)/bench.txt -o $(PINS)/build.txt

# One after the other, since each may need the system's package manager.
programs:
	@sh tests/install-mosquitto.sh
	@sh tests/deploy/install-tools.sh
	@sh tests/install-chromium.sh
	@sh tests/install-postgres.sh
	@sh tests/install-fleet-peers.sh

# Builds the kernels anew if one of their sources has changed.
kernels: .venv/test.done
	@$(BIN)/python -c 'from spanwatch.base.kernels import COMPILED; exit(COMPILED != "ahead_of_time")' || \
		$(BIN)/python -m spanwatch.base.compiler edge/spanwatch/base

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Needs Python 3.11+: set PYTHON.")'
	$(PYTHON) -m venv .venv

.venv/%.done: deploy/requirements/%.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --no-compile --require-hashes --requirement $< --requirement $(PINS)/build.txt
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	@touch $@
