"""The scores in plain sentences."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from ..headline import SHARE, Figure
from ..wording import capitalised, joined
from .models import MODELS
from .own import findings as own_findings
from .significance import FEWEST_TO_RANK
from .wording import describe_horizon, named, percent

_FEWEST_FOR_A_FIGURE = 30
_MOST_FINDINGS = 5
_CLEARLY_WORSE = 1.05


def findings(
    curves: pd.DataFrame,
    winners: pd.DataFrame,
    own: Mapping[str, pd.DataFrame],
    solar: bool,
    sites: int,
) -> list[str]:
    """`curves` are the scores, or their mean over sites, and `winners` the best of them.

    `own` are the tables on the user's forecasts.
    """
    errors = curves.pivot(index="horizon_hours", columns="model", values="nrmse").dropna(axis=1)
    references = errors[[name for name in errors if name in MODELS]]
    can_rank = curves["n"].min() >= FEWEST_TO_RANK * sites
    sentences = [
        *own_findings.sentences(own, errors if can_rank else None, solar),
        _growth(references.min(axis=1), solar, sites),
    ]
    if can_rank:
        sentences += [_winner(winners), _gain_over_operators(winners), _crossing(errors)]
    else:
        sentences.append(f"Ranking the models takes {FEWEST_TO_RANK} targets a site.")
    return [sentence for sentence in sentences if sentence][:_MOST_FINDINGS]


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
        clear = int(winners["leads_runner_up"][won].sum())
        if won.sum() == 1:
            sentence += ", with a clear lead" if clear else ", but no clear lead"
        else:
            count = "none" if not clear else "all" if clear == won.sum() else clear
            sentence += f", with a clear lead at {count} of them"
    others = [
        f"{named(name)} wins at {joined([describe_horizon(h) for h in part['horizon_hours']])}"
        for name, part in winners[~won].groupby("model", sort=False)
    ]
    return "; ".join([sentence, *others[:2]]) + "."


def _gain_over_operators(winners: pd.DataFrame) -> str:
    """Of the gains that are beyond chance, the largest. Several sites have no joint test."""
    if "leads_operator" not in winners:
        return ""
    compared = winners[winners["leads_operator"] & winners["model"].isin(MODELS)]
    gain = 1 - compared["nrmse"] / compared["operator_nrmse"]
    if not (gain > 0).any():
        return ""
    top = compared.loc[gain.idxmax()]
    return (
        f"Fitting a model pays at {describe_horizon(top['horizon_hours'])} ahead, where "
        f"{named(top['model'])} has {percent(gain.max())} less error than the best simple "
        f"reference, {named(top['best_operator'])}."
    )


def _crossing(errors: pd.DataFrame) -> str:
    if not {"persistence", "cyclic_persistence"} <= set(errors):
        return ""
    excess = errors["persistence"] / errors["cyclic_persistence"].clip(lower=1e-12)
    if not (worse := excess > _CLEARLY_WORSE).any():
        return ""
    hours = worse.idxmax()
    return (
        f"At {describe_horizon(hours)} ahead, repeating the last cycle erred by "
        f"{percent(errors['cyclic_persistence'][hours])} and repeating the latest value by "
        f"{percent(errors['persistence'][hours])}."
    )


def figures(curves: pd.DataFrame, own: Mapping[str, pd.DataFrame]) -> list[Figure]:
    """The user's best forecast, and the best model at the first, middle and last horizon."""
    yours = own_findings.figures(own, _FEWEST_FOR_A_FIGURE)
    if curves["n"].min() < _FEWEST_FOR_A_FIGURE:
        return yours
    errors = curves[curves["model"].isin(MODELS)].groupby("horizon_hours")["nrmse"].min()
    places = {len(errors) // 2: "nrmse_middle"} if len(yours) < 2 else {}
    places |= {len(errors) - 1: "nrmse_last"} | {0: "nrmse_first"}
    label = "Best model," if yours else "Error"
    return yours + [
        Figure(name, f"{label} {describe_horizon(errors.index[at])} ahead", errors.iloc[at], SHARE)
        for at, name in sorted(places.items())
    ]
