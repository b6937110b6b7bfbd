"""What was asked for, and how tables of it are printed."""
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import workloads
from workloads import Workload

BUILD = Path(__file__).resolve().parents[2] / "build"
Row = list[str]


@dataclass
class Request:
    names: list[str]  # of workloads or of scene files; none means each table's usual ones
    modes: list[str]  # likewise
    width: int
    height: int

    def scenes(self, usual: Iterable[Workload]) -> Iterator[Path]:
        if not self.names:
            return map(workloads.saved, usual)
        return (workloads.saved(workloads.RACED[n]) if n in workloads.RACED else Path(n) for n in self.names)

    def wants(self, workload: Workload) -> bool:
        return not self.names or workload.__name__ in self.names


def print_table(heading: Row, rows: Iterable[Row]) -> None:
    """In Markdown, each row as soon as it is known. Without rows there is no heading."""
    for number, row in enumerate(rows):
        if number == 0:
            print("\n| " + " | ".join(heading) + " |\n" + "| --- " * len(heading) + "|")
        print("| " + " | ".join(row) + " |", flush=True)
