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


@pytest.fixture
def refusal(read):
    """Return the message with which text or a frame is refused."""

    def refusal(content, **options):
        text = content if isinstance(content, str | bytes) else content.to_csv(index=False)
        try:
            read(text, **options)
        except ValueError as error:
            return str(error)
        pytest.fail("the input was read")

    return refusal
