"""The scores in plain sentences."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from ..headline import SHARE, Figure
from ..wording import capitalised, joined
from .significance import LEVEL
from .wording import describe_horizon, named, percent


def findings(
    curves: pd.DataFrame, winners: pd.DataFrame, own: Sequence[str], solar: bool, sites: int
) -> list[str]:
    """`curves` are the scores, or their mean over sites, and `winners` the best of them."""
    errors = curves.pivot(index="horizon_hours", columns="model", values="nrmse").dropna(axis=1)
    yours = [name for name in own if name in errors]
    references = errors.drop(columns=yours)
    sentences = [
        _own_forecast(errors, yours) if yours else "",
        _growth(references.min(axis=1), solar, sites),
        _winner(winners),
        _gain_over_operators(winners, own),
        _crossing(errors),
    ]
    return [sentence for sentence in sentences if sentence]


def _growth(best: pd.Series, solar: bool, sites: int) -> str:
    base = "the daylight mean" if solar else "the mean"
    where = f"Averaged over {sites} sites, the" if sites > 1 else "The"
    start = (
        f"{where} best model's error (RMSE) is {percent(best.iloc[0])} of {base} at "
        f"{describe_horizon(best.index[0])} ahead"
    )
    later = best.iloc[sorted({len(best) // 2, len(best) - 1} - {0})]
    parts = [f"{percent(error)} at {describe_horizon(hours)}" for hours, error in later.items()]
    return f"{joined([start, *parts])}."


def _winner(winners: pd.DataFrame) -> str:
    if winners["runner_up"].isna().all():
        return f"Only {named(winners['model'].iloc[0])} was scored, so there is no ranking."
    leader = winners["model"].value_counts().index[0]
    won = winners["model"] == leader
    if len(winners) == 1:
        extent = f"at {describe_horizon(winners['horizon_hours'].iloc[0])} ahead"
    else:
        extent = f"at {'all' if won.all() else f'{won.sum()} of the'} {len(winners)} horizons"
    name = named(leader)
    sentence = f"{capitalised(name)} has the lowest error {extent}"
    if "p_value" in winners and winners["p_value"][won].notna().any():
        clear = int((winners["p_value"][won] < LEVEL).sum())
        if won.sum() == 1:
            sentence += f", by {'more' if clear else 'no more'} than chance"
        else:
            count = "none" if not clear else "all" if clear == won.sum() else clear
            sentence += f", with a lead beyond chance at {count} of them"
    others = [
        f"{named(name)} wins at {joined([describe_horizon(h) for h in part['horizon_hours']])}"
        for name, part in winners[~won].groupby("model", sort=False)
    ]
    return "; ".join([sentence, *others[:2]]) + "."


def _gain_over_operators(winners: pd.DataFrame, own: Sequence[str]) -> str:
    compared = winners[(winners["operator_nrmse"] > 0) & ~winners["model"].isin(own)]
    gain = 1 - compared["nrmse"] / compared["operator_nrmse"]
    if not (gain > 0).any():
        return ""
    top = compared.loc[gain.idxmax()]
    return (
        f"Fitting a model pays most at {describe_horizon(top['horizon_hours'])} ahead, where "
        f"{named(top['model'])} has {percent(gain.max())} less error than the best simple "
        f"reference, {named(top['best_operator'])}."
    )


def _crossing(errors: pd.DataFrame) -> str:
    if not {"persistence", "cyclic_persistence"} <= set(errors):
        return ""
    worse = errors["persistence"] > errors["cyclic_persistence"] * 1.001
    if not worse.any():
        return "Repeating the latest value is never worse here than repeating the last cycle."
    return (
        f"By {describe_horizon(worse.idxmax())} ahead, repeating the last cycle beats repeating "
        "the latest value."
    )


def _own_forecast(errors: pd.DataFrame, yours: list[str]) -> str:
    name = errors[yours].mean().idxmin()
    best = errors.drop(columns=yours).min(axis=1)
    beats = errors[name] < best
    subject = "Your forecast" if len(yours) == 1 else f"The best of your {len(yours)} forecasts,"
    start = f"{subject} {name!r} has an error (RMSE) of {percent(errors[name].mean())} of the mean"
    if not beats.any():
        return (
            f"{start}, more than the best model here even at {describe_horizon(best.index[-1])} "
            f"ahead ({percent(best.iloc[-1])})."
        )
    if beats.all():
        return f"{start}, less than every model here at every horizon."
    where = joined([describe_horizon(hours) for hours in best.index[beats]])
    if beats.is_monotonic_increasing:
        where = f"{describe_horizon(beats.idxmax())} or more"
    return f"{start}. It beats every model here that forecasts {where} ahead."


def figures(curves: pd.DataFrame, own: Sequence[str]) -> list[Figure]:
    """The best model's error at the first, the middle and the last horizon."""
    errors = curves[~curves["model"].isin(own)].groupby("horizon_hours")["nrmse"].min()
    places = {0: "nrmse_first", len(errors) // 2: "nrmse_middle", len(errors) - 1: "nrmse_last"}
    return [
        Figure(name, f"Error {describe_horizon(errors.index[at])} ahead", errors.iloc[at], SHARE)
        for at, name in sorted((places | {0: "nrmse_first"}).items())
    ]
