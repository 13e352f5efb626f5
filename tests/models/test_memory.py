"""Work is refused if a container's limit could not hold it, and filling gaps needs little."""

import tracemalloc

import numpy as np
import pytest

import hydrolessons as hl
from hydrolessons.models import _memory_guard
from hydrolessons.models._forecasting import score_filter

DAYS = hl.load("flat_brook")
GAPPY = DAYS.mask(np.arange(len(DAYS)) % 997 < 20)


@pytest.mark.parametrize(
    ("own", "folder", "names"),
    [
        ("0::/", "", ("memory.max", "memory.current", "inactive_file")),
        ("0::/jobs/mine/step", "jobs/mine", ("memory.max", "memory.current", "inactive_file")),
        (
            "4:memory:/docker/a",
            "memory",
            ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
        ),
    ],
)
def test_a_containers_limit_counts(tmp_path, monkeypatch, own, folder, names):
    (tmp_path / "own").write_text(f"{own}\n")
    (group := tmp_path / "groups" / folder).mkdir(parents=True)
    (group / names[0]).write_text("200000000\n")
    (group / names[1]).write_text("195000000\n")
    (group / "memory.stat").write_text(f"anon 1\n{names[2]} 95000000\n")
    monkeypatch.setattr(_memory_guard, "_CGROUPS", tmp_path / "groups")
    monkeypatch.setattr(_memory_guard, "_OWN_CGROUPS", tmp_path / "own")

    process = hl.models.ARMA([0.5])
    assert process.simulate(1000, 3000, seed=1).shape == (1000, 3000)  # 72 MB of the 100 that can be had
    with pytest.raises(hl.InputError, match="memory"):
        process.simulate(1000, 5000)
    (group / names[0]).write_text("max\n")
    assert process.simulate(1000, 5000, seed=1).shape == (1000, 5000)


def test_eighty_years_of_days_are_filled_in_little_memory():
    hl.models.fill_gaps(GAPPY[:4000])  # so that no import is counted
    tracemalloc.start()
    hl.models.fill_gaps(GAPPY)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 150e6


def test_smoothing_in_pieces_changes_nothing(monkeypatch):
    monkeypatch.setattr(score_filter, "_STEPS_AT_ONCE", 490)
    pieces = hl.models.fill_gaps(GAPPY[:4000])
    monkeypatch.setattr(score_filter, "_STEPS_AT_ONCE", 4000)
    whole = hl.models.fill_gaps(GAPPY[:4000])
    for name in ("record", "lower", "upper"):
        np.testing.assert_allclose(getattr(pieces, name), getattr(whole, name), rtol=1e-6)
