"""Plain words for the names that an analysis reports."""

FAILURE_MODES = {
    "flexure": "The member failed in bending.",
    "flexural_crushing": "The concrete crushed in bending before any bar yielded in tension.",
    "flexural_cracking": "The load fell as the concrete cracked, and the bars could not regain it.",
    "buckling": "The axial force made the column unstable before its section was exhausted.",
    "diagonal_tension": "An inclined crack opened and the load fell.",
    "shear_compression": "The concrete crushed in the strut or at the head of an inclined crack.",
    "bearing": "The concrete crushed at a plate.",
    "punching": "A cone around the column pushed through the slab.",
    "one_way_shear": "An inclined crack ran across the slab's width, as in a beam.",
}

SOLVERS = {
    "dolfinx": "dolfinx: DOLFINx's assembler and PETSc's SNES",
    "fast": "fast: this package's C loops, on the same laws",
    "fiber": "fiber: a beam of fiber sections",
}

# The unit and meaning of each setting that is not a member's key.
SETTINGS = {
    "Ec": ("MPa", "Young's modulus of the concrete."),
    "eps0": ("", "Strain at the concrete's compressive strength."),
    "effective_fc": ("MPa", "The compressive strength that the laws use in a member."),
    "effective_ft": ("MPa", "The tensile strength that the laws use in a member."),
    "effective_Gf": ("N/mm", "What a crack absorbs in a member, interlock included."),
    "effective_Gc": ("N/mm", "What a crushing zone absorbs in a member."),
    "crack_limit": ("mm", "Opening of a diagonal crack at which the member has failed."),
    "overhang": ("mm", "How far the slab runs on beyond its support line."),
    "load_spacing": ("mm", "Distance between the two loads."),
    "slab_plan": ("", "Layout of the cells in plan."),
    "cells": ("", "Cells in the modelled part."),
    "fibers": ("", "Concrete fibers round the wall."),
    "hinge_length": ("mm", "Length above the base over which torque and softening are spread."),
    "torsional_stiffness": ("", "How the fibers' shear moduli add up against twist."),
    "step_growth": ("", "A step's usual size, as a share of the displacement so far."),
    "petsc_options": ("", "What was passed on to PETSc."),
    "tolerance": ("", "Largest residual of a converged step."),
}
