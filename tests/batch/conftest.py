import pytest

from tests.series import csv_of, sunshine

FLEET = {
    "alpha": (0.7, 47.0, 15.0),
    "beta": (0.4, -33.0, 18.0),
    "NA": (0.2, 10.0, -5.0),
}


@pytest.fixture
def fleet(tmp_path):
    """A folder with a file per site, and the sites table beside it."""
    folder = tmp_path / "fleet"
    folder.mkdir()
    for name, site in FLEET.items():
        (folder / f"{name}.csv").write_bytes(csv_of(sunshine(3, *site, step="5min")))
    rows = "".join(f"{name},{north},{east}\n" for name, (_, north, east) in FLEET.items())
    (tmp_path / "sites.csv").write_text("Site,Latitude,Longitude\n" + rows)
    return folder
