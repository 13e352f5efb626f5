"""The pages that are made from the package: its functions, and the credits of its data."""

import inspect
from types import ModuleType

import hydrolessons as hl
from hydrolessons import checks
from hydrolessons.records._datasets import _catalogue

_MODULES = (hl, hl.stats, hl.models, hl.plots, hl.explore, checks)
_CREDITS = {
    "span": "Years",
    "source": "Source",
    "copied_from": "Copied from",
    "terms": "Terms",
    "quirks": "Notes",
}


def _entries(module: ModuleType) -> str:
    entries = []
    for name in sorted((name for name in dir(module) if not name.startswith("_")), key=str.lower):
        member = getattr(module, name)
        if module is not hl and name in hl.__all__:
            continue
        if inspect.isclass(member):
            entries.append(f".. autoclass:: {module.__name__}.{name}\n   :members:\n   :show-inheritance:\n")
        elif callable(member):
            entries.append(f".. autofunction:: {module.__name__}.{name}\n")
    return "\n".join(entries)


def api_pages() -> dict[str, str]:
    """The reStructuredText of each public module's page, by the page's name."""
    pages = {}
    for module in _MODULES:
        title = "hl" + module.__name__.removeprefix("hydrolessons")
        heading = f"{title}\n{'=' * len(title)}\n\n.. automodule:: {module.__name__}\n"
        pages[f"api/{title.replace('.', '_')}"] = f"{heading}\n{_entries(module)}"
    return pages


def data_credits() -> str:
    return "".join(
        f"\n## `{name}`\n\n{entry['title']}.\n\n"
        + "".join(f"- **{label}:** {entry[key]}\n" for key, label in _CREDITS.items() if entry.get(key))
        for name, entry in _catalogue().items()
    )
