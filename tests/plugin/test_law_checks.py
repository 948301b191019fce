"""Each law check catches the fault that it is there for."""

from dataclasses import dataclass, replace

import pytest
import ufl

from rc_fenicsx import laws
from rc_fenicsx.plugin import check_law
from rc_fenicsx.plugin.checks.energy import continuum_energy

STEEL = laws.ElasticPlasticSteel(200_000, 400, hardening=0.01)


class HalfTheEnergy(laws.Softening):
    def stress(self, w, at):
        return self.ft * ufl.max_value(1 - self.ft * w / self.Gf, 0)


class NeverStopsFalling(laws.Compression):
    def stress(self, strain, at):
        return self.fc * (2 - strain / self.eps0) * strain / self.eps0


class NeverYields(laws.Steel):
    def stress(self, strain, at):
        return self.Es * strain


class OneWayShear(laws.CrackShear):
    def stress(self, gamma, at):
        return at.modulus * ufl.max_value(gamma, 0)


class WrongTangent(laws.Elastic):
    def respond(self, point):
        response = super().respond(point)
        return replace(response, tangent=1.001 * response.tangent)


class StiffAlongX(laws.Elastic):
    def respond(self, point):
        bars = laws.Rebar(NeverYields(self.E, 1), 1, (1, 0, 0)[: point.dim]).respond(point)
        solid = super().respond(point)
        return laws.Response(
            stress=solid.stress + bars.stress, tangent=solid.tangent + bars.tangent
        )


class GainsOnUnloading(laws.Steel):
    history = ("last",)

    def stress(self, strain, at):
        return self.Es * strain * ufl.conditional(ufl.lt(abs(strain), at.old["last"]), 1.1, 1)

    def update(self, strain, at):
        return {"last": abs(strain)}


class FallsWithTheStrain(laws.Compression):
    def stress(self, strain, at):
        ratio = strain / self.eps0
        return self.fc * 2 * ratio / (1 + ratio * ratio)


class AssumesItsCell(laws.ParabolicCompression):
    def stress(self, strain, at):
        return super().stress(strain, replace(at, band=50.0))


class SpendsThrice(laws.ConfinedCompression):
    def stress(self, strain, at):
        return super().stress(strain, replace(at, band=at.band / 3))


class SoftensByStrain(laws.Softening):
    def stress(self, w, at):
        return self.ft * ufl.exp(-self.ft * 50 * w / at.band / self.Gf)


@dataclass(frozen=True)
class ForgetsToHarden(laws.Steel):
    H: float = 1000.0

    def stress(self, strain, at):
        return ufl.max_value(ufl.min_value(self.Es * strain, self.fy), -self.fy)


class BlindToItsCell(laws.RotatingCrack):
    def respond(self, point):
        return super().respond(replace(point, cell=50 * ufl.Identity(point.dim)))


def failed(law):
    return [check.label for check in check_law(law) if check.verdict != "pass"]


@pytest.mark.parametrize(
    ("law", "words"),
    [
        (HalfTheEnergy(3, 0.1), "area under the curve"),
        (NeverStopsFalling(30, 48), "smallest stress"),
        (FallsWithTheStrain(30, 48), "energy of crushing depends on the cell"),
        (FallsWithTheStrain(30, 48), "lateral strain has no effect"),
        (FallsWithTheStrain(30, 48), "ignores: Gc"),
        (AssumesItsCell(30, 48), "energy of crushing depends on the cell"),
        (SpendsThrice(30, 48), "energy of crushing over Gc"),
        (SoftensByStrain(3, 0.1), "area under the curve"),
        (ForgetsToHarden(200_000, 400), "ignores: H"),
        (laws.Rebar(ForgetsToHarden(200_000, 400), 0.01, (1, 2)), "ignores: H"),
        (NeverYields(200_000, 400), "three times the yield strain"),
        (OneWayShear(), "senses of slip"),
        (WrongTangent(1000), "finite differences"),
        (StiffAlongX(1000), "rotated"),
        (laws.Rebar(GainsOnUnloading(200_000, 400), 0.01, (1, 2)), "loading and unloading"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_law_fails(law, words):
    assert any(words in label for label in failed(law))


@pytest.mark.parametrize(
    "law",
    [
        STEEL,
        laws.Elastic(1000, 0.3),
        laws.Rebar(STEEL, 0.01, (1, 2)),
        laws.Rebar(STEEL, 0.01, (1, 2, -1)),
        laws.ShearRetention(0.1),
        laws.TensionStiffening(3, 0.1),
    ],
    ids=lambda law: type(law).__name__,
)
def test_the_laws_outside_the_presets_pass(law):
    assert failed(law) == []


@pytest.mark.parametrize(
    ("law", "share", "confinement_ignored"),
    [
        # The triangle under the fall, on the longest cell: L fc (εm − ε0) / 2 = Gc (1/2 − 1/32).
        (laws.ParabolicCompression(30, 48), 15 / 32, True),
        # The triangle above the 2 % that are left.
        (laws.ConfinedCompression(30, 48), 0.98**2, False),
    ],
)
def test_a_compression_law_is_told_what_it_spends_and_ignores(law, share, confinement_ignored):
    results = {check.label.partition(": ")[2]: check.result for check in check_law(law)}
    assert results["energy of crushing over Gc"] == pytest.approx(share, rel=2e-3)
    assert any("confinement has no effect" in label for label in results) == confinement_ignored


def test_a_crack_model_that_ignores_its_cell_does_not_spend_gf(concrete):
    assert [check.verdict for check in continuum_energy(concrete)] == ["pass"]
    blind = BlindToItsCell(concrete.concrete)
    assert [check.verdict for check in continuum_energy(blind)] == ["fail"]
