import pandas as pd
import pytest

from core import InputError
from core.analyses import ANALYSES
from core.samples import catalogue, load_sample, sample_path, sample_preset
from sample_data.build import BUILDERS, FOLDER

SERIES = [key for key, sample in catalogue().items() if sample.series]


def test_every_file_has_a_credit_and_a_builder_and_all_fit_in_12_mb():
    assert {path.stem for path in FOLDER.glob("*.parquet")} == set(catalogue()) == set(BUILDERS)
    assert all(each.source and each.licence and each.changes for each in catalogue().values())
    assert sum(sample_path(key).stat().st_size for key in catalogue()) <= 12_000_000


@pytest.mark.parametrize("key", SERIES)
def test_a_sample_suits_the_commands_it_lists(key):
    dataset = load_sample(key)
    for command in catalogue()[key].suits:
        analysis = ANALYSES[command]
        settings = analysis.settings_type.from_mapping(sample_preset(key, command))
        assert analysis.obstacle(dataset, settings) is None


def test_what_is_not_measured_is_labelled():
    origins = {key: load_sample(key).origin for key in SERIES}
    assert {key: origin for key, origin in origins.items() if origin != "measured"} == {
        "reanalysis_wind": "reanalysis",
        "mast": "simulated",
        "mast_with_reference": "simulated",
        "radar_wind": "derived",
        "greensboro": "modelled",
        "simulated_farm": "simulated",
    }


def test_golden_pv_peaks_at_the_same_utc_hour_in_summer_and_winter():
    power = load_sample("golden_pv").series("power_w").dropna()
    hour = ((power.index - pd.Timedelta(hours=7)).hour + power.index.minute / 60).to_numpy()
    weighted = (power * hour).groupby(power.index.month).sum() / power.groupby(
        power.index.month
    ).sum()
    # Taking the stamps at their word would put an hour between these two months.
    assert weighted[4] == pytest.approx(weighted[12], abs=0.4)


def test_the_farm_total_is_the_sum_of_its_turbines():
    frame = load_sample("la_haute_borne").frame.dropna(subset="power_kw")
    assert (frame.filter(like="turbine_").sum(axis=1) == frame["power_kw"]).all()


def test_an_unknown_sample_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"no sample '\.\./x'.*graz"):
        load_sample("../x")
