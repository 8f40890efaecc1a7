import pytest

from stablequant.reading import read_series


@pytest.fixture
def read(tmp_path):
    """Read a series from text or bytes, through a file whose name gives no hint."""

    def read(content, **options):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_series(path, **options)

    return read
