import pytest

from ueigen_sym import files


@pytest.fixture
def read(tmp_path):
    """Write a file and read it: ``read("a.csv", "1,2", **options)`` is its document."""

    def write_and_read(name, content, **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return files.read(path, **options)

    return write_and_read
