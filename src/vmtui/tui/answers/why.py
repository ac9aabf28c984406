"""The tree of `why`."""

from rich.cells import cell_len

from vmtui.debugger.causes.nodes import Node
from vmtui.debugger.causes.site import Site
from vmtui.debugger.causes.why import Why
from vmtui.debugger.history.progress import Task
from vmtui.protocol import Refusal
from vmtui.protocol.text import visible
from vmtui.tui.answers.answer import Answer, line_of
from vmtui.tui.spans import Span, fitted, length, padded
from vmtui.tui.view import View

_WIDEST_CODE = 26
_DEEPEST_LEAD = 24
_ROOM_FOR_DETAILS = 100


class WhyAnswer(Answer):
    title = "Why"
    keys = "→ opens · @ why that address · enter goes there · esc closes"

    def __init__(self, tree: Why) -> None:
        self._tree = tree
        self._rows: list[tuple[str, Node]] = []

    def lay_out(self, view: View, width: int) -> None:
        self._program = view.program
        self._rows = list(self._tree.root.outline())
        self.row_count = len(self._rows)
        self._story_width = max(length(self._story(index)) for index in range(self.row_count))
        self._code_width = min(_WIDEST_CODE, max(cell_len(self._code(node)) for _, node in self._rows))
        self._line_width = max(len(self._line(node)) for _, node in self._rows)

    def _story(self, index: int) -> list[Span]:
        lead, node = self._rows[index]
        if len(lead) > _DEEPEST_LEAD:
            lead = f"⋯{len(lead) // 3} {lead[-_DEEPEST_LEAD // 2 :]}"
        more = " ▸" if node.can_open and not node.is_open else ""
        return [Span(lead, "muted"), Span(visible(node.text), "" if index else "strong"), Span(more, "label")]

    def _code(self, node: Node) -> str:
        return visible(node.code)

    def _line(self, node: Node) -> str:
        return line_of(self._program, node.site.address if node.site else None)

    def spans(self, index: int, width: int) -> list[Span]:
        node, story = self._rows[index][1], self._story(index)
        line = Span(f"  {self._line(node):<{self._line_width}}", "muted")
        code = Span(f"  {padded(self._code(node), self._code_width)}", "keyword")
        column = min(self._story_width, width - length([code, line]))
        if length(story) > column:  # The story matters most, and the source pane shows the code.
            lead, text, more = story
            room = width - length([lead, more, line])
            text = text._replace(text=fitted(text.text, room))
            column += length([code])
            story, code = [lead, text, more], Span("")
        spans = [*story, Span(" " * (column - length(story))), code, line]
        return [*spans, Span(f"  {self.detail(index)}", "muted")] if width >= _ROOM_FOR_DETAILS else spans

    def site(self, index: int) -> Site | None:
        return self._rows[index][1].site

    def detail(self, index: int) -> str:
        node = self._rows[index][1]
        return visible(", ".join(filter(None, (node.site and f"step {node.site.step}", node.remark))))

    def opening(self, index: int, addresses: bool) -> Task[None] | None:
        node = self._rows[index][1]
        if not addresses:
            return self._tree.open(node) if node.can_open and not node.is_open else None
        if not node.addresses:
            raise Refusal("This value has no more loads or stores to ask about.")
        return self._tree.open_addresses(node)

    def close(self, index: int) -> int:
        node = self._rows[index][1]
        if node.is_open and node.children:
            node.is_open = False
            return index
        return next((at for at, (_, above) in enumerate(self._rows) if node in above.children), 0)
