import math

import pytest

SOBOL = {"method": "sobol", "seed": 1}


def uniform(*paths):
    return [{"paths": path, "low": -math.pi, "high": math.pi} for path in paths]


def test_sobol_indices_of_the_ishigami_function(study, formula):
    model = formula(f=lambda p: math.sin(p.x) + 7 * math.sin(p.y) ** 2 + 0.1 * p.z**4 * math.sin(p.x))
    result = study("sensitivity", model, *uniform("x", "y", "z"), samples=2048, **SOBOL)
    alone_x, alone_y, joint = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.08 * math.pi**8 / 225
    variance = alone_x + alone_y + joint
    indices = result.tables["indices"]
    for name, parts in (("first_order", (alone_x, alone_y, 0)), ("total", (alone_x + joint, alone_y, joint))):
        exact = [part / variance for part in parts]
        assert indices[name] == pytest.approx(exact, abs=0.02)
        assert (indices[f"{name}_low"] < exact).all()
        assert (indices[f"{name}_high"] > exact).all()
    assert indices["rank"].tolist() == [1, 2, 3]
    assert result.summary["members"] == 2048 * 5
    assert not result.warnings


def test_sobol_does_not_depend_on_chunks_or_pauses(same_in_pieces, formula, codes):
    model = formula(a=lambda p: p.x, fixed=lambda p: 1.0)
    result, pauses = same_in_pieces("sensitivity", model, *uniform("x"), samples=500, size=333, **SOBOL)
    assert pauses == 1
    assert codes(result) == ["samples_rounded", "no_indices"]
    assert [row["total"] for row in result.tables["indices"].rows()] == [pytest.approx(1, abs=0.02), None]
    assert result.tables["members"]["a"].tolist() == result.tables["members"]["in_x"].tolist()


def test_sobol_bears_a_few_lost_members_but_not_many(study, formula, codes):
    model = formula(
        few=lambda p: None if p.x > 3.1 else p.x + 2 * p.y, many=lambda p: None if p.x > 2 else p.y
    )
    result = study("sensitivity", model, *uniform("x", "y"), samples=512, **SOBOL)
    totals = [row["total"] for row in result.tables["indices"].rows()]
    assert totals == [pytest.approx(0.2, abs=0.03), pytest.approx(0.8, abs=0.03), None, None]
    assert codes(result) == ["missing_values", "no_indices"]


def test_one_at_a_time_gives_the_elasticities_of_a_power_law(same_in_pieces, formula):
    model = formula(a=lambda p: p.x * p.y**2 / math.sqrt(p.z))
    result, _ = same_in_pieces("sensitivity", model, *({"paths": p} for p in "xyz"), step=0.001, size=2)
    assert result.tables["indices"]["elasticity"] == pytest.approx([1, 2, -0.5], rel=1e-5)
    assert result.tables["indices"]["rank"].tolist() == [2, 1, 3]
    assert result.tables["ranking"]["input"][::2].tolist() == ["in_y", "in_x", "in_z"]


def test_an_input_at_its_optimum_is_ranked_by_the_size_of_its_changes(study, formula):
    model = formula(a=lambda p: 5 - 100 * (p.x - 1) ** 2 + p.y)
    indices = study("sensitivity", model, {"paths": "x"}, {"paths": "y"}).tables["indices"]
    assert indices["effect"] == pytest.approx([1, 0.2])


def test_lists_and_joint_paths_are_scaled_each_from_its_own_value(study, formula):
    model = formula(a=lambda p: sum(p.by_age) + p.y + p.z)
    result = study("sensitivity", model, {"paths": "by_age"}, {"name": "both", "paths": ["y", "z"]})
    assert result.tables["members"]["a"] == pytest.approx([8, 7.7, 8.3, 7.5, 8.5])
    assert result.tables["members"]["both"] == pytest.approx([1, 1, 1, 0.9, 1.1])


def test_a_failed_step_is_left_unranked(study, formula, unsolvable):
    model = formula(a=lambda p: unsolvable() if p.x > 1 else p.x + p.y)
    rows = study("sensitivity", model, {"paths": "x"}, {"paths": "y"}).tables["indices"].rows()
    assert [(row["rank"], row["decreased"]) for row in rows] == [(None, 2.9), (1, 2.8)]


def test_inputs_of_the_other_method_are_pointed_out(study, formula, codes):
    assert codes(study("sensitivity", formula(a=lambda p: p.x), *uniform("x"))) == ["unused_input"]


@pytest.mark.parametrize(
    ("input_", "request_", "field"),
    [
        ({"paths": "cap"}, {}, "inputs.0.paths"),
        ({"paths": "ages"}, {}, "inputs.0.paths"),
        ({"paths": "on"}, {}, "inputs.0.paths"),
        ({"paths": "x"}, {"scenario": {"x": 0}}, "inputs.0.paths"),
        ({"paths": "x"}, SOBOL, "inputs.0.distribution"),
        ({"paths": "x", "low": 0}, SOBOL, "inputs.0.high"),
        (*uniform("x"), {**SOBOL, "samples": 2**17}, "samples"),
    ],
)
def test_refusals(refused, formula, input_, request_, field):
    assert refused("sensitivity", formula(a=lambda p: p.x), input_, **request_)[0] == field
