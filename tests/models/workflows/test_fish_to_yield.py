import pytest

import clupea_models
from clupea_models.common import invented_fish as truth
from clupea_models.workflows.examples.fish_to_yield import EXAMPLE
from support.workflows import run_workflow


def test_the_chain_finds_the_values_that_the_fish_were_drawn_with():
    steps = run_workflow(EXAMPLE.scenario)
    for step, name, value in (
        ("growth", "asymptote", truth.LINF_CM),
        ("growth", "k", truth.K),
        ("mortality", "z_weighted", truth.Z),
        ("weight", "b", truth.B),
        ("maturity", "length_50_cm", sum(truth.LENGTH_50_CM.values()) / 2),
    ):
        assert steps[step].summary[f"{name}_low"] < value < steps[step].summary[f"{name}_high"]
    life = {
        "winf_g": truth.A * truth.LINF_CM**truth.B,
        "k": truth.K,
        "t0": truth.T0,
        "weight_exponent": truth.B,
    }
    true = clupea_models.run(
        "yield-per-recruit", life | {"m": 0.2, "recruit_age": 1, "capture_age": 2}
    ).summary
    for name in ("f01", "f01_yield_per_recruit_g"):
        assert steps["yield"].summary[name] == pytest.approx(true[name], rel=0.05)
