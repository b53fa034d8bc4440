# Every target makes its own .venv first. On Windows without make, run the commands below by hand.
PYTHON ?= $(if $(filter Windows_NT,$(OS)),python,python3)
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
DEMO := build/demo

.PHONY: demo test test-wine lint docs diagrams install

demo: .venv/.installed
	$(BIN)/twin run open-string --plot $(DEMO)/open-string.png --report $(DEMO)/open-string.html
	@echo "Open $(DEMO)/open-string.html in a browser."

# The tests start many Pythons, which would each compile everything anew without cached bytecode.
# With worksteal, a file's tests and its fixtures mostly stay on one worker.
# SLOW=1 adds the long sweeps, as CI does.
test: export PYTHONDONTWRITEBYTECODE :=
test: install
	$(BIN)/python -m pytest -n auto --dist worksteal $(if $(SLOW),,-m "not slow") $(ARGS)

test-wine:
	bash tools/test_under_wine.sh $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-cache

# Everything that is generated: the pictures, the schemas, the errata and the API reference.
docs: install diagrams
	$(BIN)/python -m twin.cli.schemas
	$(BIN)/python -m tools.generate_docs
	$(BIN)/python -m tools.screenshots
	$(BIN)/python benchmarks/bench_figures.py

diagrams: .venv/.installed
	$(BIN)/python -m tools.gallery

install: .venv/.installed-all

# The tests give our Mermaid text to Mermaid's own parser.
build/mermaid.min.js:
	mkdir -p build
	cd build && tar -xzf "$$(npm pack --silent mermaid@11)" --strip-components=2 package/dist/mermaid.min.js

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	@touch $@

.venv/.installed-all: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".[dev,fmi,cocotb,simpy,dask]"
	@touch .venv/.installed $@
