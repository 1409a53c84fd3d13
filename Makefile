# The first Python on PATH that Heliovane supports. Choose another with `make PYTHON=...`.
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11 python; do \
	$$p -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 13))' 2>/dev/null \
	&& echo $$p && break; done)
BIN := .venv/bin
PEERS := .venv-peers

.PHONY: run check test lint lowest bench samples pictures

run: .venv/.runtime
	$(BIN)/python -m streamlit run app.py $(ARGS)

# Two processes with one thread each: more threads only fight over the cores.
test: .venv/.development
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

check: lint
	$(MAKE) test ARGS='-m "not browser and not field" $(ARGS)'

lint: .venv/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Every command, on the lowest versions that requirements.txt allows.
lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) -m tests.lowest pins | .venv-lowest/bin/python -m pip install -r /dev/stdin
	.venv-lowest/bin/python -m tests.lowest run

bench: .venv/.development $(PEERS)/.installed
	HELIOVANE_PEER_PYTHON=$(CURDIR)/$(PEERS)/bin/python $(BIN)/python -m benchmarks $(ARGS)

samples: .venv/.runtime
	$(BIN)/python -m sample_data.build

pictures: .venv/.development
	$(BIN)/python -m tests.browser.pictures

.venv/pyvenv.cfg:
	@test -n "$(PYTHON)" || { echo "Heliovane needs Python 3.11, 3.12 or 3.13 on PATH."; exit 1; }
	$(PYTHON) -m venv .venv

.venv/.runtime: requirements.txt | .venv/pyvenv.cfg
	$(BIN)/python -m pip install -r requirements.txt
	touch $@

.venv/.development: requirements.txt requirements-dev.txt | .venv/pyvenv.cfg
	$(BIN)/python -m pip install -r requirements-dev.txt
	touch $@ .venv/.runtime

# The peers pin older libraries than Heliovane needs, so they get an environment of their own.
$(PEERS)/.installed: benchmarks/peers.txt
	$(PYTHON) -m venv $(PEERS)
	$(PEERS)/bin/python -m pip install -r benchmarks/peers.txt
	touch $@
