"""Give a student their own copy of the course, and open it in JupyterLab."""

import hashlib
import json
import os
from collections.abc import Sequence
from pathlib import Path

from ..records import InputError
from ..records._internal import course_folder

FIRST_LESSON = "notebooks/00_start_here.ipynb"
# What each file held when it was copied. It tells a student's changes from an older edition's text.
MANIFEST = ".hydrolessons.json"
_WITHHELD = "solutions/"
_PARTS = ("notebooks", "exercises", "solutions", "data", "docs")
_PAGES = (".md", ".png", ".svg")


def nearest_course() -> Path:
    """The working directory if it holds a lecturer's copy, with solutions and checks; or else the installed one."""
    here = Path.cwd()
    return (
        here
        if (here / "solutions").is_dir() and (here / "exercises" / "checks").is_dir()
        else course_folder()
    )


def course_files(root: Path) -> list[str]:
    """The files of a student's copy, relative to the course's folder."""
    paths = (path.relative_to(root) for part in _PARTS for path in (root / part).rglob("*") if path.is_file())
    return sorted(
        path.as_posix()
        for path in paths
        if not any(name.startswith((".", "_")) for name in path.parts)
        and (path.parts[0] != "docs" or path.suffix in _PAGES)
    )


def default_folder() -> Path:
    """The working directory if it holds the course already, and a new folder inside it if not."""
    here = Path.cwd()
    return (
        here if (here / MANIFEST).exists() or (here / FIRST_LESSON).exists() else here / "hydrolessons-course"
    )


def _hash(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def _read_manifest(folder: Path) -> dict[str, str | None]:
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}  # every file that differs then counts as the student's


def _write(path: Path, content: bytes) -> None:
    # Half a file would pass for the student's own work, and be kept for ever.
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(content)
    draft.replace(path)


def copy_course(
    folder: Path, source: Path | None = None, *, withhold: bool = False
) -> tuple[list[str], list[str]]:
    """Bring ``folder`` up to date. Return the files copied, and the changed files that were kept.

    With ``withhold`` the solutions are left out, and the copy is the lecturer's edition: it is never updated.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the course.")
    source, manifest = source or course_folder(), _read_manifest(folder)
    if folder.resolve() == source.resolve() or _WITHHELD in manifest:
        return [], []
    if withhold:
        manifest[_WITHHELD] = None
    copied, kept = [], []
    for name in course_files(source):
        if withhold and name.startswith(_WITHHELD):
            continue
        target = folder / name
        ours, theirs = _hash(source / name), _hash(target)
        if theirs != ours:
            if target.exists() and (theirs is None or theirs != manifest.get(name)):
                kept.append(name)
                continue
            _write(target, (source / name).read_bytes())
            copied.append(name)
        manifest[name] = ours
    _write(folder / MANIFEST, json.dumps(manifest, indent=1).encode())
    return copied, kept


def lab_arguments(folder: Path, further: Sequence[str]) -> list[str]:
    """JupyterLab's arguments: ours, except where the user gives the same option."""
    ours = [f"--ServerApp.root_dir={folder}"]
    if (folder / FIRST_LESSON).exists():
        ours.append(f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        ours.append("--allow-root")
    given = {argument.partition("=")[0] for argument in further}
    return [*(argument for argument in ours if argument.partition("=")[0] not in given), *further]


def open_lab(folder: Path, further: Sequence[str]) -> None:
    """Run JupyterLab on ``folder`` until it is stopped."""
    # Defaults only: the user's own settings win, and nothing is written to them. Without saved widget
    # state, a notebook that was run and saved reopens with "model not found".
    paths = [os.environ.get("JUPYTER_CONFIG_PATH"), str(Path(__file__).with_name("jupyter"))]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, paths))
    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(argv=lab_arguments(folder, further))
