"""How one model scales, and one worker over many models, for docs/speed.md."""

import argparse
import shutil
import sys
from pathlib import Path

from measure import Figures, in_process, keys_of, memory_mb, print_machine, print_table
from members import beams, slab

import rc_fenicsx
from rc_fenicsx.members import Member
from rc_fenicsx.solver.fast.systems import SMALL_SYSTEM

# Mesh sizes in mm that give about 1, 10 and 100 times the usual cell count.
BEAM_SIZES, SLAB_SIZES = (37.5, 11.5, 3.6), (25, 11.2, 5.2)
# About 1,000 cells, which one rank solves as a band, and 4,000.
RANKS_SIZES = (17, 11.2)


def cells() -> None:
    """Times are CPU microseconds for each cell, so proportional growth keeps them level."""
    rows = []
    for members in (
        [beams(mesh_size=size)[2] for size in BEAM_SIZES],
        [slab(mesh_size=size) for size in SLAB_SIZES],
    ):
        for member in members:
            run = _phases(member, members[0], gamg=False)
            small = run["unknowns"] <= SMALL_SYSTEM
            band = _phases(member, members[0], gamg=False, band=True) if small else run
            times = ("linear", "forces", "stiffness", "rest", "commit", "mesh", "set_up", "report")
            sizes = (run["solver_mb"] - run["before_mb"], run["factor_mb"], run["step_mb"])
            rows.append(
                [member.type, run["cells"], f"{1e3 * run['iteration']:.2f}"]
                + ["too large" if "linear" in band else f"{1e3 * band['iteration']:.2f}"]
                + [f"{1e6 * run[key] / run['cells']:.2f}" for key in times]
                + [f"{size:.2f}" for size in sizes]
            )
    times = [
        "Linear solver",
        "Forces",
        "Stiffness",
        "Rest",
        "Commit",
        "Meshing",
        "Set-up",
        "Report",
    ]
    sizes = ["Added memory, MB", "Factor, MB", "A step's fields, MB"]
    print_table(
        ["Member", "Cells", "Iteration, ms", "As a band, ms", *(f"{t}, µs" for t in times), *sizes],
        rows,
    )


def gamg() -> None:
    rows = []
    for size in SLAB_SIZES[1:]:
        for name in ("MUMPS", "GAMG"):
            run = _phases(slab(mesh_size=size), slab(), gamg=name == "GAMG")
            figures = (f"{run['linear']:.3f}", f"{run['solver_mb']:.0f}", f"{run['residual']:.2g}")
            rows.append([run["cells"], name, *figures])
    print_table(["Cells", "Solver", "s CPU an iteration", "Memory, MB", "Last residual"], rows)


def ranks() -> None:
    """Wall time, so it needs two idle cores."""
    mpiexec = shutil.which("mpiexec", path=Path(sys.executable).parent) or "mpiexec"
    in_process("own_run.py", keys_of(slab(mesh_size=50)))  # fills the cache
    rows = []
    for size in RANKS_SIZES:
        member = keys_of(slab(mesh_size=size))
        one, two = (in_process("own_run.py", member, launcher=[mpiexec, "-n", n]) for n in "12")
        rows.append(
            [one["cells"], f"{one['solve_wall'] / two['solve_wall']:.2f}"]
            + [f"{run[key]:.1f}" for key in ("solve_wall", "peak") for run in (one, two)]
        )
    head = ["Cells", "Gain", "One rank, s wall", "Two", "Capacity on one, kN", "On two"]
    print_table(head, rows)


def solvers() -> None:
    """The best of a few runs, each in a new process."""
    rows = []
    for member in (*beams(), slab()):
        fast, stock = (
            min(
                (in_process("own_run.py", keys_of(member) | {"solver": solver}) for _ in range(3)),
                key=lambda run: run["whole_cpu"],
            )
            for solver in ("auto", "dolfinx")
        )
        formats = {"whole_cpu": ".3g", "iterations": "d", "peak": ".1f"}
        figures = [f"{fast[key]:{how}} / {stock[key]:{how}}" for key, how in formats.items()]
        rows.append([member.name, fast["cells"], *figures])
    print_table(["Fast / stock", "Cells", "Whole curve, s CPU", "Iterations", "Peak, kN"], rows)


def memory() -> None:
    """Each beam differs from all before it."""
    rows = []
    for count in range(1, 1001):
        rc_fenicsx.analyse(beams(mesh_size=75, fc=20 + count / 50, b=150 + count / 10)[count % 4])
        if count in (10, 100, 250, 500, 750, 1000):
            rows.append([count, f"{memory_mb():.1f}"])
    print_table(["Analyses", "Resident memory, MB"], rows)


def _phases(member: Member, warm_up: Member, gamg: bool, band: bool = False) -> Figures:
    job = {"member": keys_of(member), "warm_up": keys_of(warm_up), "gamg": gamg, "band": band}
    return in_process("iteration_run.py", job)


def main() -> None:
    parts = {part.__name__: part for part in (cells, gamg, ranks, solvers, memory)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=parts)
    chosen = parser.parse_args().parts
    print_machine()
    for name in chosen:
        parts[name]()


if __name__ == "__main__":
    main()
