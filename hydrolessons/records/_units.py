"""Units: their many spellings, and the factors between them."""

import re
import unicodedata

from ._errors import InputError

_FOOT = 0.3048
_M3, _FT3 = r"(?:m3|cubic met(?:er|re)s?)", r"(?:ft3|cubic f(?:ee|oo)t|cu\.? ?ft)"
_PER = r"(?: ?/ ?| per |[_ .·]?)"
_SECOND, _DAY = rf"{_PER}s(?:ec(?:ond)?)?(?:-1)?", rf"{_PER}(?:d|day|j|jour|tag)(?:-1)?"
# The ASCII name, what it measures, its size in SI units, and its spellings. Longer spellings come first.
_UNITS = {
    "m3/s": ("flow", 1.0, rf"{_M3}{_SECOND}|cumecs?|cms"),
    "kcfs": ("flow", 1000 * _FOOT**3, "kcfs"),
    "cfs": ("flow", _FOOT**3, rf"{_FT3}{_SECOND}|cfs|cusecs?"),
    "L/s": ("flow", 1e-3, rf"(?:l|lit(?:er|re)s?)(?=[/_ ]){_SECOND}|lps"),
    "ML/day": ("flow", 1e3 / 86400, rf"(?:ml|megalit(?:er|re)s?){_DAY}"),
    "m3/day": ("flow", 1 / 86400, rf"{_M3}{_DAY}"),
    "m3/h": ("flow", 1 / 3600, rf"{_M3}{_PER}h(?:r|our)?"),
    "mm/day": ("rate", 1e-3, rf"mm{_DAY}"),
    "in/day": ("rate", 0.0254, r"in(?:ch|ches)?(?:/| per )d(?:ay)?"),
    "km3": ("volume", 1e9, "km3"),
    "hm3": ("volume", 1e6, rf"hm3|mcm|(?:million|mio\.?|106) ?{_M3}"),
    "ML": ("volume", 1e3, "ml|megalit(?:er|re)s?"),
    "GL": ("volume", 1e6, "gl|gigalit(?:er|re)s?"),
    "acre-ft": ("volume", 43560 * _FOOT**3, r"ac(?:re)?[-_ ]?f(?:ee|oo)?t|af"),
    "m3": ("volume", 1.0, _M3),
    "mm": ("length", 1e-3, "mm|millimet(?:er|re)s?"),
    "cm": ("length", 1e-2, "cm|centimet(?:er|re)s?"),
    "m": ("length", 1.0, "m|met(?:er|re)s?"),
    "in": ("length", 0.0254, "in|inch(?:es)?"),
    "ft": ("length", _FOOT, "ft|feet"),
    "degC": ("temperature", None, r"(?:°|deg(?:rees?)?)[ _]?c(?:elsius)?|celsius"),
    "degF": ("temperature", None, r"(?:°|deg(?:rees?)?)[ _]?f(?:ahrenheit)?|fahrenheit"),
}
_SPELLING = re.compile(
    r"(?<![^\W_])(?P<times>(?:10+|10\d|thousands?|millions?|tenths?|0\.0*1) ?(?:of )?)??(?:"
    + "|".join(f"(?P<u{i}>{spelling})" for i, (_, _, spelling) in enumerate(_UNITS.values()))
    + r")(?P<more>(?:(?:/| per )(?:km2|month|year|yr|a|h|hr|s|day|\d+))*(?: ?[x×*] ?10+)?)(?![^\W_])"
)
_EVERYDAY_WORDS = {"m", "in", "af", "gl", "ml", "cm", "cms", "ft", "mm"}


def _tidy(text: str) -> str:
    return re.sub(r"\^|\*\*", "", unicodedata.normalize("NFKC", text[:500])).lower().replace("−", "-")


def unit_in(text: str, prose: bool = False) -> str:
    """The one unit that a heading or, with ``prose``, a line of text names; else "".

    A multiple or a compound, such as "1000 m3/s" or "L/s/km2", is kept whole, so that it is not
    mistaken for the plain unit.
    """
    text = re.sub(r"y{2,4}[-/.]?mm([-/.]?dd)?|(dd[-/.])?mm[-/.](dd[-/.])?y{2,4}|hh:mm", "", _tidy(text))
    units = []
    for found in _SPELLING.finditer(text):
        name = next(name for i, name in enumerate(_UNITS) if found[f"u{i}"])
        before, after = text[: found.start()].rstrip(), text[found.end() :].strip()
        bracketed = before.endswith(("(", "[")) and after.startswith((")", "]"))
        announced = re.search(r"(\bin|units?|einheit|measure)\W*$", before) and not after[:1].isalpha()
        if re.search(r"\d$", before) and prose and not bracketed and dimension(name) != "flow":
            continue  # an amount, such as a gauge's height
        closes_name = not prose and not after and (before or found[0] != "m")
        if found[0] in _EVERYDAY_WORDS and not (bracketed or announced or closes_name):
            continue
        times = f"{found['times'].strip()} " if found["times"] else ""
        units.append(times + name + found["more"].replace(" per ", "/").replace("×", "x"))
    return units[0] if len(set(units)) == 1 else ""


def standard_unit(text: str) -> str:
    """The ASCII name of a unit, or the text itself if it is none that is known."""
    text = "".join(filter(str.isprintable, text)).strip()[:40]
    return (unit_in(f"({text})") if _SPELLING.fullmatch(_tidy(text)) else "") or text


def dimension(unit: str) -> str:
    """What a unit measures: "flow", "volume", "length", "rate", "temperature", or "" if unknown."""
    return _UNITS[unit][0] if unit in _UNITS else ""


def conversion_factor(unit: str, to_unit: str) -> float:
    """What a value in ``unit`` is multiplied by to give it in ``to_unit``."""
    if unit == to_unit:
        return 1.0
    sizes = {name: size for name, (kind, size, _) in _UNITS.items() if size and kind == dimension(unit)}
    if to_unit not in sizes:
        cure = f"Choose from: {', '.join(sizes)}." if sizes else "Convert the values yourself."
        raise InputError(f"No fixed factor turns {unit!r} into {to_unit!r}. {cure}")
    return sizes[unit] / sizes[to_unit]
