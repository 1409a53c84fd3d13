"""Recognising a unit in a header, however it is spelled."""

from __future__ import annotations

import re
import unicodedata

__all__ = ["canonical_unit", "split_scale", "suffix_unit", "unit_in_header", "unit_in_words"]

_SPELLINGS = {
    "m/s": "m/s ms-1 mps m/sec metres/second meters/second meter/second metre/second m/sek "
    "meters/sec m/seg m/sn meter/sekund м/с м/сек 米/秒",
    "km/h": "km/h kmh kph kmph km/hr kmh-1 km/u km/t km/godz km/sa км/ч 公里/小时 "
    "kilometers/hour kilometres/hour",
    "knots": "knots knot kn kt kts knoten knopen noeuds nudos nodi knop",
    "mph": "mph mi/h mp/h miles/hour mile/hour miles/hr",
    "ft/s": "ft/s fps feet/second",
    "°C": "°c c degc degreec degreesc celsius celcius degreecelsius degreescelsius gradc "
    "gradcelsius gradencelsius oc °с ºc",
    "K": "k kelvin degk °k",
    "°F": "°f f degf degreef degreesf fahrenheit degreesfahrenheit",
    "hPa": "hpa mbar mb millibar millibars mbars hectopascal гпа 百帕",
    "Pa": "pa pascal",
    "kPa": "kpa",
    "bar": "bar",
    "atm": "atm",
    "inHg": "inhg",
    "mmHg": "mmhg torr ммртст",
    "W/m²": "w/m2 wm-2 wm2 watt/m2 watts/m2 w/qm w/sqm watts/meter2 w/m² вт/м2 "
    "watts/squaremeter watts/squaremetre watt/squaremeter 瓦/平方米 w/mq",
    "kW/m²": "kw/m2 kwm-2 kwm2",
    "Wh/m²": "wh/m2 whm-2 whm2 w-hr/m2",
    "Wh/m²/day": "wh/m2/day wh/m2/d",
    "kWh/m²": "kwh/m2 kwhm-2 kwhm2 kw-hr/m2",
    "kWh/m²/day": "kwh/m2/day kw-hr/m2/day kwh/m2/d kwh/m2/dia",
    "J/cm²": "j/cm2 jcm-2 jcm2",
    "J/m²": "j/m2 jm-2 jm2",
    "kJ/m²": "kj/m2 kjm-2 kjm2",
    "MJ/m²": "mj/m2 mjm-2 mjm2 мдж/м2",
    "MJ/m²/h": "mj/hr mj/m2/hr mj/m2/h",
    "MJ/m²/day": "mj/m2/day mj/m2/d mjm-2d-1",
    "J/m²/h": "j/m2/h",
    "J/m²/day": "j/m2/day",
    "langley": "ly langley langleys cal/cm2",
    "langley/day": "ly/day langley/day langleys/day",
    "W": "w watt watts вт wac",
    "kW": "kw kilowatt kilowatts квт 千瓦 kwac",
    "MW": "mw megawatt megawatts мвт 兆瓦 mwmed",
    "GW": "gw",
    "Wh": "wh watthours втч",
    "kWh": "kwh kilowatthours квтч 千瓦时",
    "MWh": "mwh megawatthours мвтч",
    "GWh": "gwh",
    "°": "° deg degs degree degrees degt °t grad graden degres decimaldegrees degfromn °n "
    "degreetrue 度 град",
    "10°": "10° 10sdeg",
    "rad": "rad radians",
    "%": "% pct percent percents prozent procent procenten %rh perc",
    "fraction": "fraction frac 0-1",
    "okta": "okta oktas octa octas octants eighths achtel achtsten 1/8",
    "tenths": "tenths zehntel 1/10 10分比",
    "mm": "mm millimeter millimeters millimetres l/m2 kg/m2 мм",
    "mm/h": "mm/h mm/hr mm/hour mmh mmh-1",
    "mm/day": "mm/day mm/d",
    "m/h": "m/h",
    "m/day": "m/day",
    "cm": "cm",
    "inch": "inch inches in",
    "m": "m metres meters",
    # These measure none of the quantities; knowing them keeps a column from being taken for one.
    "V": "v volt volts",
    "A": "a amp amps",
    "Hz": "hz",
    "rpm": "rpm u/min 1/min",
    "kvar": "kvar",
    "Mvar": "mvar",
    "kvarh": "kvarh",
    "kVA": "kva",
    "lx": "lx lux",
    "s": "s sec seconds",
    "min": "minutes",
    "h": "h hr hours",
    "g/kg": "g/kg",
    "g/m³": "g/m3",
    "kg/m³": "kg/m3",
    "cd/m²": "cd/m2",
    "dB": "db",
    "€/MWh": "€/mwh eur/mwh",
    "$/MWh": "$/mwh usd/mwh",
    "£/MWh": "£/mwh gbp/mwh",
}
_CANONICAL = {each: unit for unit, spelt in _SPELLINGS.items() for each in spelt.split()}
_SUFFIXES = {"ms": "m/s", "m s": "m/s", "km h": "km/h", "mm h": "mm/h", "w m2": "W/m²"}
_SUFFIXES |= {"wh m2": "Wh/m²", "kw m2": "kW/m²", "kwh m2": "kWh/m²", "j cm2": "J/cm²"}
_SUFFIXES |= {"j m2": "J/m²", "kj m2": "kJ/m²", "mj m2": "MJ/m²"}
_UNMISTAKABLE = ("m/s", "km/h", "knots", "mph", "ft/s", "W/m²", "Wh/m²", "kWh/m²", "MJ/m²")
_SCALE = re.compile(r"(0[.,]0*1|1/100?)\s*(\D.*)")
_BRACKETED = re.compile(r"(\s?)[(\[{]([^()\[\]{}]{1,30})[)\]}]")


def canonical_unit(text: str) -> str | None:
    """The usual spelling of a unit, such as "0.1 °C" for "0.1 degrees Celsius"; None if unknown."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).strip(" []()").lower()
    text = re.sub(r"^(in|en) ", "", text).replace("−", "-")
    text = re.sub(r"[ _-](per|pro|par|por)[ _-]", "/", text)
    if scaled := _SCALE.fullmatch(text):
        unit = _CANONICAL.get(re.sub(r"[\s^*·._]", "", scaled[2]))
        scale = {"1/10": "0.1", "1/100": "0.01"}.get(scaled[1], scaled[1].replace(",", "."))
        return unit and f"{scale} {unit}"
    return _CANONICAL.get(re.sub(r"[\s^*·._]", "", text))


def split_scale(unit: str) -> tuple[float, str]:
    """A canonical unit as a factor and a plain unit: "0.1 m/s" gives 0.1 and "m/s"."""
    scaled = _SCALE.fullmatch(unit)
    return (float(scaled[1]), scaled[2]) if scaled and scaled[1][0] == "0" else (1.0, unit)


def unit_in_header(name: str) -> str | None:
    """The unit that a header states in brackets, or at its end in a form that is nothing else."""
    name = name.replace("（", " (").replace("）", ")")
    for space, inside in reversed(_BRACKETED.findall(name)):
        # G(h) and IR(h) are names, not hours.
        if (space or inside not in ("h", "m", "s", "A")) and (unit := canonical_unit(inside)):
            return unit
    ending = re.search(r"[\s_,]((?:0[.,]1 ?)?(?:°\w?|%|[^\W\d_]+/[\w^²]+))$", name)
    return canonical_unit(ending[1]) if ending else None


def suffix_unit(name: str) -> str | None:
    """The unit that the last word of a name may be, as in "power_kw" or "temperature_c"."""
    words = re.sub(r"(?<=[a-z]{2})(?=(?:k|M|G)Wh?$)", " ", name).lower()
    parts = re.split(r"[\s_,./-]+", unicodedata.normalize("NFKC", words).strip())
    last = parts[-1]
    if len(parts) == 1:
        return _CANONICAL[last] if re.fullmatch(r"[kmg]wh?", last) else None
    found = _SUFFIXES.get(" ".join(parts[-2:])) or _SUFFIXES.get(last) or _CANONICAL.get(last)
    if found is None:
        # As in "power_kw_avg".
        found = next((_CANONICAL[p] for p in parts if re.fullmatch(r"[kmg]wh?|hpa|kmh", p)), None)
    return None if last in ("a", "s", "h", "v", "in") else found


def unit_in_words(name: str) -> str | None:
    """A unit that can be nothing else, anywhere in a text: "speed-miles-per-hour", "Mph_Avg"."""
    spaced = re.sub(
        r"(?<=[a-z])(?=(?:Mph|MPH|Kmh|Kph|KPH|Knots|Kts|Mps|Miles|Meters|Per|Hour|Second))",
        " ",
        name[:300],
    )
    parts = re.findall(r"[^\W_]+|/", unicodedata.normalize("NFKC", spaced).lower())
    for length in (4, 3, 2, 1):
        for start in range(len(parts) - length + 1):
            run = parts[start : start + length]
            if parts[max(start - 1, 0) : start] == ["/"] or parts[start + length :][:1] == ["/"]:
                continue
            text = " ".join(run)
            unit = _SUFFIXES.get(text) if length == 2 else None
            unit = unit or _CANONICAL.get(text.replace(" per ", "/").replace(" ", ""))
            if unit in _UNMISTAKABLE and text not in ("kt", "kn", "m ps", "kt s"):
                return unit
    return None
