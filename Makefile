PYTHON ?= python3
BIN := .venv/bin
LOWEST := .venv/lowest
PIP := $(BIN)/python -m pip install --quiet --constraint requirements.lock
WEB := tests/web
# A second BLAS thread would only spin, and take a core from the other worker.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist worksteal

.PHONY: run test test-slow test-lowest lint lint-web bench lock

# Downloads the real tests that are missing. `make run ARGS=--no-fetch` does not.
run: .venv/installed
	$(BIN)/deflectdb serve --fetch $(ARGS)

test: .venv/installed-test
	$(PYTEST) -m "not slow" --ignore tests/web $(ARGS)

test-slow: .venv/installed-dev
	$(PYTEST) -n 3 -m slow $(ARGS)

# Needs uv. The product's own dependencies are at their floors, and the test tools at their newest.
test-lowest:
	uv venv --quiet --clear --python $(PYTHON) $(LOWEST)
	uv pip install --quiet --python $(LOWEST) --resolution lowest-direct --editable .
	uv pip freeze --quiet --python $(LOWEST) --exclude-editable > $(LOWEST)/floors.txt
	uv pip install --quiet --python $(LOWEST) --constraint $(LOWEST)/floors.txt --editable '.[dev]' pip
	$(LOWEST)/bin/python -m pytest --ignore tests/web $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Needs Node. Checks the site's scripts against the types of the API's description.
lint-web: $(WEB)/node_modules/.package-lock.json .venv/installed
	mkdir -p $(WEB)/generated
	$(BIN)/python -m tests.support.description > $(WEB)/generated/openapi.json
	npm --prefix $(WEB) run --silent check

# PyCBA is under the AGPL, so it is a peer of the benchmark and in none of the package's extras.
bench: .venv/installed-bench
	$(PIP) pycba==1.0.2
	$(BIN)/python -m benchmarks $(ARGS)

# Needs uv. The lock holds for all platforms. It leaves out the peers of `bench`, whose wheels do not.
lock:
	uv pip compile pyproject.toml --quiet --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --output-file requirements.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "deflectdb needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

$(WEB)/node_modules/.package-lock.json: $(WEB)/package.json $(WEB)/package-lock.json
	npm --prefix $(WEB) ci --silent

.venv/installed: pyproject.toml requirements.lock | $(BIN)/python
	$(PIP) --editable .
	touch $@

.venv/installed-%: pyproject.toml requirements.lock | $(BIN)/python
	$(PIP) --editable '.[$*]'
	touch $@ .venv/installed
