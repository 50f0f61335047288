"""Every public name of every release is still there, and takes the same arguments."""

import inspect
from functools import reduce
from pathlib import Path

import fpseries


def test_no_name_or_parameter_is_gone():
    lines = (Path(__file__).parent / "released.txt").read_text().splitlines()
    assert len(lines) > 150
    for line in lines:
        path, *released = line.split()
        item = reduce(getattr, path.split("."), fpseries)
        if not released:
            continue
        parameters = [p for p in inspect.signature(item).parameters.values() if p.name != "self"]
        now = [p.name + "=" * (p.default is not p.empty) for p in parameters]
        assert all(new in (old, old + "=") for old, new in zip(released, now, strict=False)), line
        assert len(now) >= len(released), line
        assert all(added.endswith("=") for added in now[len(released) :]), line
