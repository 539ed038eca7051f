"""Whoever has read one model's folder can read them all."""

import ast
import re
from pathlib import Path

import pytest

import clupea_models
from clupea_models.catalog import BUILT_IN, TOPICS
from clupea_models.studies.kinds import KINDS

ROOT = Path(clupea_models.__file__).parent
FOLDERS = {
    **{name: ROOT / topic / name.replace("-", "_") for topic, names in TOPICS.items() for name in names},
    **{name: ROOT / "studies" / name.replace("-", "_") for name in KINDS},
}
STANDARD = {"__init__.py", "scenario.py", "compute.py", "outputs.py", "examples.py"}
# Other names for a standard file's role.
SYNONYMS = re.compile(
    r"(.*_)?(model|run|report|cautions|warnings|inputs|request|formulas)|.+_(scenario|outputs|notices)"
)


@pytest.mark.parametrize("name", FOLDERS)
def test_a_folder_has_the_standard_files(name):
    files = {path.name: path.read_text(encoding="utf-8") for path in FOLDERS[name].glob("*.py")}
    assert files.keys() >= STANDARD
    assert [file for file in files if SYNONYMS.fullmatch(file.removesuffix(".py"))] == []
    assert not [
        node
        for node in ast.parse(files["__init__.py"]).body
        if isinstance(node, ast.ClassDef | ast.FunctionDef)
    ]


def test_a_topic_has_a_folder_for_each_model_and_no_other():
    for topic, names in TOPICS.items():
        found = {path.parent for path in (ROOT / topic).glob("*/*.py")}
        assert found == {FOLDERS[name] for name in names}


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_model_has_its_page_and_its_tests(name):
    project = Path(__file__).parents[2]
    assert (project / "docs/models" / f"{name}.md").exists()
    assert list((project / "tests/models" / FOLDERS[name].relative_to(ROOT)).glob("test_*.py"))
