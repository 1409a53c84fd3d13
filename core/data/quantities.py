"""What a column measures, judged from its name and unit."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from .unit_names import canonical_unit, suffix_unit, unit_in_header
from .units import fits, standard_unit

__all__ = [
    "QUANTITIES",
    "Quantity",
    "guess_quantity",
    "guess_unit",
    "is_forecast",
    "rank_columns",
    "words",
]


@dataclass(frozen=True)
class Quantity:
    """Something analyses ask for: its name in a sentence, and the unit they get it in."""

    title: str
    standard_unit: str


_TITLES = {
    "ghi": "global horizontal irradiance",
    "clear_sky": "clear-sky irradiance",
    "zenith": "the solar zenith angle",
    "wind_speed": "wind speed",
    "wind_direction": "wind direction",
    "pressure": "air pressure",
    "temperature": "air temperature",
    "humidity": "relative humidity",
    "rain": "rain",
    "cloud": "cloud cover",
    "power": "power",
}
QUANTITIES = {key: Quantity(title, standard_unit(key)) for key, title in _TITLES.items()}


def _any(alternatives: str) -> re.Pattern[str]:
    """Matches whole words in what `words` returns."""
    return re.compile(rf"\b(?:{alternatives})\b")


_NO_QUANTITY = _any(
    r"flags?|qc|qn|qf|quality|qualitaet\w*|status|source|uncert\w*|code|type|label|id|count|"
    r"std\w*|sd|stddev|sigma|standard deviation|standardabw\w*|variance|prob|probability|"
    r"lat|latitude|lon|longitude|error|ratio|index|price|preis\w*|duration|dauer|record"
)
_OTHER_LIGHT = (
    r"dni|dhi|bni|bhi|dif\w*|direct\w*|direkt\w*|dir|beam|etrn?|toa|extra\w*|poa|gti|gii|tilt\w*|"
    r"plane|inclin\w*|module?|\w*illum\w*|lum|uv\w*|par|lw\w*|long ?wave|infrared|ir|thermal|"
    r"net\w*|up\w*|uw|out|outgoing|reflect\w*|albedo|terrestrial|normal|gb|gd|kt|temp\w*|rear"
)
# Quantity: words that name it, and words that make it something else. The first match counts.
_RULES = {
    "zenith": (r"zenith?\w*|sza|zen", r"lum\w*|cos"),
    "clear_sky": (r"clear|clearsky|clrsky|clr|cs ghi|ghi cs|ghics|csghi|mcclear", _OTHER_LIGHT),
    "ghi": (
        r"ghi|global\w*|glob|glo|g h|irradian\w*|irradiation|irr|irrad|insolation|radiation|"
        r"radiacion|radiacao|radiazione|"
        r"\w*strahlung|\w*straling|rayonnement|pyrano\w*|solar ?rad\w*|sol rad|srad|slr|ssrd|"
        r"swd|swdown|swgdn|sw in|sw dwn|short ?wave|dw solar|gs 10|fg lberg|fg strahl",
        _OTHER_LIGHT + r"|clear\w*|clrsky",
    ),
    "wind_direction": (
        r"direction|dir|wdir|wd|winddir\w*|\w*richtung|\w*richting|drct|dd 10|wa avg|"
        r"wind from|vane|direccion|direcao|direzione|vindri?[ke]tning|vindretning",
        r"nacelle position|yaw|wave|current|relative|rad\w*|sw|irr\w*",
    ),
    "wind_speed": (
        r"speed|spd|wspd|ws|windspeed|windspd|wnd ?spd|wind ?vel\w*|velocity|\w*geschwindigkeit|"
        r"\w*snelheid|vitesse|gusts?|gst|\w*boe|\w*boeen|windstoot|rafales?|ff|ff 10|sknt|"
        r"velocidade?|velocita|vindhastighe[dt]|anemo\w*|"
        r"v wind|vwind|^wind$|^wind \d+ m$|^vent$",
        r"rotor|gen|generator|shaft|gear\w*|fan|pump|current|vertical|component|drive|^[uvw] ",
    ),
    "pressure": (
        r"pressure|press?|baro\w*|\w*druck|\w*druk|pression|slp|mslp?|qnh|qff|qfe|bp|"
        r"presion|pressao|pressione|lufttryc?k|^sp$|^ps$|^p \d+ m$|pp 10|pmer",
        r"vapou?r|dampf\w*|oil|hydraul\w*|gear\w*|brake|tendency|change|diff\w*|pump",
    ),
    "humidity": (
        r"humid\w*|rh|rhum|relhum|hum|\w*feuchte|\w*feuchtigkeit|\w*vochtigheid|rf tu|rf 10|"
        r"humedad|umidade|umidita",
        r"specific|absolute?|soil",
    ),
    "temperature": (
        r"\w*temp|\w*temperat\w*|tmp|tair|tamb|t air|t amb|ta|atmp|dry ?bulb|^t \d+ m|tt tu|"
        r"tt 10|ot avg|tmp[cf]",
        r"dew\w*|wet|module?|panel|cell|pv|water|sea|soil|ground|boden\w*|bearing|gear\w*|oil|"
        r"gen|generator|rotor|stator|motor|inverter|transformer|converter|cabinet|box|hub|case|"
        r"dome|logger|internal|battery|apparent|\w*punkt\w*|\w*punts\w*|rosee|^p temp",
    ),
    "rain": (
        r"rain\w*|precip\w*|prcp|prec|prectot\w*|niederschlag\w*|regen|neerslag|pluie|rws 10|^tp$",
        r"precipitable|water|days?|hours|ind",
    ),
    "cloud": (
        r"cloud\w*|clouds|sky ?cover|tot ?cld|opq ?cld|cld|tcc|oktas?|bewoelkung|bedeckung\w*|"
        r"bewolking|nebulosite|nuage\w*|^v n$",
        r"base|height|ceiling|optical|depth|top|opacity",
    ),
    "power": (
        r"power|pwr|load|demand|generation|production|output|energy|consumption|yield|pac|p ac|"
        r"p avg|pv|\w*leistung|\w*erzeugung|\w*verbrauch|\w*einspeisung|netzlast|ertrag|energie|"
        r"photovoltaik|vermogen|verbruik|opwek\w*|puissance|consommation|eolien\w*|solaire|"
        r"onshore|offshore|potencia|potenza|generacion|geracao|patv",
        r"reactive|blind\w*|apparent|schein\w*|factor|density|curve",
    ),
}
_PATTERNS = {key: (_any(named), _any(barred)) for key, (named, barred) in _RULES.items()}
# A unit that only one quantity has speaks for a column whose name says nothing.
_BY_UNIT = ("power", "wind_speed", "ghi", "pressure")
_FORECAST = _any(
    r"\w*forecast\w*|fcst|fc|fx nwp|nwp|predicted|prediction|pred|day ?ahead|intraday|"
    r"\w*prognos\w*|\w*vorhersage|\w*verwachting|voorspel\w*|prevision\w*"
)
_EXTREME = _any(r"max\w*|min|minimum|gusts?|gst|peak|\w*boe|\w*boeen|windstoot|rafales?|fx")
_PART = _any(
    r"turbine|wtg|wt|wec|inverter|inv|string|unit|phase|low|mid|high|opq|opaque|dc|"
    r"setpoint|potential|theoretical|available|lost|capacity|rated|true|t 10 n"
)
_WHOLE = _any(r"total|sum|farm|plant|park|gesamt|ghi|fh|air|ambient|active")
_RENEWABLE = _any(r"power|wind\w*|solar\w*|pv|photovoltaik|eolien\w*")


@lru_cache(maxsize=4096)
def words(name: str) -> str:
    """A name as plain lower-case words: "Spd80mN_Avg" gives "spd 80 m n avg"."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", name[:200]).lower()
    for letter, spelt in (("ä", "ae"), ("ö", "oe"), ("ü", "ue"), ("ß", "ss")):
        name = name.replace(letter, spelt)
    name = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[a-z]+|\d+", name))


def guess_unit(name: str) -> str | None:
    """The unit that a column's name states."""
    if stated := unit_in_header(name):
        return stated
    suffix = suffix_unit(name)
    if suffix is None:
        # As in "Wind Speed, mph (serial 123)".
        bare = re.sub(r" \([^()]*\)$", "", name)
        return guess_unit(bare) if bare != name and name.count("(") < 4 else None
    named = _named_quantities(name)
    if any(fits(suffix, quantity) for quantity in named):
        return suffix
    # A last letter may be a phase or a compass point, and "ms" may be milliseconds.
    last = words(name).rpartition(" ")[2]
    if len(last) == 1 or last in ("ms", "pa", "mb", "kt", "kn", "rad"):
        windy = suffix in ("m/s", "knots") and "wind" in words(name)
        return suffix if windy or suffix == "W/m²" or (suffix == "W" and not named) else None
    return suffix


def guess_quantity(name: str, unit: str | None = None) -> str | None:
    """The key in `QUANTITIES` that a column seems to hold."""
    plain = _without_unit(name)
    if _NO_QUANTITY.search(plain):
        return None
    unit = canonical_unit(unit or "") or guess_unit(name)
    named = _named_quantities(name)
    if unit is None:
        return next(iter(named), None)
    if fitting := [quantity for quantity in named if fits(unit, quantity)]:
        return fitting[0]
    for quantity in _BY_UNIT:
        if fits(unit, quantity) and not _PATTERNS[quantity][1].search(plain):
            return quantity
    if unit == "okta":
        return "cloud"
    if unit == "%" and "power" in named:
        return "power"
    if re.fullmatch(r"t( \d+| avg| mean)?", plain) and fits(unit, "temperature"):
        return "temperature"
    return None


def is_forecast(name: str) -> bool:
    """Whether a column's name says that it holds a forecast."""
    # The radar layout's pred_wind_speed is the radar's estimate of the present.
    return bool(_FORECAST.search(words(name).replace("pred wind speed", "")))


def rank_columns(names: list[str], quantity: str) -> list[str]:
    """Columns of one quantity, the plain measurement first; otherwise in the file's order."""

    def rank(name: str) -> tuple[bool, ...]:
        plain = _without_unit(name)
        return (
            is_forecast(name),
            bool(_EXTREME.search(re.sub(r"\d+ min", "", plain))),
            bool(_PART.search(plain)),
            quantity == "power" and not _RENEWABLE.search(plain) and not _WHOLE.search(plain),
            quantity != "power" and quantity not in _named_quantities(name),
        )

    return sorted(names, key=rank)


def _without_unit(name: str) -> str:
    def unless_unit(match: re.Match[str]) -> str:
        return " " if match[1] != "h" and canonical_unit(match[1]) else match[0]

    name = re.sub(r" \(\d\d?\)$", "", name[:200])  # The number of a repeated name.
    return words(re.sub(r"[(\[]([^()\[\]]*)[)\]]", unless_unit, name))


def _named_quantities(name: str) -> list[str]:
    plain = _without_unit(name)
    return [
        quantity
        for quantity, (named, barred) in _PATTERNS.items()
        if named.search(plain) and not barred.search(plain)
    ]
