import pytest

from runs.run_by_hand import RunByHand


@pytest.fixture
def folder(tmp_path):
    """That of a finished study with seed 1, whose mean is 1.5."""
    run = RunByHand(tmp_path / "study")
    run.summarise(1.5)
    run.close()
    return run.folder
