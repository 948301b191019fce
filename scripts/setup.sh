#!/usr/bin/env bash
# Build .venv, or bring it up to date. Usage: setup.sh [--dev]
set -euo pipefail
cd "$(dirname "$0")/.."

venv=.venv
python=$venv/bin/python
unfinished=$venv/.unfinished # there until the first install ends: a killed pip leaves half a package
extras=dolfinx
[[ ${1:-} == --dev ]] && extras=dolfinx,dev
stamp=$venv/.installed-$extras
wanted=$({ pwd -P; cat pyproject.toml constraints.txt; } | cksum)

# Whether the environment's own Python runs, is recent enough, and can find the named modules.
venv_has() {
    "$python" -I - "$@" 2>/dev/null <<'PYTHON'
import sys
from importlib.util import find_spec

fit = sys.version_info >= (3, 12) and sys.prefix != sys.base_prefix
sys.exit(not (fit and all(map(find_spec, sys.argv[1:]))))
PYTHON
}

install() {
    "$python" -m pip install --quiet --disable-pip-version-check "$@" \
        --constraint constraints.txt --editable ".[$extras]" && return
    echo "pip failed, as shown above. The DOLFINx wheel needs x86-64 Linux with glibc 2.34 or later;" \
        "docs/install.md has the other ways." >&2
    exit 1
}

loads() {
    "$python" -c 'from mpi4py import MPI; import dolfinx.fem.petsc, gmsh'
}

if [[ ! -e $unfinished ]] && venv_has pip; then
    bash scripts/system_packages.sh "$python" "$@"
else
    if [[ -L $venv ]]; then
        echo "$venv links to an environment that is broken or older than Python 3.12. Remove the link." >&2
        exit 1
    fi
    # An activated .venv is about to go, so it must not be the one that is found.
    base=$(PATH=${PATH//"$PWD/$venv/bin:"/} bash scripts/find_python.sh)
    bash scripts/system_packages.sh "$base" "$@"
    echo "Building $venv with $base"
    rm -rf "$venv"
    mkdir "$venv"
    touch "$unfinished"
    "$base" -m venv "$venv"
fi

if [[ $(cat "$stamp" 2>/dev/null) != "$wanted" || ! -x $venv/bin/rc-fenicsx ]] ||
    ! venv_has rc_fenicsx dolfinx gmsh; then
    echo "Installing rc-fenicsx[$extras] into $venv; the first time takes a few minutes"
    install
    if ! loads 2>/dev/null; then
        echo "DOLFINx or Gmsh does not load; installing everything afresh"
        install --force-reinstall
        loads
    fi
    echo "$wanted" | tee "$stamp" >"$venv/.installed-dolfinx"
    rm -f "$unfinished"
fi

# Where Python may not write bytecode, every run would compile the package again.
"$python" -m compileall -qq rc_fenicsx formulas geometry || true
