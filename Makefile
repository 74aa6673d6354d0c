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

.PHONY: train test test-all peers gazebo gazebo-install lint venv

train: $(READY)
	$(BIN)/fuzzy-speed train $(ARGS)

# The tests start hundreds of processes, and each would else compile the package where Python may not
# write bytecode. Further threads of numpy would only spin on cores that the other workers need.
test: $(READY)
	$(BIN)/python -m compileall -q fuzzy_speed_controller
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 3 --dist worksteal -m "$(MARKS)" $(ARGS)

test-all: MARKS =
test-all: test

gazebo: $(READY) gazebo-install
	$(BIN)/fuzzy-speed gazebo $(ARGS)

# Gazebo Harmonic unless one is installed, and its Python package unless ROS has the bridge.
gazebo-install: $(if $(shell command -v gz),,.gazebo/sim/ready) \
	$(if $(wildcard $(addsuffix /lib/ros_gz_bridge,$(subst :, ,$(AMENT_PREFIX_PATH)))),,.gazebo/python/ready)

CONDA = $(or $(firstword $(foreach name,micromamba mamba conda,$(shell command -v $(name)))),\
	$(error Gazebo comes from conda-forge, which needs micromamba, mamba or conda; install one))
FROM_CONDA_FORGE = $(CONDA) create --yes --quiet --override-channels -c conda-forge -p $(abspath $(@D))

.gazebo/sim/ready:
	$(FROM_CONDA_FORGE) gz-sim8 mesalib
	touch $@

# The two cannot share an environment: the package is of a later Gazebo, and talks to Harmonic too.
.gazebo/python/ready:
	$(FROM_CONDA_FORGE) gz-transport-python \
		python=$(shell $(PYTHON) -c 'import sysconfig; print(sysconfig.get_python_version())')
	touch $@

# MetaDrive needs an old numpy, and so an environment of its own.
peers: .venv-peers/ready
	.venv-peers/bin/python -m pytest test/ros/test_simulator_bridges.py -k metadrive $(ARGS)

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
