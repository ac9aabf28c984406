"""On Windows, a record cannot be opened or replaced while another program has it open."""

import json

import pytest

from vmtui.debugger.workspace.store import Store


def in_use(*_):
    raise PermissionError(13, "Access is denied")


@pytest.mark.parametrize("operation", ["os.replace", "pathlib.Path.open"])
def test_a_failed_save_is_made_good_by_the_next(monkeypatch, operation):
    store = Store()
    with monkeypatch.context() as patch:
        patch.setattr(operation, in_use)
        store.save("record.json", {"a": 1})
        store.save("record.json", {"b": 2})
    assert ["Access is denied" in problem for problem in store.take_problems()] == [True]
    store.save("record.json", {"b": 3})
    assert json.loads((store.folder / "record.json").read_text()) == {"version": 1, "a": 1, "b": 3}


def test_a_record_that_could_not_be_loaded_is_not_overwritten(monkeypatch):
    Store().save("record.json", {"a": 1})
    store = Store()
    with monkeypatch.context() as patch:
        patch.setattr("pathlib.Path.open", in_use)
        assert store.load("record.json", dict) is None
    store.save("record.json", {"a": 2})
    assert Store().load("record.json", dict)["a"] == 1
