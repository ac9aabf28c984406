"""The editor's breakpoints, kept in step with the debugger's. They may precede a launch."""

from collections.abc import Sequence
from itertools import count

from vmtui.dap.editor import Editor
from vmtui.dap.hit_counts import CountingDebugger, HitCount
from vmtui.dap.launch import Launch
from vmtui.dap.placing import Label, Line, Wish, make_point
from vmtui.dap.wire import Json
from vmtui.debugger.breakpoints.breakpoints import Breakpoint, Watchpoint
from vmtui.protocol import Refusal


class _Entry:
    def __init__(self, identifier: int, group: str, wish: Wish) -> None:
        self.identifier = identifier
        self.group = group
        self.wish = wish
        self.point: Breakpoint | Watchpoint | None = None
        self.problem = "The program is not loaded yet."


class EditorBreakpoints:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._entries: list[_Entry] = []
        self._identifiers = count(1)
        self._target: tuple[CountingDebugger, Launch] | None = None

    def attach(self, debugger: CountingDebugger, launch: Launch) -> None:
        self._target = debugger, launch
        for entry in self._entries:
            self._place(entry)
            self._editor.event("breakpoint", reason="changed", breakpoint=self._describe(entry))

    def replace(self, group: str, wishes: Sequence[Wish]) -> Json:
        """The editor sends a whole group at once: a file's, the labels', or the data's.

        One that it repeats is left as it is, and so keeps its count of hits.
        """
        if self._target and self._target[1].is_at(group):
            group = self._target[1].path
        old = [entry for entry in self._entries if entry.group == group]
        new = []
        for wish in wishes:
            if entry := next((each for each in old if each.wish == wish), None):
                old.remove(entry)
            else:
                entry = self._add(group, wish)
            if not entry.point:
                self._place(entry)
            new.append(entry)
        for entry in old:
            self._entries.remove(entry)
            if entry.point and self._target:
                self._target[0].breakpoints.remove(entry.point)
        return {"breakpoints": [self._describe(entry) for entry in new]}

    def reconcile(self) -> None:
        """Tell the editor of those that the console has set or deleted, or that have ended."""
        if not self._target:
            return
        debugger, launch = self._target
        points = list(debugger.breakpoints)
        for entry in [each for each in self._entries if each.point and each.point not in points]:
            self._entries.remove(entry)
            self._editor.event("breakpoint", reason="removed", breakpoint=self._describe(entry))
        marked = {self._line_of(entry.point) for entry in self._entries}
        for point in points:
            if (line := self._line_of(point)) and line not in marked:
                marked.add(line)
                entry = self._add(launch.path, Wish(Line(launch.path, line)))
                entry.point = point
                self._editor.event("breakpoint", reason="new", breakpoint=self._describe(entry))

    def identifiers_of(self, number: int | None) -> list[int]:
        """What the editor calls the debugger's breakpoint of this number."""
        return [entry.identifier for entry in self._numbered(number)]

    def is_on_label(self, number: int | None) -> bool:
        return any(isinstance(each.wish.where, Label) for each in self._numbered(number))

    def _numbered(self, number: int | None) -> list[_Entry]:
        return [entry for entry in self._entries if entry.point and entry.point.number == number]

    def _add(self, group: str, wish: Wish) -> _Entry:
        self._entries.append(_Entry(next(self._identifiers), group, wish))
        return self._entries[-1]

    def _place(self, entry: _Entry) -> None:
        if not self._target:
            return
        debugger, launch = self._target
        try:
            hit_count = HitCount.parse(entry.wish.hit_count) if entry.wish.hit_count else None
            entry.point = make_point(entry.wish, debugger, launch)
            debugger.breakpoints.add(entry.point)
            if hit_count:
                debugger.count_hits(entry.point, hit_count)
        except Refusal as problem:
            entry.point, entry.problem = None, str(problem)

    def _line_of(self, point: Breakpoint | Watchpoint | None) -> int | None:
        if self._target and isinstance(point, Breakpoint) and point.address is not None:
            return self._target[0].program.line_at(point.address)
        return None

    def _describe(self, entry: _Entry) -> Json:
        described: Json = {"id": entry.identifier, "verified": entry.point is not None}
        if not entry.point:
            return described | {"message": entry.problem, "reason": "failed" if self._target else "pending"}
        if self._target and (line := self._line_of(entry.point)):
            return described | self._editor.place(self._target[1].path, line)
        return described
