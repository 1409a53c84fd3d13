import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.cli import main
from core.data import ReadOptions, from_frame
from core.scheduler import Settings, analyse, build_plant, resolve
from tests.scheduler.farms import INSTANT, QUICK, dataset_of, frame_of, gusty
from tests.series import sunshine

CONTRACT = [
    "standby_ratio",
    "base_units",
    "activation_threshold",
    "reliability",
    "within_tolerance",
    "energy_withheld",
    "switches_per_day",
]


def run(units, step_s=10, **settings):
    return analyse(dataset_of(units, step_s), Settings(**QUICK | INSTANT | settings))


def test_the_command_writes_the_front_and_the_uncontrolled_plant(tmp_path):
    frame_of(gusty(units=3)).to_csv(tmp_path / "farm.csv", index=False)
    flags = "--column unit_1_kw --units 8 --tolerance 0.25 --target 0.9 --generations 3 --seed 2"
    flags += " --startup-s 0 --min-on-s 0 --min-off-s 0"
    assert not main(
        ["schedule", str(tmp_path / "farm.csv"), "--out", str(tmp_path), *flags.split()]
    )
    front, alone, schedule = (
        pd.read_csv(tmp_path / f"{name}.csv") for name in ("front", "uncontrolled", "schedule")
    )
    assert list(front)[:7] == list(alone)[:7] == CONTRACT
    assert alone[["base_units", "energy_withheld"]].to_numpy().tolist() == [[8, 0]]
    chosen = front[front["recommended"]].iloc[0]
    assert chosen["energy_withheld"] == front.query("reliability >= 0.9")["energy_withheld"].min()
    for part, prefix in (("earlier", ""), ("later", "later_")):
        rows = schedule[schedule["part"] == part].dropna()
        within = (rows["fluctuation"].abs() <= 0.25).mean()
        withheld = 1 - rows["delivered_kw"].sum() / rows["available_kw"].sum()
        assert chosen[f"{prefix}within_tolerance"] == pytest.approx(within, abs=1e-5)
        assert chosen[f"{prefix}energy_withheld"] == pytest.approx(withheld, abs=1e-5)


def test_an_unreachable_target_names_the_tolerance_that_would_reach_it():
    result = run(gusty(), tolerance=0.03, target_measure="within_tolerance")
    sizes = result.tables["schedule"].query("part == 'earlier'")["fluctuation"].dropna().abs()
    needed = np.ceil(100 * np.quantile(sizes, 0.95, method="inverted_cdf"))
    assert result.findings[0].startswith("No plan reaches the target of 95%")
    assert f"at a tolerance of {needed:.0f}%" in result.findings[2]


def test_a_steady_plant_is_already_enough():
    result = run(np.full((1000, 4), 500))
    assert result.findings[0].startswith("No reserve is needed")
    assert result.tables["uncontrolled"].at[0, "reliability"] == 1
    assert "too few ramps" in result.tables["warning_gain"].iloc[-1]["verdict"]


def test_control_that_only_does_harm_is_said_to():
    # Every gust is over by the time a decision takes effect.
    flicker = np.where(np.arange(2000) % 5 == 0, 1500, 1000)
    assert "leave the units on" in run(flicker, hold_s=0).findings[0]


def test_a_plan_chosen_by_weights_is_called_so():
    result = run(gusty(), target=0.9, choice_weights=(1, 0, 0))
    assert result.details.recommended == 0
    assert "chosen by your weights" in result.findings[0]


def test_two_units_give_a_front():
    front = run(gusty(units=2)).tables["front"]
    assert set(zip(front["standby_ratio"], front["base_units"], strict=True)) <= {
        (0, 2),
        (0, 1),
        (0.5, 1),
    }
    assert len(front) > 1


def test_gaps_are_left_out_and_noted():
    frame = frame_of(gusty()).drop(index=range(800, 1200))
    result = analyse(from_frame(frame, ReadOptions()), Settings(**QUICK))
    gap = result.tables["schedule"].iloc[800:1200]
    assert gap[["delivered_kw", "fluctuation"]].isna().all(axis=None)
    assert gap["units_online"].nunique() == 1
    assert result.tables["front"].notna().all(axis=None)
    assert any("Gaps (400 steps)" in note for note in result.notes)


def test_a_standstill_in_the_later_part_gives_finite_results():
    units = gusty()
    units[1800:] = 0
    tables, _ = run(units).tables.compute_all()
    assert (tables["front"]["later_energy_withheld"] == 0).all()
    assert tables["warning_worth"].notna().all(axis=None)


def test_coarse_steps_move_the_durations_and_say_so():
    notes = " ".join(run(gusty(), step_s=600).notes)
    assert "hold time is rounded up to 10 min" in notes
    assert "lead time for falls of 5 min does not fit" in notes


def test_a_very_long_fast_series_is_controlled_every_ten_seconds():
    dataset = dataset_of(np.resize(gusty(units=1), 500_001), step_s=1)
    assert build_plant(dataset, Settings()).power.step == pd.Timedelta(seconds=10)


def test_one_of_several_sites_is_scheduled():
    frame = pd.concat([frame_of(gusty(units=1, seed=i)).assign(farm=x) for i, x in enumerate("ab")])
    dataset = from_frame(frame, ReadOptions(site_column="farm"))
    resolved = resolve(dataset, Settings())
    assert resolved.site == "a"
    assert resolve(dataset, resolved) == resolved
    second, alone = (
        analyse(dataset, Settings(site="b", **QUICK | INSTANT)),
        run(gusty(units=1, seed=1)),
    )
    assert "only b is analysed" in second.warnings[0]
    pd.testing.assert_frame_equal(second.tables["front"], alone.tables["front"])


def test_irradiance_stands_in_for_power_without_a_note_on_its_unit():
    frame = sunshine().rename(columns={"ghi": "GHI [W/m2]"})
    result = analyse(from_frame(frame, ReadOptions()), Settings(**QUICK))
    assert "available_w_m2" in result.tables["schedule"]
    assert not any("unit of" in note for note in result.notes)


@pytest.mark.parametrize(
    ("units", "settings", "message"),
    [
        (np.zeros((1000, 3)), {}, "standstill"),
        (np.zeros((1000, 3)), {"capacity": 100}, "standstill"),
        (gusty(150), {}, "too short or too broken for a reference of 30 min"),
        (gusty(3), {"fluctuation": "change"}, "too short"),
        (gusty(), {"base_min": 11, "standby_min": 0.1}, "No plan fits 12 units"),
        (gusty(), {"base_min": 40}, "No plan fits 12 units"),
        (gusty(), {"standby_min": 0.6}, "--standby-min .* must not exceed"),
        (gusty(), {"reliability_weights": (1, 2)}, "three numbers"),
        (np.full(1000, 500), {"predictor": "forest"}, "too few ramps"),
    ],
)
def test_what_cannot_be_scheduled_gets_a_message(units, settings, message):
    with pytest.raises(InputError, match=message):
        run(units, **settings)
