import pytest

from tests.grading.classes import FOR_DISM, lay_out


@pytest.fixture
def mark(cli, tmp_path, monkeypatch):
    """Marks a class, given as a zip's bytes or files, from the folder that it is in."""
    monkeypatch.chdir(tmp_path)

    def mark(files, *options, cases=FOR_DISM, as_folder=False):
        lay_out({"c.toml": cases})
        lay_out({f"s/{name}": each for name, each in files.items()} if as_folder else {"s.zip": files})
        return cli("check", "c.toml", "s" if as_folder else "s.zip", *options)

    return mark
