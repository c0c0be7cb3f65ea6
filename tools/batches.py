"""Finds the sources that can be read as one, so that the headers which they share are read once."""

import functools
import re
from dataclasses import dataclass, field
from pathlib import Path

MOST_IN_BATCH = 12
# The code is formatted, so a declaration of a namespace starts its line.
DECLARATION = re.compile(
    r"^(?:(?:struct|class|enum class|enum|using) (\w+)|HW_EMBEDDED\((\w+)"
    r"|(?!template|namespace|TEST|public|private)\w.*?\b(?<!::)(?<!<)(\w+)(?:\(| = |\{|\[|;))", re.M)


@functools.cache
def _declared(file: Path) -> frozenset[str]:
    return frozenset("".join(found) for found in DECLARATION.findall(file.read_text()))


@functools.cache
def _own(source: Path) -> frozenset[str]:
    """The names that it keeps to itself. Aliases of the standard library's types are everywhere the same."""
    text = re.sub(r"(?m)^using (namespace .*|Clock = std::chrono::steady_clock;)", "", source.read_text())
    hidden = "\n".join(re.findall(r"^namespace \{$.*?^\}  // namespace$|^HW_EMBEDDED.*?$", text, re.M | re.S))
    return frozenset("".join(found) for found in DECLARATION.findall(hidden))


@dataclass
class _Batch:
    sources: list[Path] = field(default_factory=list)
    own: set[str] = field(default_factory=set)
    seen: set[str] = field(default_factory=set)


def batched(headers_of: dict[Path, list[Path]]) -> list[list[Path]]:
    """Groups sources that have the same flags, given the project's headers that each reads. Names are found by their
    look, so a batch may yet fail to compile."""
    alone: list[list[Path]] = []
    batches: list[_Batch] = []
    for source, headers in headers_of.items():
        if re.search(r"(?m)^#define", source.read_text()):
            alone.append([source])
            continue
        own = _own(source)
        seen = own.union(*map(_declared, headers))
        batch = next((each for each in batches if len(each.sources) < MOST_IN_BATCH
                      and own.isdisjoint(each.seen) and seen.isdisjoint(each.own)), None)
        if batch is None:
            batches.append(batch := _Batch())
        batch.sources.append(source)
        batch.own |= own
        batch.seen |= seen
    return [batch.sources for batch in batches] + alone
