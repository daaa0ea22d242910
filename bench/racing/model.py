"""What a workload module provides."""
import random
from dataclasses import dataclass, field
from typing import Callable


@dataclass(frozen=True)
class Peer:
    title: str
    version_arguments: list[str]
    version_input: str = ""


@dataclass(frozen=True)
class Entry:
    """How one program runs a workload: in an empty folder, with `stdin` coming from a file."""

    arguments: list[str]
    stdin: str
    is_right: Callable[[str], bool]  # judges its standard output
    files: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Workload:
    name: str
    description: str
    count: int
    generate: Callable[[random.Random, int], dict[str, Entry]]  # `count` inputs; an entry for each program
    digits: int | None = None  # its place on the plot, if it has one
