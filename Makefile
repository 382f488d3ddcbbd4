PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

# The install skips compiling, so without a bytecode cache every process would compile Z3 again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint bench

demo: $(READY)
	$(BIN)/lowerbounds match bimatrix -k 5 --epsilon 1/2 --algorithm dmp --adversary zeros
	$(BIN)/lowerbounds claims --report report.html

test: $(READY)
	$(BIN)/pytest -q -n auto --dist worksteal

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(READY)
	$(BIN)/pip install --quiet --no-compile -c constraints.txt -e '.[peers]'
	$(BIN)/python -m benchmarks

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile -c constraints.txt -e '.[dev]'
	touch $@
