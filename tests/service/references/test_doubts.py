"""The warnings that only the binding of a file can give."""

import numpy as np
import pytest
from scipy import stats

from clupea.references.column_names import said_by_name
from clupea.references.doubts import smirnov_p
from support.files import csv, prepared, said

CURVE = [(1, 10), (2, 16), (3, 19), (4, 21), (5, 22)]
DATRAS = "RecordType,Survey,Year,LngtCode,LngtClass,Sex,PlusGr,AgeRings,CANoAtLngt"
COLUMNS = {"age": "AgeRings", "size": "length_cm", "count": "CANoAtLngt"}


def growth(content, columns=(), scenario=(), **reference):
    observations = {"dataset": "file", "columns": dict(columns), **reference}
    return prepared("growth-curve", {"observations": observations, **dict(scenario)}, content)


def datras(codes=(1, 1), sex="F", plus=-9, count=1):
    fish = [(code, size * (1 if code == 1 else 10), age) for code in codes for age, size in CURVE]
    rows = [
        ("CA", "BITS", 2020, code, size, sex if age == 1 else "M", plus if age == 5 else -9, age, count)
        for code, size, age in fish
    ]
    return csv(DATRAS, rows)


@pytest.mark.parametrize(
    ("name", "kind", "unit"),
    [
        ("age_months", "time", "month"),
        ("Age (days)", "time", "day"),
        ("TL.mm", "length", "mm"),
        ("meanWeightKg", "weight", "kg"),
        ("weight_at_length_g", "weight", "g"),
        ("length_at_age", "length", None),
        ("numbers_thousands", "number of fish", "thousand"),
        ("catch_1000t", "weight", "kt"),
        ("wght", "weight", None),
        *((name, None, None) for name in ("t", "CANoAtLngt", "AgeOrLength", "number_per_kg", "kg/h", "year")),
    ],
)
def test_what_a_name_says(name, kind, unit):
    assert said_by_name(name) == (kind, unit)


@pytest.mark.parametrize(
    ("age", "size", "scenario", "scale", "hint"),
    [
        ("age_months", "tl", {}, {}, '"scale": {"age": 0.08333333333333333}'),
        ("age_months", "tl", {}, {"age": 1 / 12}, None),
        ("age", "weight_g", {}, {}, "a weight, but was taken as a length"),
        ("age", "weight_g", {"measure": "weight"}, {}, None),
        ("age", "tl", {"measure": "weight"}, {}, "a length, but was taken as a weight"),
        ("age", "tl_mm", {}, {}, None),
        ("age", "tl_mm", {"size_unit": "cm"}, {}, '"scale": {"size": 0.1}'),
        ("age_years", "tl_mm", {"size_unit": "mm"}, {}, None),
    ],
)
def test_a_doubtful_unit(age, size, scenario, scale, hint):
    warnings = said(growth(csv(f"{age},{size}", CURVE), {"age": age, "size": size}, scenario, scale=scale))
    assert hint in warnings["doubtful_unit"] if hint else warnings == {}


def test_a_doubtful_unit_in_any_model_and_in_a_number():
    content = csv("age,thousands,z_days", [(1, 2, 0.1)])
    assert (
        "thousand"
        in said(prepared("pond", {"fish": {"dataset": "f", "column": "thousands"}}, content))["doubtful_unit"]
    )
    weights = "Stock weights\n1 4\n2000 2000\n1 4\n1\n0.1 0.2 0.25 0.3\n"
    ages = {"dataset": "f", "columns": {"weight_g": "value", "selection": "value"}}
    assert "kg" in said(prepared("yield-per-recruit", {"m": 0.2, "ages": ages}, weights))["doubtful_unit"]


def sample(seed, is_stratified):
    draw = np.random.default_rng(seed)
    ages = draw.geometric(0.4, 400)
    sizes = (30 * (1 - np.exp(-0.4 * (ages + 0.5))) + draw.normal(0, 1.5, 400)).round()
    places = np.array([np.count_nonzero(sizes[:row] == sizes[row]) for row in range(400)])
    is_aged = places < 8 if is_stratified else draw.random(400) < 0.4
    return csv("age,tl", zip(np.where(is_aged, ages, None), sizes, strict=True))


def test_fish_picked_by_length_are_noticed_and_others_are_not():
    alarms = [
        sum(
            "stratified_sample" in said(growth(sample(seed, is_stratified), {"size": "tl"}))
            for seed in range(20)
        )
        for is_stratified in (True, False)
    ]
    assert alarms[0] >= 18
    assert alarms[1] == 0


def test_the_picking_is_noticed_where_it_harms_and_not_in_its_remedy():
    content = sample(1, is_stratified=True)
    assert "stratified_sample" in said(prepared("catch-curve", {"catches": {"dataset": "file"}}, content))
    key = {"fish": {"dataset": "file", "columns": {"length_cm": "tl"}}, "class_width_cm": 1}
    assert said(prepared("age-length-key", key, content)) == {}
    fish = {"dataset": "file", "columns": {"age": "age", "length_cm": "tl", "stage": "tl"}}
    for by in ("age", "length"):
        run = prepared("maturity", {"fish": fish, "by": by, "mature_stages": ["25"]}, content)
        assert ("stratified_sample" in said(run)) == (by == "age")


def test_the_test_of_counted_values_is_that_of_single_ones():
    draw = np.random.default_rng(1)
    first, second = draw.normal(0, 1, 300), draw.normal(0.4, 1, 200)
    counts = draw.integers(1, 4, 300)
    m, n = counts.sum(), 200
    distance = stats.ks_2samp(np.repeat(first, counts), second).statistic
    expected = stats.kstwobign.sf(distance * np.sqrt(m * n / (m + n)))
    assert smirnov_p(first, counts, second, np.ones(n)) == pytest.approx(expected, rel=1e-4)


def test_minus_nine_as_a_group():
    content = csv("age,size,sex", [(*fish, sex) for sex in ("F", -9) for fish in CURVE])
    assert (
        "-9 in rows 7, 8, 9, 10, 11 of the file"
        in said(growth(content, {"group": "sex"}))["possible_missing"]
    )
    assert said(growth(content, {"group": "sex"}, where={"sex": "F"})) == {}


@pytest.mark.parametrize(
    ("content", "columns", "scenario", "codes"),
    [
        (datras(codes=(1, ".", 0), count=2), COLUMNS, {}, set()),
        (datras(codes=(1, ".")), {**COLUMNS, "size": "LngtClass"}, {}, {"mixed_units"}),
        (datras(codes=(0, ".")), {**COLUMNS, "size": "LngtClass"}, {}, set()),
        (datras(codes=(0, ".")), {**COLUMNS, "size": "LngtClass"}, {"size_unit": "cm"}, {"doubtful_unit"}),
        (datras(count=2), {"age": "AgeRings", "size": "length_cm"}, {}, {"column_unused"}),
        (datras(count=1), {"age": "AgeRings", "size": "length_cm"}, {}, set()),
        (datras(plus="+"), COLUMNS, {}, {"plus_group_read"}),
    ],
)
def test_a_datras_file(content, columns, scenario, codes):
    assert said(growth(content, columns, scenario)).keys() == codes


def test_minus_nine_finds_the_missing_cells_of_a_datras_file():
    run = growth(datras(sex=-9), COLUMNS, where={"Sex": [-9, "M"], "PlusGr": -9})
    assert (run.bindings[0].row_count, said(run)) == (10, {})
    assert growth(datras(sex=-9), COLUMNS, where={"Sex": "M"}).bindings[0].row_count == 8


def test_a_lowestoft_file_tells_its_unit_to_a_number_too():
    weights = "Stock weights\n1 4\n2000 2000\n1 2\n1\n0.1 0.3\n"
    winf = {"dataset": "f", "column": "value", "where": {"age": 2}}
    rest = {"k": 0.4, "t0": 0, "m": 0.2, "recruit_age": 2}
    warnings = said(prepared("yield-per-recruit", {"winf_g": winf, **rest}, weights))
    assert '"scale": 1000' in warnings["doubtful_unit"]
    assert said(prepared("yield-per-recruit", {"winf_g": {**winf, "scale": 1000}, **rest}, weights)) == {}


@pytest.mark.parametrize("names", ["HLNoAtLngt,SubFactor", "NumberAtLength,SubsamplingFactor"])
@pytest.mark.parametrize(("factors", "is_biased"), [((1, 1), False), ((4, 4), False), ((1, 12.5), True)])
def test_numbers_at_length_that_were_subsampled_unevenly(names, factors, is_biased):
    rows = [("HL", 1, size, 10, factor) for size, factor in zip((20, 22), factors, strict=True)]
    scenario = {
        "fish": [{"length_cm": 20, "age": 2}, {"length_cm": 22, "age": 3}],
        "lengths": {"dataset": "f", "columns": {"count": names.split(",")[0]}},
    }
    run = prepared("age-length-key", scenario, csv(f"RecordType,LngtCode,LngtClass,{names}", rows))
    assert said(run).keys() == ({"column_unused"} if is_biased else set())


def test_the_species_of_a_datras_file_are_not_pooled_unseen():
    species = {126417: "herring", 126436: "cod"}
    rows = [("CA", code, name, 1, size, age) for code, name in species.items() for age, size in CURVE]
    content = csv("RecordType,Valid_Aphia,name,LngtCode,LngtClass,AgeRings", rows)
    columns = {"age": "AgeRings", "size": "length_cm"}
    assert "126417, 126436" in said(growth(content, columns))["column_unused"]
    assert said(growth(content, columns, where={"name": "cod"})) == {}
    assert said(growth(content, columns, where={"Valid_Aphia": list(species)})) == {}
    assert said(growth(content, {**columns, "group": "name"})) == {}
