"""What reloading did to the user's set-up."""


class News:
    def __init__(self) -> None:
        self.items: list[str] = []
        self.is_seen = False

    def announce(self, items: list[str]) -> None:
        """Someone who saves twice without looking is told of both, unless the later outdates the earlier."""
        subjects = set(map(_subject, items))
        unseen = [] if self.is_seen else [item for item in self.items if _subject(item) not in subjects]
        self.items, self.is_seen = [*items, *unseen], False

    def dismiss(self) -> None:
        self.items = []


def _subject(item: str) -> str:
    """Such as "Breakpoint 1"."""
    return " ".join(item.split()[:2])
