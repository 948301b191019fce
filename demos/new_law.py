"""A law of each kind, registered as the model "mine".

Run this file, or name it as a plugin and write model = "mine" in a member:

    rc-fenicsx run member.toml --plugin demos/new_law.py
    rc-fenicsx verify laws --plugin demos/new_law.py
"""

from dataclasses import dataclass, replace

import ufl

from rc_fenicsx import laws
from rc_fenicsx.models import get_model, register_model


class SquareSoftening(laws.Softening):
    """σ = ft (1 − w / wc)², down to zero at wc = 3 Gf / ft"""

    def stress(self, w, at):
        return self.ft * ufl.max_value(1 - self.ft * w / (3 * self.Gf), 0) ** 2


class BellCompression(laws.Compression):
    """A parabola up to fc, then half of a bell curve that spends Gc / 2 in the band.

    Cracks along the strut weaken it.
    """

    def stress(self, strain, at):
        ratio = strain / self.eps0
        fall = (strain - self.eps0) * self.fc * at.band / self.Gc
        bell = ufl.exp(-ufl.pi * fall * fall)
        strength = self.fc / (1 + 60 * at.lateral_strain)
        return strength * ufl.conditional(ufl.le(ratio, 1), (2 - ratio) * ratio, bell)


@dataclass(frozen=True)
class IsotropicSteel(laws.Steel):
    """The yield stress grows by H times the accumulated plastic strain."""

    H: float = 1000.0
    history = ("plastic", "accumulated")

    def stress(self, strain, at):
        return self.Es * (strain - self.update(strain, at)["plastic"])

    def update(self, strain, at):
        trial = self.Es * (strain - at.old["plastic"])
        excess = abs(trial) - self.fy - self.H * at.old["accumulated"]
        flow = ufl.max_value(excess, 0) / (self.Es + self.H)
        return {
            "plastic": at.old["plastic"] + ufl.sign(trial) * flow,
            "accumulated": at.old["accumulated"] + flow,
        }


class WornInterlock(laws.CrackShear):
    """The crack's shear modulus falls with the widest that it has been, in mm."""

    history = ("widest",)

    def stress(self, gamma, at):
        return at.modulus * gamma / (1 + 200 * self.update(gamma, at)["widest"])

    def update(self, gamma, at):
        return {"widest": ufl.max_value(at.crack_width, at.old["widest"])}


MINE = replace(
    get_model("yamaya"),
    softening=lambda concrete: SquareSoftening(concrete.ft, concrete.Gf),
    compression=lambda concrete: BellCompression(concrete.fc, concrete.Gc, concrete.eps0),
    steel=IsotropicSteel,
    crack_shear=lambda concrete: WornInterlock(),
    crack_model="fixed",  # a rotating crack carries no shear
)
register_model("mine", MINE)

if __name__ == "__main__":
    import numpy as np

    import rc_fenicsx
    from rc_fenicsx import plugin

    checks = plugin.check_model("mine")
    print(f"{sum(check.verdict == 'pass' for check in checks)} of {len(checks)} law checks pass.")
    cycles = np.linspace(0, 0.01, 400) * np.sin(np.linspace(0, 5 * np.pi, 400))
    plugin.drive(IsotropicSteel(Es=200_000, fy=400), cycles).save("out/new_law/steel.svg")

    beam = {"type": "beam", "b": 200, "h": 300, "d": 260, "a": 500, "rho_l": 0.03, "fc": 25}
    result = rc_fenicsx.analyse(rc_fenicsx.parse_member(beam | {"fy": 400, "model": "mine"}))
    print(result)
