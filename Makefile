PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
# A virtual environment cannot move, so its stamp is named after this folder's path.
READY := .venv/ready-$(firstword $(shell pwd -P | cksum))

# The Pythons for which requirements.txt has pins.
OLDEST := 3.11
NEWEST := 3.15

.PHONY: all verify reference pdf report venv test lint claims benchmark table clean

all: $(READY)
	$(BIN)/snakemake --cores $(CORES)

# Exit status 0 means that the paper's numbers agree with the reference copy.
verify: all
	$(BIN)/stablequant compare config/reference results/paper

# Renew the reference copy, after a change that is meant to move the paper's numbers.
reference: all
	mkdir -p config/reference
	find config/reference -mindepth 1 -maxdepth 1 ! -name README.md -exec rm -r {} +
	mkdir config/reference/curves
	cp results/paper/*.csv config/reference/
	cp results/paper/curves/*.csv config/reference/curves/
	rm -f config/reference/changes.csv

pdf: $(READY)
	$(BIN)/snakemake --cores $(CORES) -- pdf

report: all
	$(BIN)/snakemake --report report.html

venv: $(READY)

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) .ci/check_python.py $(OLDEST) $(NEWEST)
	$(PYTHON) -m venv --clear .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

test: $(READY)
	$(BIN)/pytest --numprocesses auto --dist worksteal $(TEST_ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint 2>&1 | $(BIN)/python .ci/lints.py

# Measure coverage, size and power with the shipped studies, and put the results in the manual.
claims: $(READY)
	for name in efficiency sweep dependence length power; do \
		$(BIN)/snakemake --cores $(CORES) --configfile config/studies/$$name.yaml || exit; done
	$(BIN)/python benchmarks/claims.py

# The peers are for comparison only. One is GPL, and neither is a dependency.
benchmark: $(READY)
	$(BIN)/python -m pip install --quiet pystab==5 levy-stable==2.0.0
	for name in distribution stand_in estimation inference rounding process reading workflow accuracy; do \
		PYTHONPATH=tests $(BIN)/python benchmarks/$$name.py || exit; done

# Renew the table that the library ships, after a change to the code that computes it.
table: $(READY)
	$(BIN)/python -c 'from stablequant.estimation.quantile import lookup, lookup_build as b; b.build_table().save(lookup.SHIPPED)'

clean:
	find results -mindepth 1 -maxdepth 1 ! -name README.md -exec rm -r {} +
	rm -rf .snakemake report.html
