"""What `diagnose` found, the first thing that went wrong first."""

from textwrap import wrap

from vmtui.debugger.causes.checkup import Checkup
from vmtui.debugger.causes.site import Site
from vmtui.protocol import Finding
from vmtui.protocol.text import visible
from vmtui.tui.answers.answer import Answer
from vmtui.tui.spans import Span
from vmtui.tui.view import View


class FindingsAnswer(Answer):
    title = "Findings"

    def __init__(self, checkup: Checkup) -> None:
        self._checkup = checkup
        self._rows: list[tuple[Span, Finding | None]] = []

    def lay_out(self, view: View, width: int) -> None:
        width, self._rows = max(20, width), []
        for finding in self._checkup.findings:
            headline, *explanation = map(visible, finding.message.split("\n"))
            place = f"line {finding.line}" if finding.line else f"step {finding.step}"
            for line in wrap(f"! {place}: {headline}", width, subsequent_indent="  "):
                self._rows.append((Span(line, "attention"), finding))
            for line in wrap(" ".join(explanation), width, initial_indent="  ", subsequent_indent="  "):
                self._rows.append((Span(line), finding))
        summary = "Looking…" if view.inquiring else self._checkup.summary()
        self._rows.append((Span(summary, "muted"), None))
        self.row_count = len(self._rows)

    def spans(self, index: int, width: int) -> list[Span]:
        return [self._rows[index][0]]

    def site(self, index: int) -> Site | None:
        finding = self._rows[index][1]
        return finding and Site(finding.step, finding.address)

    def detail(self, index: int) -> str:
        finding = self._rows[index][1]
        return f"step {finding.step}, {finding.kind}" if finding else ""
