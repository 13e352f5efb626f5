"""Find the course's files, and read numbers, links and maths out of their text."""

import functools
import re
from decimal import Decimal
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest

ROOT = Path(__file__).parents[2]
LESSONS, SOLUTIONS, EXERCISES = (
    sorted((ROOT / folder).glob("*.ipynb")) for folder in ("notebooks", "solutions", "exercises")
)
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("data/*.md"), *ROOT.glob("docs/**/*.md")])


def each(paths):
    """Run a test on each file. The id holds the file's name, so that `-k 04_` picks one lesson."""
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.relative_to(ROOT).as_posix())


def lesson_id(path):
    return path.stem.partition("_")[0]


@functools.cache
def read(path):
    return nbformat.read(path, as_version=4)


def cells(path, kind):
    return [cell for cell in read(path).cells if cell.cell_type == kind]


def markdown(path):
    if path.suffix == ".md":
        return [path.read_text(encoding="utf-8")]
    return [cell.source for cell in cells(path, "markdown")]


def printed(path):
    return [text for cell in cells(path, "code") for text in printed_by(cell)]


def printed_by(cell):
    """The text of each stored output, apart from the stand-ins for pictures."""
    texts = []
    for output in cell.outputs:
        data = output.get("data", {})
        if not any(kind.startswith("image/") for kind in data):
            texts.append(output.get("text") or data.get("text/markdown") or data.get("text/plain", ""))
            # A wide table is cut short in its plain form, but not in the form that the reader sees.
            if "..." in texts[-1]:
                texts.append(re.sub(r"(?s)<style.*?</style>|<[^>]*>", " ", data.get("text/html", "")))
    return texts


def without_blocks(text):
    return re.sub(r"(?ms)^ *```.*?^ *```|<!--.*?-->", "", text)


def prose(text):
    return re.sub(r"(`+)[^`]+?\1", "code", without_blocks(text))


# Numbers

_NUMBER = re.compile(
    r"(?<![\w.])(?P<value>-?(?:(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?)"
    r"(?P<percent> ?(?:%|per ?cent))?"
)
_NOT_RESULTS = re.compile(
    r"""(?ix)
      \b(?:exercise|lesson|part|step|stage|question|figure|table|appendix|hint)s?\ a?\d+(?:\.\d+)?
    | ^[0a]\d\.\d+ | ^\d+(?:\.\d+)?[.)]\ (?=\w)   # the label of an exercise, or of a list item
    | [a-z]\(\d+(?:,\ ?\d+)*\)                    # AR(1)
    | (?<![\d.,])[\d,]+-(?=[a-z]) | (?<=[a-z]{2})-\d+  # 100-year, lag-1
    | [_^](?:\{[^}]*\}|\d)                        # subscripts and powers
    """
)
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def _plain(text):
    text = text.replace("−", "-").replace("{,}", ",").replace(r"\%", "%")
    text = re.sub(r"\\[,;! ]|[\u00a0\u2009\u202f]|&nbsp;", " ", text).replace("$", "")
    power = r"(?:(\d) *(?:×|\\times) *|(?<![\d.]))10(?:\^\{?(-?\d+)\}?|([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))"
    return re.sub(power, lambda m: f"{m[1] or 1}e{(m[2] or m[3]).translate(_SUPERSCRIPTS)}", text)


def _numbers(text):
    return [(Decimal(m["value"].replace(",", "")), bool(m["percent"])) for m in _NUMBER.finditer(text)]


def _rounds_to(value, quoted):
    place = quoted.as_tuple().exponent
    if place == 0 and abs(quoted) >= 1000:
        # The zeros of 1,200 may be rounding, but two digits always count.
        place = min(quoted.normalize().as_tuple().exponent, quoted.adjusted() - 1)
    return abs(value - quoted) <= Decimal(5).scaleb(place - 1)


def stale_numbers(text, outputs):
    """The bold phrases of `text` that hold a number to which no number in `outputs` rounds."""
    # A table may carry its % in the heading, so any number in the same output may be a percentage.
    known = [
        (value, bool(re.search(r"%|per ?cent", output)))
        for output in outputs
        for value, _ in _numbers(_plain(output))
    ]
    return [
        phrase
        for phrase in re.findall(r"\*\*(?=\S)((?:[^*\n]|\n(?!\n)|\*(?!\*))+?)\*\*", prose(text))
        if not all(
            any(_rounds_to(value, quoted) and (percentages or not percent) for value, percentages in known)
            for quoted, percent in _numbers(_NOT_RESULTS.sub(" ", _plain(phrase)))
        )
    ]


def stale_in(notebook):
    """The bold numbers that neither of the last two cells to print anything gave.

    A phrase that has passed once may be quoted again further down.
    """
    stale, passed, recent = [], set(), []
    for cell in notebook.cells:
        if cell.cell_type == "code" and printed_by(cell):
            recent = [*recent[-1:], printed_by(cell)]
        elif cell.cell_type == "markdown":
            unmatched = stale_numbers(cell.source, sum(recent, []))
            stale += [phrase for phrase in unmatched if phrase not in passed]
            passed |= set(stale_numbers(cell.source, [])) - set(unmatched)
    return stale


# Links


def links(path):
    """Each relative link of a page or notebook: as written, the file that it names, and its anchor."""
    pattern = r"""\]\(<?([^)\s>]+)>?(?: "[^"]*")?\)|(?:href|src)=["']([^"']+)|^\[[^\]^]+\]: +(\S+)"""
    for text in markdown(path):
        for match in re.finditer(pattern, _MATHS.sub("", prose(text)), re.MULTILINE):
            link = match[match.lastindex]
            if not re.match(r"[a-z]+:", link):
                name, _, anchor = unquote(link).partition("#")
                yield link, (path.parent / name).resolve() if name else path, anchor


def anchors(path):
    """JupyterLab keeps a heading's capitals and punctuation; GitHub, which shows the pages, drops them."""
    text = "\n".join(map(without_blocks, markdown(path)))
    titles = [re.sub(r"[`*]", "", title) for title in re.findall(r"(?m)^#+ +(.*?) *$", text)]
    if path.suffix == ".md":
        titles = [re.sub(r"[^\w\- ]", "", title.lower()) for title in titles]
    return {title.replace(" ", "-") for title in titles} | set(re.findall(r'<a (?:id|name)="(.*?)"', text))


def broken_links(path):
    return [
        link
        for link, target, anchor in links(path)
        if not target.exists()
        or (anchor and target.suffix in (".md", ".ipynb") and anchor not in anchors(target))
    ]


# Maths

_MATHS = re.compile(r"(?s)(?<!\\)(\$\$|\$)((?:\\.|[^$\\])+?)\1")


def maths_faults(text):
    """What GitHub would not render."""
    faults = []
    for paragraph in re.split(r"\n\s*\n", prose(text)):
        outside = _MATHS.sub("", paragraph)
        if re.search(r"(?<!\\)\$", outside):
            faults.append(f"unbalanced $, or a blank line inside $$: {paragraph[:80]}")
        if re.search(r"\\[(\[]|\\begin\{", outside):
            faults.append(f"maths goes between $ or $$: {paragraph[:80]}")
        for fence, maths in _MATHS.findall(paragraph):
            if macro := re.search(r"\\(operatorname|newcommand|def|DeclareMathOperator)\b", maths):
                faults.append(f"GitHub refuses {macro[0]}: {maths}")
            if fence == "$" and maths != maths.strip():
                faults.append(f"a space just inside $: {maths}")
            braces = re.sub(r"\\.", "", maths)
            if braces.count("{") != braces.count("}"):
                faults.append(f"unbalanced braces: {maths}")
    return faults
