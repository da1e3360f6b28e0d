# Every target sets up what it needs in .venv. Only Python and Rust must be installed.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
PIP := "$(BIN)/python" -m pip --quiet --disable-pip-version-check
RUN := "$(BIN)/python" -m
export PATH := $(BIN):$(PATH)
# One interpreter for Cargo and maturin alike, or each would rebuild the other's work.
export PYO3_PYTHON := $(BIN)/python

REGRESSION := $(RUN) pytest benches/test_regression.py --benchmark-max-time=0.25 \
	--benchmark-columns=min,median,rounds --benchmark-sort=name $(if $(GRAPHS),--graphs="$(GRAPHS)")
METHOD ?= auto
OLDEST_PYTHON ?= python3.10
OLDEST_VENV ?= target/oldest
FREE_PYTHON ?= python3.14t
FREE_VENV ?= target/free-threaded

BENCHES := bench bench-paper bench-spread bench-scaling bench-pipeline bench-shortg bench-slow \
	bench-groups bench-multipedes bench-objects bench-reading bench-stopping bench-mining bench-tables \
	bench-save bench-compare
.NOTPARALLEL:
.PHONY: help build demo test test-oldest test-free-threaded test-networkx test-torch test-spark \
	test-aarch64 test-windows lint format soak check-stereo check-tuning soak-hard soak-small-cells ceilings shipping $(BENCHES)

help: ## list the targets; ARGS="..." passes options to tests and benchmarks
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "%-19s %s\n", $$1, $$2 }' Makefile

$(VENV)/.ready:
	@echo "Setting up $(VENV)."
	$(PYTHON) -m venv $(VENV)
	$(PIP) install "pip>=25.1" "maturin>=1.9,<2"
	touch $@

$(VENV)/.group-%: pyproject.toml $(VENV)/.ready
	$(PIP) install --group $*
	touch $@

build: $(VENV)/.ready ## build the optimised extension and install the package in .venv
	@echo "Building the extension. The first time, Rust compiles for a few minutes."
	@"$(BIN)/python" .ci/show_build.py $(RUN) pip --verbose --disable-pip-version-check \
		install --no-build-isolation --editable .

demo: build ## decide pairs of about 1,000 vertices from each of the paper's families
	$(RUN) conauto_rs demo

test: lint ## run every linter, type check and test
	cargo test --workspace
	cargo run --quiet --package conauto-core --example symmetry
	$(RUN) pytest $(ARGS)

test-oldest: $(VENV)/.ready ## run the Python tests at the oldest declared version of each library
	$(PIP) install uv
	$(OLDEST_PYTHON) -m venv --clear $(OLDEST_VENV)
	$(RUN) uv pip install --quiet --python $(OLDEST_VENV) --resolution lowest-direct \
		--requirements pyproject.toml --all-extras --group test
	$(RUN) uv pip install --quiet --python $(OLDEST_VENV) --no-deps --editable .
	$(OLDEST_VENV)/bin/python -m pytest $(ARGS)

test-free-threaded: ## run the Python tests without the GIL, but for those of libraries that need it
	$(FREE_PYTHON) -m venv $(FREE_VENV)
	env -u PYO3_PYTHON CARGO_TARGET_DIR="$(abspath $(FREE_VENV))/build" $(FREE_VENV)/bin/python -m pip \
		install --quiet --only-binary :all: . --group test-free-threaded
	CONAUTO_RS_LACKING="duckdb gevent igraph polars rdkit" PYTHON_GIL=0 \
		$(FREE_VENV)/bin/python -m pytest --ignore tests/test_docs.py $(ARGS)

test-networkx: $(VENV)/.group-dev build ## run networkx's own tests on our backend, and count its calls
	$(RUN) tests.networkx_suite $(ARGS)

test-torch: $(VENV)/.group-torch build ## test PyTorch and PyTorch Geometric inputs (a large download)
	$(RUN) pytest tests/api/test_torch.py $(ARGS)

test-spark: $(VENV)/.group-spark build ## run the recipe for Spark (a large download; needs Java 17)
	$(RUN) pytest tests/collections/test_spark.py $(ARGS)

test-aarch64: ## cross-build, then run the core's tests and the pinned ones under QEMU
	PYTHON="$(PYTHON)" .ci/test-aarch64 $(ARGS)

test-windows: $(VENV)/.ready ## cross-build, then run the core's tests and the Python tests under Wine
	$(PIP) install uv
	PYTHON="$(BIN)/python" .ci/test-windows $(ARGS)

lint: $(VENV)/.group-dev build ## run the linters and type checks
	cargo fmt --all --check
	cargo fmt --manifest-path tests/fuzz/Cargo.toml --check
	cargo clippy --workspace --all-targets -- -D warnings
	cargo clippy --package conauto-core --no-default-features -- -D warnings
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy --strict python benches tests/fuzz/python .ci/show_build.py --exclude test_
	$(RUN) mypy.stubtest --mypy-config-file pyproject.toml conauto_rs

format: $(VENV)/.group-dev ## format the Rust and Python code
	cargo fmt --all
	cargo fmt --manifest-path tests/fuzz/Cargo.toml
	$(RUN) ruff check --select I --fix
	$(RUN) ruff format

soak: $(VENV)/.group-dev build ## check ten million cases against nauty and brute force
	$(RUN) tests.solver.soak $(ARGS)

soak-hard: $(VENV)/.group-dev build ## check graphs with hard cores against Traces, bliss and scheme 1
	$(RUN) tests.solver.hard $(ARGS)

soak-small-cells: $(VENV)/.group-dev build ## check graphs of small cells against nauty and the search
	$(RUN) tests.solver.small_cells $(ARGS)

check-stereo: $(VENV)/.group-dev build ## compare the classes of stereoisomers with InChI's and brute force's
	$(RUN) tests.api.stereoisomers $(ARGS)

check-tuning: $(VENV)/.group-dev ## check that no tuning constant outside scheme/ shapes a certificate
	$(RUN) tests.pinned.tuning $(ARGS)

ceilings: $(VENV)/.group-dev build ## rewrite the ceilings on the search counters
	$(RUN) benches.counters ceilings

shipping: $(VENV)/.ready ## install the wheel, the sdist and a git URL, and try each
	.ci/check-shipping

$(BENCHES): $(VENV)/.group-bench build

bench: ## race against the other solvers
	$(RUN) benches.race $(ARGS)

bench-paper: ## repeat the paper's experiment and plot it
	$(RUN) benches.paper $(ARGS)

bench-spread: ## measure how the search counters vary over shuffles
	$(RUN) benches.counters spread $(ARGS)

bench-scaling: ## measure time and memory on very large graphs
	$(RUN) benches.scaling $(ARGS)

bench-pipeline: ## time a collection of small graphs, named in ARGS
	$(RUN) benches.pipeline $(ARGS)

bench-tables: ## time tables to classes, and DuckDB on 50 million graphs; ARGS names a TU folder
	$(RUN) benches.tables $(ARGS)
	$(RUN) benches.out_of_core $(if $(COUNT),--graphs=$(COUNT)) $(filter -h --help,$(ARGS))

bench-shortg: ## time `conauto-rs unique` against nauty's shortg
	$(RUN) benches.shortg $(ARGS)

bench-slow: ## time pairs against two certificates, many edge colours and a ring of hubs
	$(RUN) benches.slow $(ARGS)

bench-groups: ## time stabilisers and slow kinds of group; ARGS names formulas for strong generators
	$(RUN) benches.groups $(ARGS)

bench-multipedes: ## plot time against size on multipedes, for us and each peer
	$(RUN) benches.multipedes $(ARGS)

bench-objects: ## time answers from other libraries' objects against those libraries
	$(RUN) benches.objects $(ARGS)

bench-stopping: ## measure how long Ctrl-C and timeouts wait on a million vertices
	$(RUN) benches.stopping $(ARGS)

bench-reading: ## time `read` of a large edge list against pandas
	$(RUN) benches.reading $(ARGS)

bench-mining: ## race censuses, neighbourhoods, subgraph search and frequent patterns
	$(RUN) benches.mining $(ARGS)

bench-save: ## save this build and its times as a baseline; GRAPHS=folder adds your own
	$(REGRESSION) --benchmark-save=baseline $(ARGS)

bench-compare: ## fail if any case is slower than in the last baseline, by SLOWDOWN if set
	$(REGRESSION) --quiet --benchmark-compare --judge=$(METHOD) $(SLOWDOWN:%=--slowdown=%) $(ARGS)
