"""Long layouts: a column that names each row's site, or its variable."""

from __future__ import annotations

import re
from itertools import combinations

import numpy as np
import pandas as pd

from ....wording import counted, joined
from ...dataset import Site
from ...limits import check_limit, check_shape
from ...names import lexicon
from ...names.columns import guess_quantity, guess_unit
from ...names.words import words
from ...options import ReadQuestion, control
from ...unit_names import canonical_unit
from ..table import Facts, Notes, find_column, quoted, site_at, unique_names
from ..vocabulary import is_site_name

_VARIABLE = re.compile(
    r"(variable|parameter|param|signal|channel|metric|measurement|quantity|tag|element|field|"
    r"messgroesse|kanal|series|production type|produkt)( (name|id|code))?"
)
_IDENTIFIER = re.compile(r"id\b|station|stn|node|buoy|code|poste")
_SURELY_A_SITE = re.compile(r"(node|station|site|buoy|turbine) ?(id|name|code)?")
_MOST_KEYS = 5
_VALUE = re.compile(r"(value|val|wert|messwert|waarde|valeur|reading|generation)\b.*")


def variable_columns(frame: pd.DataFrame) -> tuple[str, str] | None:
    """The columns of names and of values in a table of time, variable and value."""
    texts = [name for name in frame if _is_category(frame[name])]
    value = next((n for n in frame if n not in texts and _VALUE.fullmatch(words(n))), None)
    if value is None:
        return None
    for name in texts:
        quantities = {guess_quantity(each) for each in frame[name].cat.categories[:50]} - {None}
        if _VARIABLE.fullmatch(words(name)) or len(quantities) > 1:
            return name, value
    return None


def find_site_column(
    frame: pd.DataFrame, wall: np.ndarray, variable: str | None, given: str | None, notes: Notes
) -> str | None:
    """The column of site names, which is turned into text; one is made from coordinates."""
    if given == "":
        return None
    name = find_column(given, frame.columns) if given else None
    name = name or _detect(frame, wall, variable)
    if name is not None and not _is_category(frame[name]):
        codes, numbers = pd.factorize(frame[name], sort=True)
        frame[name] = pd.Categorical.from_codes(codes, unique_names(f"{n:.15g}" for n in numbers))
    if name is not None and (unnamed := int(frame[name].isna().sum())):
        label = unique_names([*frame[name].cat.categories, "unnamed"])[-1]
        frame[name] = frame[name].cat.add_categories(label).fillna(label)
        notes.doubt(f"{counted(unnamed, 'row')} name no site, and go by {label!r}.")
    return name


class AbsentSite(ReadQuestion):
    """A site was asked for that these rows do not hold."""


def check_site_count(frame: pd.DataFrame, site_column: str | None) -> None:
    if site_column:
        remedy = f"Choose some under {control('only_site')}, or split the file."
        check_limit("sites", frame[site_column].nunique(), remedy)


def keep_sites(
    frame: pd.DataFrame, site_column: str, wanted: tuple[str, ...]
) -> tuple[pd.DataFrame, np.ndarray]:
    """The rows of the wanted sites, and where they were."""
    rows = np.flatnonzero(frame[site_column].isin(wanted))
    if not len(rows):
        held = joined(map(quoted, sorted(frame[site_column].dropna().unique())), most=8)
        raise AbsentSite(
            f"{control('only_site')} names {quoted(wanted[0])}, but {quoted(site_column)} holds "
            f"only {held}.",
            "only_site",
        )
    kept = frame.take(rows)
    kept[site_column] = kept[site_column].cat.remove_unused_categories()
    return kept, rows


def _detect(frame: pd.DataFrame, wall: np.ndarray, variable: str | None) -> str | None:
    others = [name for name in frame if name != variable and frame[name].notna().any()]
    named = [name for name in others if is_site_name(name)]
    texts = [name for name in others if _is_category(frame[name])]
    whole = [n for n in named if n not in texts and (frame[n].dropna() % 1 == 0).all()]
    coded = [n for n in named if n in texts or (n in whole and _IDENTIFIER.search(words(n)))]
    if (wall[1:] > wall[:-1]).all():
        return _in_blocks(frame, coded)
    stamps = pd.factorize(wall)[0]
    if variable:
        stamps = pd.factorize(_paired(stamps, frame[variable]))[0]
    repeats = len(stamps) - stamps.max() - 1
    if repeats > len(stamps) / 20:
        # A key that leaves no stamp repeated beats one that leaves a few.
        for most in (0, repeats // 4):
            for name in dict.fromkeys([*(n for n in named if n in texts or n in whole), *texts]):
                if _tells_apart(stamps, frame[name], most):
                    return name
            if "site" not in frame and (made := _made_key(frame, stamps, others, most)) is not None:
                frame["site"] = made
                return "site"
    return _in_blocks(frame, coded)


def _made_key(
    frame: pd.DataFrame, stamps: np.ndarray, others: list[str], most: int
) -> pd.Categorical | None:
    """Sites named by their coordinates, or by the fewest columns that together tell rows apart."""
    if place := coordinate_columns(frame):
        codes, points = pd.factorize(frame[place[0]].to_numpy() + 1j * frame[place[1]].to_numpy())
        if _tells_apart(stamps, pd.Series(codes), most):
            names = unique_names(f"{point.real:g}, {point.imag:g}" for point in points)
            return pd.Categorical.from_codes(codes, names)
    varied = [name for name in others if _may_be_key(frame[name], name)][:_MOST_KEYS]
    for size in range(1, len(varied) + 1):
        for chosen in map(list, combinations(varied, size)):
            keys = frame[chosen].groupby(chosen, observed=True, dropna=False)
            # Sites report again and again; values that happen to differ do not.
            is_steady = keys.ngroups <= 2 * np.bincount(stamps).max()
            has_text = any(_is_category(frame[name]) for name in chosen)
            if (is_steady or has_text) and _tells_apart(stamps, keys.ngroup(), most):
                names = unique_names(map(_key_name, keys.size().index))
                return pd.Categorical.from_codes(keys.ngroup(), names)
    return None


def _may_be_key(values: pd.Series, name: str) -> bool:
    if _is_category(values):
        return bool(values.nunique() > 1)
    is_number = guess_quantity(name) is None and not lexicon.LEAD.search(words(name))
    return bool(is_number and (values % 1 == 0).all() and 1 < values.nunique() <= len(values) / 4)


def _key_name(key: object) -> str:
    parts = key if isinstance(key, tuple) else (key,)
    return ", ".join(f"{each:.15g}" if isinstance(each, float) else str(each) for each in parts)


def _in_blocks(frame: pd.DataFrame, names: list[str]) -> str | None:
    """Sites that share no stamps are still sites if one's series follows the other's.

    Rows that take turns count too, if their column can only be a site's name.
    """
    for name in sorted(names, key=lambda name: -frame[name].nunique()):
        codes, sites = pd.factorize(frame[name])
        changes = np.count_nonzero(np.diff(codes))
        is_certain = changes == len(sites) - 1 or _SURELY_A_SITE.fullmatch(words(name))
        if is_certain and len(sites) <= max(1, len(frame) / 10):
            return name
    return None


def _tells_apart(stamps: np.ndarray, names: pd.Series, most: int) -> bool:
    if names.nunique() * 2 > len(stamps):
        return False
    pairs = np.sort(_paired(stamps, names))
    return bool((pairs[1:] == pairs[:-1]).sum() <= most)


def _paired(numbers: np.ndarray, names: pd.Series) -> np.ndarray:
    codes = names.cat.codes.to_numpy() if _is_category(names) else pd.factorize(names)[0]
    return np.asarray(numbers * (int(codes.max()) + 2) + codes + 1)


def series_numbers(frame: pd.DataFrame, keys: list[str]) -> np.ndarray:
    """A number for each combination of the `keys` columns."""
    numbers = np.zeros(len(frame), dtype="int64")
    for key in keys:
        numbers = _paired(numbers, frame[key])
    return numbers


def widen(
    frame: pd.DataFrame, variable: str, value: str, site: str | None, facts: Facts, notes: Notes
) -> pd.DataFrame:
    """One column per variable. A repeated stamp keeps a row for each of its values."""
    frame = frame[frame[variable].notna()]
    keys = [frame.index, *([frame[site]] if site else [])]
    repeat = frame.groupby([*keys, frame[variable]], observed=True).cumcount()
    rows = frame.groupby([*keys, repeat], observed=True, sort=False).ngroup().to_numpy()
    codes, variables = pd.factorize(frame[variable])
    check_shape(int(rows.max()) + 1, len(variables))
    cells = np.full((rows.max() + 1, len(variables)), np.nan)
    cells[rows, codes] = frame[value]
    kept = [name for name in (site, *(coordinate_columns(frame) or ())) if name]
    firsts = frame[kept].iloc[np.unique(rows, return_index=True)[1]]
    names = unique_names([*kept, *variables])[len(kept) :]
    if shared_unit := facts.units.get(value) or guess_unit(value):
        facts.units |= dict.fromkeys(names, shared_unit)
    unit_column = next((n for n in frame if words(n) in ("unit", "units", "einheit")), None)
    if unit_column:
        for name, units in zip(names, frame[unit_column].groupby(codes).unique(), strict=True):
            stated = {canonical_unit(str(unit)) for unit in units} - {None}
            if len(stated) > 1:
                raise ReadQuestion(
                    f"{quoted(name)} is given in several units. Convert them to one, then set "
                    f"{control('unit')} if need be.",
                    "unit",
                )
            facts.units |= {name: str(stated.pop())} if stated else {}
    notes.log.append(f"Each name in {quoted(variable)} became a column of its own.")
    if lost := [n for n in frame if n not in (*kept, variable, value, unit_column)]:
        notes.log.append(f"That left out {', '.join(map(quoted, lost))}.")
    return pd.concat([firsts, pd.DataFrame(cells, firsts.index, names)], axis=1)


def coordinate_columns(frame: pd.DataFrame) -> tuple[str, str] | None:
    numeric = [name for name in frame if not _is_category(frame[name])]
    north, east = (
        next(
            (name for name in numeric if re.fullmatch(rf"({keys})( deg\w*| [xy])?", words(name))),
            None,
        )
        for keys in ("latitude|lat", "longitude|lon|long|lng")
    )
    return (north, east) if north and east else None


def site_places(frame: pd.DataFrame, site_column: str | None) -> dict[str, Site]:
    """Where each site is, by its latitude and longitude columns; one site goes by ""."""
    if (place := coordinate_columns(frame)) is None:
        return {}
    groups = frame[site_column] if site_column else np.zeros(len(frame), dtype="int8")
    grouped = frame[list(place)].groupby(groups, observed=True)
    lows, highs = grouped.min(), grouped.max()
    still = ((highs - lows) < 0.1).all(axis=1)
    places = {
        str(name) if site_column else "": site_at(round(float(north), 6), round(float(east), 6))
        for name, north, east in ((lows + highs) / 2)[still].itertuples()
    }
    return {name: site for name, site in places.items() if site}


def _is_category(values: pd.Series) -> bool:
    return isinstance(values.dtype, pd.CategoricalDtype)
