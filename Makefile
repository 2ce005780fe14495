PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin

.PHONY: demo test check check-page generated tables gallery pictures baselines bench validation

demo: $(VENV)/.installed
	mkdir -p demo
	$(BIN)/sunpath assess obstructions/garden.yaml
	$(BIN)/sunpath chart obstructions/garden.yaml -o demo/garden.png
	$(BIN)/sunpath report obstructions/garden.yaml -o demo/garden.pdf
	@echo "The chart is demo/garden.png, and the report is demo/garden.pdf."

test: $(VENV)/.installed-dev
	$(BIN)/pytest -n auto

check: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

generated: $(VENV)/.installed
	$(BIN)/python tools/site_keys.py
	$(BIN)/python tools/page_types.py
	$(BIN)/python tools/reference.py

tables: $(VENV)/.installed-tables
	$(BIN)/python tools/place_tables.py $(RESKIT)

check-page:
	npm install --silent --no-audit --no-fund
	npm run --silent check

pictures: $(VENV)/.installed-dev
	for script in docs/pictures/*.py; do echo $$script; $(BIN)/python $$script || exit 1; done

gallery: $(VENV)/.installed
	cd gallery && for script in *.py; do echo $$script; $(BIN)/python $$script || exit 1; done

baselines: $(VENV)/.installed-dev
	$(BIN)/pytest tests/render/test_baselines.py -m mpl_image_compare -W ignore --mpl-generate-path=baseline_images

bench: $(VENV)/.installed-validation $(VENV)/.installed-dev
	$(BIN)/python -m compileall -q sunpath_plot
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/library.py
	$(BIN)/python benchmarks/photos.py
	$(BIN)/python benchmarks/planning.py
	$(BIN)/python benchmarks/growth.py
	$(BIN)/python benchmarks/panels.py
	$(BIN)/python benchmarks/surroundings.py $(SURFACE)
	$(BIN)/python benchmarks/logs.py speed
	$(BIN)/python benchmarks/editor.py

validation: $(VENV)/.installed-validation
	$(BIN)/python benchmarks/validation.py $(PHOENIX)
	$(BIN)/python benchmarks/pvwatts.py $(PHOENIX)
	$(BIN)/python benchmarks/logs.py accuracy $(LOGS)
	$(if $(METERS),$(BIN)/python benchmarks/meters.py $(METERS) $(PHOENIX))
	$(if $(PLACES),$(BIN)/python benchmarks/typical_year.py $(PLACES))

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet -e .
	touch $@

$(VENV)/.installed-%: pyproject.toml $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	touch $@
