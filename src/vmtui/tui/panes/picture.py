"""Memory that a machine shows as pixels, two to a character."""

from vmtui.tui.panes.rows import RowsPane
from vmtui.tui.spans import Row, Span
from vmtui.tui.view import View

_HALF_BLOCKS = {"00": " ", "10": "▀", "01": "▄", "11": "█"}


class PicturePane(RowsPane):
    def __init__(self) -> None:
        super().__init__("Picture")
        self.border_subtitle = "P hides"
        self._pixel_rows: list[str] = []

    @property
    def is_blank(self) -> bool:
        return not any("1" in pixels for pixels in self._pixel_rows)

    def show(self, view: View) -> None:
        layout, self._pixel_rows = view.program.layout, []
        if picture := layout.picture:
            bits = "".join(f"{view.values.read(cell):0{layout.word.bits}b}" for cell in picture.cells)
            self._pixel_rows = [bits[at : at + picture.width] for at in range(0, len(bits), picture.width)]
        self.set_row_count(len(self._pixel_rows) // 2)
        self.redraw()

    def row(self, index: int) -> Row:
        pairs = zip(self._pixel_rows[2 * index], self._pixel_rows[2 * index + 1], strict=True)
        return Row([Span("".join(_HALF_BLOCKS[upper + lower] for upper, lower in pairs))])

    def copied(self) -> tuple[str, str]:
        return "the picture", self.text_of(range(self.row_count))
