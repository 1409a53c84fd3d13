"""The settings of the wind analyses."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..settings import BaseSettings, option
from .heights import ROUGHNESS_M
from .mast.exclusions import parse_exclusions
from .turbines import TURBINES, Turbine, parse_power_curve, reference_turbine

_SURFACES = {name: f"{name.replace('_', ' ')} ({z0:g} m)" for name, z0 in ROUGHNESS_M.items()}


@dataclass(frozen=True)
class PowerSettings(BaseSettings):
    """How speeds become power. The resource tables and the outlook share these."""

    column: tuple[str, ...] = option(
        (),
        "Wind speed",
        "The column of wind speed. Several heights are one mast; other columns are sites.",
        kind="column",
        quantity="wind_speed",
    )
    turbine: str = option(
        "nrel_5mw",
        "Turbine",
        "A bundled reference turbine. The command also takes the path of a power curve.",
        choices=TURBINES,
        or_file="power_curve",
        advanced=False,
    )
    height: float | None = option(
        None,
        "Measured at (m)",
        "The height of the measurement. If empty, it comes from a height_m column or the speed "
        "column's name; failing that, speeds are not moved to the hub, with a warning.",
        minimum=0.5,
        maximum=500,
        advanced=False,
    )
    hub_height: float | None = option(
        None,
        "Hub height (m)",
        "The height at which power is computed. If empty, the turbine's own.",
        minimum=0.5,
        maximum=500,
        advanced=False,
    )
    power_curve: str | None = option(
        None,
        "Own power curve",
        "CSV of wind speed (m/s) and power (kW), or a .wtg or .pow file. It replaces the bundled "
        "turbine.",
        kind="file",
    )
    lower_limit: float | None = option(
        None,
        "Lower limit (m/s)",
        "Slower wind is only known to be below this. If empty, 5.7 for data with range labels "
        "(a radar) and otherwise 0.5, an anemometer's calm threshold.",
        minimum=0,
        maximum=60,
    )
    upper_limit: float | None = option(
        None,
        "Upper limit (m/s)",
        "Faster wind is only known to be above this. If empty, 17.8 for data with range labels "
        "and otherwise none.",
        minimum=1,
        maximum=1000,
    )
    profile: str = option(
        "auto",
        "Wind profile",
        "How speed grows with height. By default: by a given shear exponent or surface, else as "
        "measured between heights, else by the log law.",
        choices={"auto": "from the data", "log": "log law", "power": "power law"},
    )
    surface: str | None = option(
        None,
        "Surface",
        "Sets the log law's roughness length. If empty, a roughness_m column, or else "
        "grassland, or the sea for buoy and radar data.",
        choices=_SURFACES,
    )
    roughness: float | None = option(
        None,
        "Roughness length (m)",
        "Your own value for the log law, in place of the surface's.",
        minimum=0.00001,
        maximum=5,
    )
    shear_exponent: float | None = option(
        None,
        "Shear exponent",
        "The power law's exponent: about 0.11 at sea and 0.14 over open land. If empty, "
        "the measured one, or else 0.14.",
        minimum=0,
        maximum=1,
    )
    air_density: float | None = option(
        None,
        "Air density (kg/m³)",
        "Scales power density, and shifts the turbine's curve along the speed axis. If empty, "
        "from pressure and temperature, else from the elevation, else 1.225.",
        minimum=0.5,
        maximum=1.6,
    )
    always_empirical: bool = option(
        False,
        "Always use the readings themselves",
        "Take power from the readings even where a Weibull curve is reliable. That suits winds "
        "that no such curve describes, such as a mix of calms and a steady trade wind.",
    )
    censored_mass: str = option(
        "tails",
        "Censored readings",
        "Where the empirical estimate puts them. At the limits is plain Kaplan-Meier, which "
        "credits every calm with the lower limit.",
        choices={"tails": "along the fitted tails", "limits": "at the limits"},
    )
    right_tail_speed: float | None = option(
        None,
        "Stand-in for high winds (m/s)",
        "The speed that plain Kaplan-Meier gives to readings above the upper limit. If empty, the "
        "limit itself.",
        minimum=1,
        maximum=100,
    )
    range_label: str | None = option(
        None,
        "Range label",
        "A column that says whether each reading is below, in or above the instrument's range.",
        kind="text_column",
    )
    min_confidence: float = option(
        0.5,
        "Confident probability",
        "A range class at least this probable takes the reading's whole weight. Otherwise the "
        "columns prob_range_below, prob_range_in and prob_range_above share it.",
        minimum=0,
        maximum=1,
    )
    min_coverage: float = option(
        0.5,
        "Least coverage of a season or month",
        "A period with readings for less than this share of its time is marked thin. The outlook "
        "treats such a month as a gap.",
        minimum=0,
        maximum=1,
    )

    exclusions: str | None = option(
        None,
        "Exclusion log",
        "CSV of sensor, start, stop and reason. A sensor stands for every column with it in its "
        "name, and All for all. Those readings are left out.",
        kind="file",
    )

    def _validate(self) -> None:
        if self.exclusions is not None:
            parse_exclusions(self.exclusions)
        lower, upper = self.lower_limit, self.upper_limit
        if lower is not None and upper is not None and lower >= upper:
            raise InputError(
                f"The lower limit of {lower:g} m/s (--lower-limit) must be below the upper limit "
                f"of {upper:g} m/s (--upper-limit)."
            )
        if self.right_tail_speed and upper and self.right_tail_speed < upper:
            raise InputError(
                f"The stand-in for high winds (--right-tail-speed) is {self.right_tail_speed:g} "
                f"m/s, but must be at least the upper limit, {upper:g} m/s."
            )
        if self.power_curve is not None:
            parse_power_curve(self.power_curve)

    def chosen_turbine(self) -> Turbine:
        """The user's own curve if there is one, else the bundled turbine."""
        if self.power_curve is not None:
            return parse_power_curve(self.power_curve)
        return reference_turbine(self.turbine)


@dataclass(frozen=True)
class Settings(PowerSettings):
    """Settings of the seasonal wind resource."""

    direction: str | None = option(
        None,
        "Wind direction",
        "The column for the wind rose. If there are several, each height takes the nearest "
        "sound one.",
        kind="column",
        quantity="wind_direction",
    )
    true_speed: str | None = option(
        None,
        "Uncensored speed",
        "A column with the true speed behind labelled readings, to check the estimates against.",
        kind="column",
        quantity="wind_speed",
    )
    min_year_coverage: float = option(
        0.8,
        "Least coverage of a trend year",
        "Years with readings for less than this share of their time are left out of the trend, "
        "because a missing season would bias it.",
        minimum=0,
        maximum=1,
    )
    level: float = option(
        0.95,
        "Confidence level",
        "For the intervals of trends, means and power.",
        minimum=0.5,
        maximum=0.99,
    )
    block_days: int = option(
        7,
        "Bootstrap block (days)",
        "Days are resampled in runs of this length, which should outlast a spell of weather.",
        minimum=1,
        maximum=30,
    )
    resamples: int = option(
        400, "Bootstrap resamples", "More give steadier intervals.", minimum=50, maximum=2000
    )
    seed: int = option(0, "Seed", "Fixes the bootstrap's draws.", minimum=0, maximum=2**32 - 1)
    output: str | None = option(
        None,
        "Turbine output",
        "A column of real power beside the speed, for what it made and its measured curve.",
        kind="column",
        quantity="power",
    )
