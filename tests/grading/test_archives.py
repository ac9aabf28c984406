"""An archive is untrusted. FUZZ_ROUNDS makes the fuzzing longer."""

import os
import random
import stat
import struct
import tracemalloc
import zlib
from pathlib import Path
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZIP_STORED, ZipInfo

import pytest

from tests.grading.classes import HALF_RIGHT, RIGHT, lay_out, points, rows, zipped
from vmtui.cli.wildcards import matching_file
from vmtui.machines.reading import read_bytes
from vmtui.protocol import LoadError
from vmtui.protocol.archives import limits

FLAGS, CHECKSUM, SIZE = (8, "<H"), (16, "<I"), (24, "<I")


def altered(data, field, value):
    """With a field of the first entry in the directory changed."""
    data = bytearray(data)
    struct.pack_into(field[1], data, data.index(b"PK\1\2") + field[0], value)
    return bytes(data)


def nested(depth):
    return {"z.zip": nested(depth - 1)} if depth else {"p.dism": RIGHT}


def link():
    info = ZipInfo("p.dism")
    info.external_attr = (stat.S_IFLNK | 0o777) << 16
    return zipped([(info, "../b/p.dism")])


ONE = zipped({"p.dism": RIGHT})
BAD = {
    "encrypted": (lambda: altered(ONE, FLAGS, 1), "p.dism: this file is encrypted"),
    "damaged": (lambda: altered(ONE, CHECKSUM, 0), "p.dism: this file is damaged"),
    "cut short": (lambda: ONE[:-30], "this zip is damaged"),
    "vast": (lambda: altered(ONE, SIZE, 1 << 31), "256 MiB unpacked"),
    "large": (lambda: altered(zipped({"p.dism": RIGHT * 999}), SIZE, 5 << 20), "limit of 4 MiB"),
    "large zip": (lambda: altered(zipped({"z.zip": ONE + bytes(9999)}), SIZE, 65 << 20), "limit of 64 MiB"),
    "bzip2": (lambda: zipped({"p.dism": RIGHT}, ZIP_BZIP2), "unusual method"),
    "link": (link, "p.dism (this is a link"),
    "deep zips": (lambda: nested(4), "zips are nested past the limit of 5"),
    "deep folders": (lambda: {"d/" * 5000 + "p.dism": RIGHT}, "folders are nested past the limit of 50"),
    "deeper": (lambda: {"d/" * 30_000 + "p.dism": RIGHT}, "more entries than the limit of 20,000"),
    "many drafts": (lambda: {f"{n}.dism": f"halt {n}" for n in range(21)}, "several programs"),
    "many zips": (lambda: {f"{n}.zip": ONE for n in range(50)}, "limit of 50 zips"),
}


@pytest.mark.parametrize(("make", "told"), BAD.values(), ids=list(BAD))
def test_a_bad_member_fails_its_student_alone(mark, make, told):
    result = mark({"a.zip": make(), "b/p.dism": RIGHT, "c.zip": nested(3)}, "--json")
    assert points(result) == [("a", 0), ("b", 3), ("c", 3)]
    assert told in rows(result)[0]["remark"]


@pytest.mark.parametrize(("field", "value"), [(FLAGS, 1), (CHECKSUM, 0), (SIZE, 1 << 31)])
def test_so_does_one_in_the_download_itself(mark, field, value):
    result = mark(altered(zipped({"a/p.dism": RIGHT, "b/p.dism": RIGHT}), field, value))
    table, apart = result.out.split("for a person to look at:\n")
    assert ("3 of 3" in table, apart.split()[:8:7]) == (True, ["a", "p.dism:"])


@pytest.mark.parametrize("as_folder", [False, True])
def test_too_many_entries(mark, monkeypatch, as_folder):
    monkeypatch.setattr(limits, "MOST_ENTRIES", 10)
    files = {"a.zip": {f".git/{n}": "" for n in range(11)}, "c.zip": {"p.dism": RIGHT}}
    result = mark(files | {f"b/{n}.dism": RIGHT for n in range(10)}, "--json", as_folder=as_folder)
    assert points(result) == [("a", 0), ("b", 0), ("c", 3)]
    assert all("limit of 10" in row["remark"] for row in rows(result)[:2])


def test_a_bomb_that_lies_of_its_size_is_not_unpacked(write):
    path = write("s.zip", altered(zipped({"p.dism": bytes(20 << 20)}), SIZE, 100))
    tracemalloc.start()
    with pytest.raises(LoadError, match="damaged"):
        read_bytes(f"{path}/p.dism")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1 << 20


def test_a_vast_file_in_a_zip_is_refused_by_its_path_too(write):
    with pytest.raises(LoadError, match="limit of 16 MiB"):
        read_bytes(f"{write('s.zip', altered(ONE, SIZE, 17 << 20))}/p.dism")


def test_a_large_video_costs_no_marks(mark):
    files = altered(zipped({"a.mp4": bytes(9999), "p.dism": RIGHT}), SIZE, 100 << 20)
    assert points(mark({"a.zip": files}, "--json")) == [("a", 3)]


def test_no_name_leads_out_of_the_zip(mark, tmp_path):
    names = ["../a/p.dism", "b/../../../p.dism", "c\\..\\src\\p.dism", "/d//./p.dism"]
    result = mark(dict.fromkeys(names, RIGHT) | {"x.zip": {f"{tmp_path}/p.dism": RIGHT}}, "--json")
    assert points(result) == [(name, 3) for name in "abcdx"]
    assert [read_bytes(row["file"]) for row in rows(result)] == [RIGHT.encode()] * 5
    assert sorted(os.listdir()) == ["c.toml", "s.zip"]


def test_one_name_twice_is_two_files(mark):
    pairs = [("a/p.dism", RIGHT), ("a/p.dism", HALF_RIGHT), ("b/p", RIGHT), ("b/p/notes", "Hi")]
    first, second = rows(mark(zipped(pairs), "--json"))
    assert first["remark"] == "several programs: p (2).dism, p.dism"
    assert read_bytes("s.zip/a/p (2).dism") == HALF_RIGHT.encode()
    assert read_bytes(second["file"]) == RIGHT.encode()


@pytest.mark.parametrize(
    ("raw", "name"),
    [
        ("José Müller".encode("cp437"), "José Müller"),
        ("João Sørlie".encode("cp850"), "João Sørlie"),
        ("Zoë 李".encode(), "Zoë 李"),
        ("Jose\u0301".encode(), "José"),
    ],
)
def test_names_that_do_not_say_their_encoding(mark, raw, name):
    stand_in = "X" * len(raw)
    data = zipped({f"{stand_in}/p.dism": RIGHT}).replace(stand_in.encode(), raw)
    assert points(mark(data, "--json")) == [(name, 3)]
    assert read_bytes(f"s.zip/{name}/p.dism") == RIGHT.encode()


def test_a_name_given_again_in_unicode(mark):
    info = ZipInfo("__/p.dism")
    field = struct.pack("<BI", 1, zlib.crc32(b"__/p.dism")) + "李明/p.dism".encode()
    info.extra = struct.pack("<HH", 0x7075, len(field)) + field
    assert points(mark(zipped([(info, RIGHT)]), "--json")) == [("李明", 3)]


@pytest.mark.parametrize(
    ("inside", "told"), [("b", "no such file"), ("a", "a folder, not a file"), ("a/p/q", "zip is damaged")]
)
def test_a_path_in_a_zip_that_is_no_file(cli, write, inside, told):
    result = cli("run", f"{write('s.zip', zipped({'a/p': RIGHT}))}/{inside}")
    assert (result.code, told in result.err) == (3, True)


def test_a_zip_that_is_replaced_is_read_afresh(write):
    for text in (RIGHT, "hlt 0"):
        assert read_bytes(f"{write('s.zip', zipped({'p': text}))}/p") == text.encode()


def test_a_wildcard_on_windows_finds_a_file_in_a_zip(mark, monkeypatch):
    lay_out({"s.zip": {"100%/hw[1].zip": {"a$.dism": RIGHT}}})
    with monkeypatch.context() as patch:
        patch.setattr("sys.platform", "win32")
        found = matching_file("s.zip/100?/hw[1].zip/a?.dism")
    assert Path(found) == Path("s.zip/100%/hw[1].zip/a$.dism")


@pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_ROUNDS", "1"))))
def test_any_bytes_give_marks_or_a_reason(mark, monkeypatch, seed):
    def refused():
        raise BlockingIOError

    monkeypatch.setattr("os.fork", refused, raising=False)  # Marking in this process is quicker.
    chance = random.Random(seed)
    for count in range(150):
        files = {"é/p.dism": RIGHT, "é/in.zip": zipped({"d/q": "Hi"}, ZIP_STORED), "f/": "", "g": RIGHT}
        data = bytearray(zipped(files, chance.choice([ZIP_STORED, ZIP_DEFLATED])))
        for _ in range(chance.choice([1, 1, 2, 5])):
            at = chance.randrange(len(data))
            new = chance.choice([b"\0", b"\xff" * 4, b"/", b"\1\0\x08\0", b"PK\6\7", chance.randbytes(2)])
            data[at : at + chance.choice([len(new)] * 9 + [0, 50])] = new
        if count % 2:
            result = mark({"a.zip": bytes(data), "b/p.dism": RIGHT}, "--json")
            assert points(result)[1:] == [("b", 3)]
        else:
            result = mark(bytes(data), "--json")
        assert result.code in (0, 1) or result.err.startswith("s.zip: error:")
        assert "could not be marked" not in result.out
