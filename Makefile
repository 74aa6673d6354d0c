# `make train` and `make test` create the virtual environment first if need be.
VENV ?= .venv
# ROS comes from the sourced installation if there is one, else from wheels: jazzy or kilted.
ROS ?= $(if $(ROS_DISTRO),sourced,jazzy)
PYTHON ?= $(if $(filter sourced,$(ROS)),/usr/bin/python3,python3)

BIN := $(VENV)/bin
READY := $(VENV)/ready-$(ROS)
PINS := requirements/python.txt $(if $(filter sourced,$(ROS)),,requirements/$(ROS).txt)

# The wheels mark a process whose library path they have set; this Python needs its own.
unexport _ROS_WHEELS_BOOTSTRAP_COMPLETE

MARKS = not slow

.PHONY: train test test-all peers lint venv

train: $(READY)
	$(BIN)/fuzzy-speed train $(ARGS)

# The tests start hundreds of processes, and each would else compile the package where Python may not
# write bytecode. Further threads of numpy would only spin on cores that the other workers need.
test: $(READY)
	$(BIN)/python -m compileall -q fuzzy_speed_controller
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 3 --dist worksteal -m "$(MARKS)" $(ARGS)

test-all: MARKS =
test-all: test

# MetaDrive needs an old numpy, and so an environment of its own.
peers: .venv-peers/ready
	.venv-peers/bin/python -m pytest test/test_examples.py -k metadrive $(ARGS)

.venv-peers/ready: requirements/peers.txt requirements/jazzy.txt setup.py
	$(PYTHON) -m venv .venv-peers
	touch .venv-peers/COLCON_IGNORE
	.venv-peers/bin/python -m pip install --quiet -r requirements/peers.txt -r requirements/jazzy.txt
	.venv-peers/bin/python -m pip install --quiet --no-deps -e .
	touch $@

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

venv: $(READY)

$(READY): $(PINS) setup.py
	$(if $(wildcard $(filter-out $@,$(wildcard $(VENV)/ready-*))),$(error $(VENV) holds another ROS; remove it or set VENV))
	$(PYTHON) -m venv $(if $(filter sourced,$(ROS)),--system-site-packages) $(VENV)
	touch $(VENV)/COLCON_IGNORE
	$(BIN)/python -m pip install --quiet $(addprefix -r ,$(PINS))
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation -e .
	touch $@
