from dataclasses import replace

import numpy as np
import pytest

from core import InputError
from core.data import Site
from core.sky import synthetic
from tests.sky.skies import HOUR, dataset, eti, read_field, run_command, sample

TYPED = (0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.55, 0.5, 0.45, 0.4, 0.35)


def check_targets(result):
    classes, table = (
        result.tables["classes"],
        result.tables["comparison"].query("method == 'joint'"),
    )
    assert (classes["synthetic_pct"] - classes["observed_pct"]).abs().sum() / 2 <= 5
    assert (classes["independent_pct"] - classes["observed_pct"]).abs().sum() / 2 > 10
    assert (table["over_pct"] < 1).all()
    years = result.tables["synthetic_years"]
    assert len(years) == 36_500
    for measure in ("k_d", "pop_k_d"):
        assert years[measure].mean() == pytest.approx(
            result.details.daily[measure].mean(), rel=0.02
        )
    assert table["synthetic_lag_1"].tolist() == pytest.approx(
        table["observed_lag_1"].tolist(), abs=0.12
    )


def test_joint_years_match_graz():
    result = synthetic.analyse(sample("graz"))
    check_targets(result)
    assert result.tables["synthetic_years"]["k_d"].max() < 1


@pytest.mark.field
def test_joint_years_match_lyngby(field):
    check_targets(synthetic.analyse(read_field(field, "lyngby_ghi_1min")))


def test_typed_means_are_followed():
    settings = synthetic.Settings(monthly_k_d=TYPED, monthly_pop=(0.85,) * 12)
    result = synthetic.analyse(sample("graz"), settings)
    means = result.tables["synthetic_years"].groupby("month")[["k_d", "pop_k_d"]].mean()
    assert means["k_d"].tolist() == pytest.approx(TYPED, abs=0.02)
    assert means["pop_k_d"].tolist() == pytest.approx([0.85] * 12, abs=0.01)
    assert "typed monthly means" in result.findings[1]


def test_a_mean_beyond_the_record_is_admitted():
    result = synthetic.analyse(
        sample("graz"), synthetic.Settings(monthly_k_d=(0.9,) * 12, years=20)
    )
    assert any("misses its target" in warning for warning in result.warnings)
    assert any("nearest class" in note for note in result.notes)


def test_months_never_seen_are_called_a_guess():
    graz = sample("graz")
    result = synthetic.analyse(replace(graz, frame=graz.frame.loc["2017-06":"2017-08"]))
    assert "no mean for January" in result.warnings[0]
    assert "no yearly total, as the data cover 3 of the 12" in result.findings[0]
    assert [each.name for each in result.figures] == ["class_distance_pct"]
    table = result.tables["comparison"]
    assert table["mean_difference_pct"].abs().max() < 3


def test_energy_follows_the_sun_of_the_site_through_polar_night():
    antarctic = Site(-75, 0)
    above = eti("2021-01-01", 365, antarctic, HOUR)
    result = synthetic.analyse(dataset(0.5 * above, antarctic, HOUR), synthetic.Settings(years=2))
    assert result.tables["annual"]["ghi_kwh_m2"].tolist() == pytest.approx(
        [above.sum() / 2000] * 2, rel=0.01
    )
    assert result.tables["synthetic_years"].query("month == 6")["ghi_kwh_m2"].max() == 0
    assert "nan" not in " ".join(result.findings)


def test_a_single_day_is_too_little():
    with pytest.raises(InputError, match="at least 28 whole days"):
        synthetic.analyse(dataset(eti("2021-06-01", 1)))


def test_monthly_means_come_in_twelves():
    with pytest.raises(InputError, match="--monthly-pop"):
        synthetic.Settings(monthly_pop=(0.8, 0.9))


def test_the_command_takes_typed_means(tmp_path):
    flags = ("--column", "ghi", "--years", 3, "--method", "independent", "--seed", 4)
    typed = ("--monthly-k-d", ",".join(map(str, TYPED)))
    table = run_command(tmp_path, "sky-synth", "sample:greensboro", *flags, *typed)
    classes = table("classes")
    assert list(classes)[:3] == ["sky_class", "observed_pct", "synthetic_pct"]
    counted = np.bincount(table("synthetic_years")["sky_class"], minlength=11)[1:]
    assert classes["synthetic_pct"].tolist() == pytest.approx(100 * counted / 1095, abs=0.3)
    assert tuple(table("monthly")["target_k_d"]) == TYPED


def test_the_sentences_are_those_of_the_tables():
    result = synthetic.analyse(sample("graz"), synthetic.Settings(years=20))
    said, tables = " ".join(result.findings), result.tables
    totals = tables["synthetic_years"].groupby("year")["ghi_kwh_m2"].sum()
    low, high = totals.quantile([0.1, 0.9])
    assert f"receive {low:,.0f} to {high:,.0f} kWh/m²" in said
    assert [each.value for each in result.figures[:3]] == pytest.approx([totals.mean(), low, high])
    classes = tables["classes"]
    joint, apart = (
        (classes[name] - classes["observed_pct"]).abs().sum() / 2
        for name in ("joint_pct", "independent_pct")
    )
    assert f"is {joint:.1f} percentage points" in said and f"generator's is {apart:.1f}" in said
    row, days = tables["comparison"].query("method == 'joint'").iloc[0], result.details.daily
    assert f"clearness is {row['synthetic_mean']:.3f} against {days['k_d'].mean():.3f}" in said
    lag = days.set_index("date")["k_d"].asfreq("D").autocorr()
    assert f"at {row['synthetic_lag_1']:.2f}, against {lag:.2f} observed" in said
