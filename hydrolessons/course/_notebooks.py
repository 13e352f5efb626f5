"""Read notebooks, and write them so that the same content always gives the same bytes."""

import hashlib
from collections import Counter
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..records import InputError

_KERNEL = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
_SESSION_METADATA = ("widgets", "signature", "interpreter", "vscode", "colab")
_SESSION_CELL_METADATA = ("execution", "ExecuteTime", "collapsed", "scrolled", "trusted", "vscode")


def read_notebook(path: Path) -> NotebookNode:
    if not path.is_file():
        raise InputError(f"There is no notebook {path}.")
    try:
        return nbformat.convert(nbformat.reader.reads(path.read_text(encoding="utf-8")), 4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise InputError(f"{path} is not a notebook that Jupyter can read.") from error


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def tidy(notebook: NotebookNode) -> None:
    """Drop what belongs to one machine or one run, and name each cell after its source."""
    notebook.nbformat_minor = 5
    notebook.metadata.update(nbformat.from_dict(_KERNEL))
    for key in _SESSION_METADATA:
        notebook.metadata.pop(key, None)
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        seen[cell.source] += 1
        cell.id = digest(f"{seen[cell.source]} {cell.source}")
        for key in _SESSION_CELL_METADATA:
            cell.metadata.pop(key, None)


def write_notebook(notebook: NotebookNode, path: Path) -> bool:
    """Write the file whole or not at all, and return whether it changed."""
    content = (nbformat.writes(notebook) + "\n").encode()
    if path.is_file() and path.read_bytes() == content:
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return True
