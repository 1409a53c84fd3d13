"""How settings are laid out on a page. A name means the same in every analysis that has it."""

from __future__ import annotations

from collections.abc import Iterable

from core.settings import Option

_GROUPS = {
    "Data": "column columns site source capacity observed forecast direction output true_speed "
    "exclusions clear_sky computed_clear_sky find_forecasts find_known_ahead holidays step_s "
    "average_minutes daylight hours clock period_hours min_coverage min_year_coverage drop_suspect "
    "tilt azimuth fill_gaps_s remove_outliers",
    "Weather": "pressure temperature humidity wind_speed wind_direction rain feature "
    "negative_feature",
    "Cloud forecasts": "cloud_forecast issue_time forecast_file issue_deadline longest_gap",
    "Regimes": "window_h window labeller states threshold ewma_alpha ewma_threshold classifier",
    "Hub and air": "power_curve turbines profile surface roughness shear_exponent air_density",
    "Censoring": "lower_limit upper_limit always_empirical censored_mass right_tail_speed "
    "range_label min_confidence",
    "Losses": "wake_loss_pct availability_loss_pct electrical_loss_pct other_loss_pct",
    "Uncertainty": "level quantiles block_days resamples permutations correction "
    "measurement_uncertainty_pct shear_uncertainty_pct curve_uncertainty_pct loss_uncertainty_pct",
    "The signal": "period amplitude length shortest_period longest_period longest_window",
    "The goal": "target_measure fluctuation window_s interval_s fall_limit rule tolerance",
    "The plant": "units hold_s startup_s min_on_s min_off_s plant_mw cloud_speed_ms",
    "The battery": "curtailment efficiency max_c_rate",
    "Prices": "price_per_kw price_per_kwh price_per_mwh life_years currency",
    "Warnings": "down_lead_s up_lead_s safety_margin rule_window_s ewma_base_weight "
    "ewma_adaptation ewma_margin trees",
    "Plans to search": "standby_min standby_max base_min base_max threshold_min threshold_max "
    "threshold_step max_withheld population generations",
    "Scoring": "test_from fit_share backtest_months reliability_weights half_life_h objectives "
    "shortfall_penalty choice_weights accuracy_weight threshold_penalty overall_weights "
    "add_references horizon_h label_at mixed_terms",
}
_GROUP_OF = {name: group for group, names in _GROUPS.items() for name in names.split()}
_OTHER = "Method"

SHARES = frozenset(
    [
        "min_coverage",
        "min_year_coverage",
        "level",
        "fit_share",
        "tolerance",
        "target",
        "ramp_limit",
        "fall_limit",
        "efficiency",
        "max_withheld",
        "standby_min",
        "standby_max",
        "down_threshold",
        "up_threshold",
        "min_confidence",
    ]
)
"""Shares from 0 to 1, which are typed as per cent."""


def grouped(options: Iterable[Option]) -> dict[str, list[Option]]:
    found: dict[str, list[Option]] = {title: [] for title in (*_GROUPS, _OTHER)}
    for each in options:
        found[_GROUP_OF.get(each.name, _OTHER)].append(each)
    return {title: members for title, members in found.items() if members}
