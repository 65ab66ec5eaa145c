# Each target sets up what it needs in .venv. Choose the interpreter with PYTHON=python3.14.
PYTHON ?= python3
FUZZ_SECONDS ?= 120
SANITIZE := -O1 -g -fwrapv -fsanitize=address,undefined -fno-sanitize-recover=all
BIN := .venv/bin
PYTEST := $(BIN)/python -m pytest --quiet --numprocesses auto --maxprocesses 4
SOURCES := pyproject.toml setup.py $(shell find bddcanal -name "*.pyx" -o -name "*.pxd")
# The tests of everything that calls an engine directly run again on each of the other engines.
CORE_TESTS := tests/engines tests/syntax tests/measures tests/paths tests/test_function.py tests/test_formula.py tests/canalization
# Stop if the interpreter $1 is too old, with the advice $2.
check_python = @$1 -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
	"bddcanal needs Python 3.11 or later, and $1 is %d.%d. $2" % sys.version_info[:2])'

.PHONY: demo test lint bench fuzz reference notebook docs
.PRECIOUS: .venv/extra-%

demo: .venv/built
	$(BIN)/bddcanal analyze examples/models/cell_fate.bnet

test: .venv/built .venv/extra-test
	$(PYTEST)
	BDDCANAL_ENGINE=oxidd $(PYTEST) $(CORE_TESTS)
	BDDCANAL_ENGINE=autoref $(PYTEST) $(CORE_TESTS)

lint: .venv/built .venv/extra-lint .venv/extra-plot
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/built .venv/extra-peers .venv/extra-pandas
	$(BIN)/python -m benchmarks $(MODELS)

# Needs gcc with its sanitizers. A file that fails is left in build/fuzz/case.
fuzz: .venv/built .venv/extra-test
	rm -rf build/fuzz && mkdir -p build/fuzz
	tar -c --exclude='*.so' --exclude=__pycache__ bddcanal setup.py pyproject.toml README.md LICENSE | tar -xC build/fuzz
	cd build/fuzz && BDDCANAL_CHECKED=1 CC=gcc CFLAGS="$(SANITIZE)" ../../$(BIN)/python setup.py --quiet build_ext --inplace
	PYTHONPATH=build/fuzz PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 \
	LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so)" \
	$(BIN)/python tests/fuzzing.py build/fuzz/case --seconds $(FUZZ_SECONDS)

reference: .venv/built
	$(BIN)/python docs/make_reference.py

notebook: .venv/built .venv/extra-test
	$(BIN)/python docs/make_notebook.py

# A warning, such as one about a broken link, fails the build.
docs: .venv/extra-docs
	rm -rf build/site
	$(BIN)/sphinx-build -q -W --keep-going -c docs -d build/site/.doctrees . build/site
	cp build/site/README.html build/site/index.html

$(BIN)/pip:
	$(call check_python,$(PYTHON),Name a newer one like this: make demo PYTHON=python3.14)
	$(PYTHON) -m venv .venv

# Cython is installed once, rather than for each build.
.venv/built: $(SOURCES) | .venv/extra-build
	@echo "Compiling bddcanal into .venv; this takes under a minute."
	$(BIN)/pip install --quiet --no-build-isolation --editable . --config-settings editable_mode=compat
	$(BIN)/python -m compileall -q bddcanal
	touch $@

# Install an extra's requirements alone, so that the kernels are not compiled again.
.venv/extra-%: pyproject.toml | $(BIN)/pip
	$(call check_python,$(BIN)/python,Remove .venv and try again.)
	$(BIN)/python -c "import tomllib; print(*tomllib.load(open('pyproject.toml', 'rb'))['project']['optional-dependencies']['$*'], sep='\n')" > $@.txt
	$(BIN)/pip install --quiet --requirement $@.txt
	touch $@
