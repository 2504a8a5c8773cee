#!/usr/bin/env bash
# Installs the Python package from its folder, from a git URL and from a wheel, each into a clean environment, and
# uses each copy in an empty folder. All hold the last commit, and not uncommitted changes. Arguments go to maturin:
#
#   scripts/try-python.sh --profile dev
set -euo pipefail
cd "$(dirname "$0")/.."

# The builds share their dependencies.
mkdir -p "${CARGO_TARGET_DIR:=target/try-install}"
CARGO_TARGET_DIR=$(cd "$CARGO_TARGET_DIR" && pwd)
export CARGO_TARGET_DIR MATURIN_PEP517_ARGS="$*" PIP_DISABLE_PIP_VERSION_CHECK=1

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone --quiet . "$scratch/repository"

try() (
    local source=$1
    python3 -m venv "$scratch/$source"
    "$scratch/$source/bin/pip" install --quiet --no-compile "$2"
    mkdir "$scratch/$source/desk"
    cp scenarios/van.toml "$scratch/$source/desk"
    cd "$scratch/$source/desk"
    ../bin/python - <<'PYTHON'
from importlib.metadata import files

import brakesim

van = brakesim.load("van.toml").with_values({"output.interval": "10 s"})
run = van.run()
assert len(run.stops) == 10 and "<svg" in run.svg("temperatures")
assert list(van.sweep({"vehicle.mass": ["1 t", "3 t"]}, cross_check=0)["verdict"]) == ["pass", "fail"]
assert {"py.typed", "_core.pyi", "DejaVu.txt"} <= {file.name for file in files("brakesim")}
PYTHON
    echo "The copy from $source works."
)

cd "$scratch/repository"
try folder ./python
"$scratch/folder/bin/pip" wheel --quiet --no-deps --wheel-dir "$scratch/wheels" ./python
try wheel "$scratch"/wheels/brakesim-*-abi3-*.whl
try git "git+file://$scratch/repository@$(git rev-parse HEAD)#subdirectory=python"
