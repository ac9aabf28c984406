"""Work of Textual's that an app without a terminal can be spared. The tests on a real one have it all."""

import os
from contextlib import contextmanager

import pytest
from textual._compositor import Compositor
from textual.css.stylesheet import Stylesheet

from tests.support import set_constants

_parse_rules = Stylesheet._parse_rules
_parsed = {}


def _parse_once(stylesheet, css, **origin):
    key = (css, *origin.items(), *stylesheet._variables.items())
    if key not in _parsed:
        _parsed[key] = _parse_rules(stylesheet, css, **origin)
    return _parsed[key]


@contextmanager
def economies():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Stylesheet, "_parse_rules", _parse_once)
        set_constants(patch, "vmtui.tui.screen", _POLL_SECONDS=0.03)
        # So that no test of keys typed ahead depends on the machine's speed.
        set_constants(patch, "vmtui.tui.controller", _ANSWER_SECONDS=5)
        if "FUZZ_ROUNDS" not in os.environ:
            # Nobody sees the frames on the way; `User.settle` draws the last.
            patch.setattr(Compositor, "render_update", lambda *_, **__: None)
        yield
