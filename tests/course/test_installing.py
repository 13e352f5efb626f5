"""What start.py decides to do, with pip and venv replaced; and that the lists of requirements agree."""

import ast
import importlib.util
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import hydrolessons as hl

from .reading import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


class Machine:
    def __init__(self, folder):
        for name in ("start.py", "pyproject.toml", "constraints.txt"):
            (folder / name).write_bytes((ROOT / name).read_bytes())
        self.folder, self.has_pip, self.has_course, self.pip_mends = folder, False, False, True

    def set_up(self, tests=False):
        spec = importlib.util.spec_from_file_location("start", self.folder / "start.py")
        start = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(start)
        steps = []

        def make_venv():
            steps.append("venv")
            (self.folder / ".venv").mkdir(exist_ok=True)
            self.has_pip, self.has_course, self.pip_mends = True, False, True

        def install(tests):
            steps.append("install tests" if tests else "install")
            self.has_course = self.pip_mends

        start.make_venv, start.install = make_venv, install
        start.works = lambda code: self.has_pip if code == start.HAS_PIP else self.has_course
        start.set_up(tests)
        return steps


@pytest.fixture
def machine(tmp_path):
    (tmp_path / "my course").mkdir()
    machine = Machine(tmp_path / "my course")
    assert machine.set_up() == ["venv", "install"]
    return machine


def test_it_installs_only_when_more_is_wanted(machine):
    assert machine.set_up() == []
    assert machine.set_up(tests=True) == ["install tests"]
    assert machine.set_up() == machine.set_up(tests=True) == []


@pytest.mark.parametrize("name", ["pyproject.toml", "constraints.txt", ".venv/hydrolessons.json"])
def test_new_requirements_or_an_unfinished_set_up_install_again(machine, name):
    (machine.folder / name).write_text("")
    assert machine.set_up() == ["install"]


def test_a_moved_or_broken_venv_is_made_afresh(machine):
    machine.folder = machine.folder.rename(machine.folder.with_name("moved"))
    assert machine.set_up() == ["venv", "install"]
    machine.has_pip = machine.has_course = False
    assert machine.set_up() == ["venv", "install"]
    machine.pip_mends = machine.has_course = False
    assert machine.set_up() == ["install", "venv", "install"]


def test_every_requirement_has_a_tested_version_that_satisfies_it():
    pins = dict(re.findall(r"(?m)^([\w-]+)==(\S+)", (ROOT / "constraints.txt").read_text()))
    extras = PROJECT["optional-dependencies"]
    for wanted in map(Requirement, PROJECT["dependencies"] + extras["test"] + extras["site"]):
        assert wanted.name == PROJECT["name"] or pins[wanted.name] in wanted.specifier


def test_conda_gets_the_same_requirements():
    listed = (ROOT / "environment.yml").read_text().replace("matplotlib-base", "matplotlib")
    listed = listed.replace("jupyter_client", "jupyter-client").split()
    assert set(PROJECT["dependencies"]) <= set(listed)


@pytest.mark.parametrize(("folder", "extras"), [("hydrolessons", []), ("docs/site", ["site"])])
def test_every_library_that_is_imported_is_declared(folder, extras):
    wanted = PROJECT["dependencies"] + [
        line for extra in extras for line in PROJECT["optional-dependencies"][extra]
    ]
    declared = {canonicalize_name(Requirement(line).name) for line in wanted}
    paths, imported = list((ROOT / folder).rglob("*.py")), set()
    for node in (node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            imported.add(node.module.partition(".")[0])
    libraries = imported - sys.stdlib_module_names - {"hydrolessons", *(path.stem for path in paths)}
    providers = packages_distributions()
    assert libraries and not [
        name for name in libraries if not declared & set(map(canonicalize_name, providers[name]))
    ]


def test_there_is_one_version():
    assert hl.__version__ == PROJECT["version"]
