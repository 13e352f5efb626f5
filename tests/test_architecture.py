"""Imports run one way, and the package loads its heavy libraries only when they are used."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# A part may import itself, and the parts in the rows below it.
LAYERS = [
    {"__main__"},
    {"cli"},
    {"teaching"},
    {"course", "report"},
    {"checks", "explore"},
    {"plots"},
    {"models"},
    {"stats"},
    {"records"},
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}
MODULES = sorted(
    path.relative_to(ROOT).as_posix()
    for path in (ROOT / "hydrolessons").rglob("*.py")
    if path != ROOT / "hydrolessons" / "__init__.py"
)


def imported_parts(source, package):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            continue
        for name in names:
            top, part, *_ = [*name.split("."), "the whole package"]
            if top == "hydrolessons" and part != "__version__":
                yield part


def test_every_form_of_import_is_seen():
    source = "import hydrolessons.cli, numpy\nfrom .. import plots\ndef f():\n from ..models._arma import x"
    assert list(imported_parts(source, "hydrolessons.stats")) == ["cli", "plots", "models"]


@pytest.mark.parametrize("module", MODULES)
def test_imports_run_one_way(module):
    parts = Path(module).with_suffix("").parts
    assert parts[1] in DEPTH, f"Give {parts[1]} its place in LAYERS."
    imported = set(imported_parts((ROOT / module).read_text(encoding="utf-8"), ".".join(parts[:-1])))
    assert not {part for part in imported - {parts[1]} if DEPTH.get(part, -1) <= DEPTH[parts[1]]}


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import hydrolessons", {"matplotlib", "ipywidgets", "scipy.stats", "statsmodels"}),
        ("from hydrolessons import check, models, stats", {"matplotlib", "ipywidgets", "statsmodels"}),
    ],
)
def test_heavy_libraries_wait_until_they_are_used(code, unwanted):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    loaded = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split()
    assert "hydrolessons.records" in loaded
    assert not unwanted & set(loaded)
