"""Short ways to make a class and mark it."""

import io
import json
import warnings
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

RIGHT = "rdn 1\nadd 1 1 1\nptn 1\nhlt 0\n"
HALF_RIGHT = "rdn 1\nmul 1 1 1\nptn 1\nhlt 0\n"
PL0 = "var a; begin read a; write a + a end.\n"
CASES = """
[[case]]
name = "two"
input = [2]
output = [4]

[[case]]
name = "large"
points = 2
input = [4711]
output = [9422]
hidden = true
"""
FOR_DISM = 'machine = "dism"\n' + CASES


def zipped(files, method=ZIP_DEFLATED):
    """From a dictionary or from pairs. A dictionary for a file's content makes it a zip."""
    packed = io.BytesIO()
    with ZipFile(packed, "w", method) as archive, warnings.catch_warnings(action="ignore"):
        for name, content in files.items() if isinstance(files, dict) else files:
            archive.writestr(name, zipped(content) if isinstance(content, dict) else content)
    return packed.getvalue()


def lay_out(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        if name.endswith("/"):
            Path(name).mkdir(exist_ok=True)
        else:
            data = zipped(content) if isinstance(content, dict) else content
            Path(name).write_bytes(data.encode() if isinstance(data, str) else data)


def rows(result):
    return json.loads(result.out)["programs"]


def points(result):
    return [(row["student"], row["points"]) for row in rows(result)]
