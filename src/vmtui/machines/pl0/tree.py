"""A parsed PL/0 program, with every name resolved."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Constant:
    value: int


@dataclass(frozen=True)
class Variable:
    level: int
    index: int
    """Among the variables of its block."""


@dataclass(eq=False)
class Block:
    """The main program or a procedure."""

    name: str
    parent: "Block | None"
    line: int
    names: dict[str, "Constant | Variable | Block"] = field(default_factory=dict)
    variables: list[str] = field(default_factory=list)
    procedures: list["Block"] = field(default_factory=list)
    body: list["Statement"] = field(default_factory=list)
    body_line: int = 0
    end_line: int = 0

    @property
    def level(self) -> int:
        return self.parent.level + 1 if self.parent else 0

    def visible(self) -> dict[str, "Constant | Variable | Block"]:
        return (self.parent.visible() if self.parent else {}) | self.names

    def look_up(self, name: str) -> "Constant | Variable | Block | None":
        return self.names.get(name) or (self.parent.look_up(name) if self.parent else None)


Expression = list[Constant | Variable | str]
"""In postfix order, with PM/0's names for the operations."""


@dataclass(frozen=True)
class Assign:
    line: int
    target: Variable
    value: Expression


@dataclass(frozen=True)
class Call:
    line: int
    procedure: Block


@dataclass(frozen=True)
class Read:
    line: int
    target: Variable


@dataclass(frozen=True)
class Write:
    line: int
    value: Expression


@dataclass(frozen=True)
class If:
    line: int
    condition: Expression
    then: list["Statement"]
    otherwise: list["Statement"]


@dataclass(frozen=True)
class While:
    line: int
    condition: Expression
    body: list["Statement"]


Statement = Assign | Call | Read | Write | If | While
