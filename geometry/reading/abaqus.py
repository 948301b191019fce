"""The nodes, elements and sets of an Abaqus input file.

meshio's reader keeps only the last *Node block, knows no instances, and can give a set the wrong
elements, all in silence.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..limits import MeshError
from .raw import Block, Indices, RawMesh, decoded, file_bytes, positions

_FLAT = {3: "triangle", 6: "triangle", 4: "quadrilateral", 8: "quadrilateral", 9: "quadrilateral"}
_SOLID = {4: "tetrahedron", 10: "tetrahedron", 5: "pyramid", 6: "prism", 15: "prism"}
_SOLID |= dict.fromkeys((8, 20, 27), "hexahedron")
# The families of elements, with the shape for each number of nodes.
_FAMILIES = {
    r"(?:CPS|CPEG?|S|M3D|DC2D|STRI)(\d)": _FLAT,
    r"(?:D?C3D|SC)(\d+)": _SOLID,
    r"T[23]D(\d)": {2: "line", 3: "line"},
}
_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "SYSTEM")
_JOINTS = ("TIE", "EQUATION", "MPC", "COUPLING", "RIGIDBODY", "CONTACTPAIR")
_DEEPEST_INCLUDE = 10


@dataclass
class _Card:
    """A keyword with its options, and the fields of each of its data lines."""

    keyword: str
    options: dict[str, str]
    where: str
    rows: list[list[str]] = field(default_factory=list)


@dataclass
class _Scope:
    """An instance, or the model itself: each numbers its own nodes and elements."""

    name: str = ""
    labels: list[int] = field(default_factory=list)
    points: list[list[float]] = field(default_factory=list)
    elements: list[tuple[str, Indices]] = field(default_factory=list)  # rows of label and nodes
    sets: dict[tuple[str, str], list[int]] = field(default_factory=dict)  # by keyword and name
    placing: list[list[float]] = field(default_factory=list)


def raw_inp(path: Path) -> RawMesh:
    """Each instance is placed, and is also a group of cells. Sets of one name are united."""
    model = _Model()
    for card in _cards(path):
        model.read(card)
    return model.raw_mesh()


def _cards(path: Path) -> list[_Card]:
    cards = [_Card("", {}, "")]

    def read(file: Path, depth: int) -> None:
        if depth > _DEEPEST_INCLUDE:
            raise MeshError(f"{file.name} includes itself")
        if depth and not file.is_file():
            raise MeshError(f"the included file {file} is missing")
        for number, line in _lines(decoded(file_bytes(file))):
            words = [word.strip() for word in line.rstrip(", \t").split(",")]
            if not line.startswith("*"):
                cards[-1].rows.append(words)
                continue
            pairs = (word.partition("=") for word in words[1:])
            options = {key.strip().upper(): value.strip(' \t"') for key, _, value in pairs}
            keyword = "".join(words[0][1:].split()).upper()
            if keyword != "INCLUDE":
                cards.append(_Card(keyword, options, f"line {number} of {file.name}"))
            if "INPUT" in options and keyword in ("INCLUDE", "NODE", "ELEMENT"):
                read(path.parent / options["INPUT"].replace("\\", "/"), depth + 1)

    read(path, 0)
    return cards


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Without comments. A keyword's options may go on in the next line, after a comma."""
    lines = [(number, line.strip()) for number, line in enumerate(text.splitlines(), start=1)]
    lines = [(number, line) for number, line in lines if line.strip(",") and line[:2] != "**"][::-1]
    while lines:
        number, line = lines.pop()
        while line[0] == "*" and line[-1] == "," and lines and _is_options(lines[-1][1]):
            line += lines.pop()[1]
        yield number, line


def _is_options(line: str) -> bool:
    return line[0] != "*" and ("=" in line or line.upper() == "GENERATE")


def _number(word: str) -> float:
    return float(re.sub(r"(?<=[\d.])[dD]", "e", word) or 0)


class _Model:
    def __init__(self) -> None:
        self.scopes = {"": _Scope()}
        self.scope = self.scopes[""]
        self.parts: dict[str, list[_Card]] = {}
        self.part: list[_Card] | None = None  # while one is being defined
        self.spelling: dict[str, str] = {}  # Abaqus ignores the case of names
        self.warnings: list[str] = []

    def read(self, card: _Card) -> None:
        try:
            self._read(card)
        except (ValueError, KeyError, IndexError, OverflowError) as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else error
            raise MeshError(f"*{card.keyword} in {card.where}: {cause}") from None

    def _read(self, card: _Card) -> None:
        keyword, options = card.keyword, card.options
        if keyword in ("PART", "ENDPART"):
            self.part = self.parts.setdefault(options["NAME"].upper(), []) if options else None
        elif self.part is not None:
            self.part.append(card)
        elif keyword == "INSTANCE":
            placing = [list(map(_number, row)) for row in card.rows]
            if [len(row) for row in placing] not in ([], [2], [3], [3, 7]):
                raise MeshError("expected a shift of 3 numbers, then a rotation of 7")
            self.scope = _Scope(options["NAME"], placing=placing)
            self.scopes[self.scope.name.upper()] = self.scope
            for each in self.parts[options["PART"].upper()]:
                self.read(each)
        elif keyword == "ENDINSTANCE":
            self.scope = self.scopes[""]
        elif (keyword in _GENERATORS and card.rows) or options.get("SYSTEM", "R").upper() != "R":
            raise MeshError("this is not read; write the nodes and elements out, as CAE does")
        elif keyword == "NODE":
            labels = [int(row[0]) for row in card.rows]
            if any(len(row) < 2 for row in card.rows):
                raise MeshError("expected a node's number and coordinates, with commas between")
            self.scope.labels += labels
            self.scope.points += [[*map(_number, row[1:]), 0, 0][:3] for row in card.rows]
            self._set(self.scope, "NSET", options).extend(labels)
        elif keyword == "ELEMENT":
            self._elements(card)
        elif keyword in ("NSET", "ELSET"):
            self._members(card)
        elif keyword == "EMBEDDEDELEMENT":
            self._warn("*EMBEDDED ELEMENT is not read: only lines that a bar names are embedded.")
        elif keyword in _JOINTS:
            self._warn(f"*{keyword} is not read: parts are joined only where they share nodes.")

    def _warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def _set(self, scope: _Scope, kind: str, options: dict[str, str]) -> list[int]:
        if not (name := options.get(kind)):
            return []
        self.spelling.setdefault(name.upper(), name)
        return scope.sets.setdefault((kind, name.upper()), [])

    def _elements(self, card: _Card) -> None:
        kind = card.options["TYPE"].upper()
        if re.match("MASS|ROTARYI|SPRING|DASHPOT|CONN|R[23]D|RB|DCOUP", kind):
            self._warn(f"The {kind} elements are left out.")
            return
        shape, size = _shape(kind)
        if kind.startswith("CPE"):
            self._warn(f"{kind} is in plane strain, but a 2D mesh is analysed in plane stress.")
        numbers = np.array([int(word) for row in card.rows for word in row], dtype=np.int64)
        if len(numbers) % (size + 1):
            raise MeshError(f"expected each {kind} element's number and its {size} nodes")
        rows = numbers.reshape(-1, size + 1)
        self.scope.elements.append((shape, rows[:, [0, 1, -1]] if shape == "line" else rows))
        self._set(self.scope, "ELSET", card.options).extend(rows[:, 0].tolist())

    def _members(self, card: _Card) -> None:
        kind, options = card.keyword, card.options
        scope = self.scopes[options["INSTANCE"].upper()] if "INSTANCE" in options else self.scope
        members = self._set(scope, kind, options)
        if kind == "NSET" and "ELSET" in options:
            for each in self.scopes.values() if not scope.name else [scope]:
                wanted = each.sets.get(("ELSET", options["ELSET"].upper()), [])
                for _, rows in each.elements:
                    nodes = rows[np.isin(rows[:, 0], wanted), 1:]
                    self._set(each, kind, options).extend(nodes.ravel().tolist())
        for row in card.rows:
            if "GENERATE" in options:
                first, last, step = [*map(int, row), 1][:3]
                if last - first > 10**7 * step:
                    raise MeshError(f"the range from {first} to {last} is too long")
                members.extend(range(first, last + 1, step))
                continue
            for word in filter(None, row):
                if word.isdigit():
                    members.append(int(word))
                else:
                    self._include(word.strip('"').upper(), scope, card)

    def _include(self, word: str, scope: _Scope, card: _Card) -> None:
        """Add another set, or `instance.set`, or `instance.number`."""
        kind, (instance, _, name) = card.keyword, word.partition(".")
        if name and instance in self.scopes:
            scope, word = self.scopes[instance], name
        if word.isdigit():
            self._set(scope, kind, card.options).append(int(word))
            return
        within = [scope] if scope.name else self.scopes.values()
        if not (owners := [each for each in within if (kind, word) in each.sets]):
            raise MeshError(f"{word!r} is neither a number nor a set defined above")
        for each in owners:
            self._set(each, kind, card.options).extend(list(each.sets[kind, word]))

    def raw_mesh(self) -> RawMesh:
        raw = RawMesh(np.zeros((0, 3)), [], warnings=self.warnings)
        node_sets = defaultdict(list)
        for scope in self.scopes.values():
            labels, start = np.array(scope.labels, dtype=np.int64), len(raw.points)
            if len(set(scope.labels)) < len(labels):
                twice = np.flatnonzero(np.diff(ordered := np.sort(labels)) == 0)
                raise MeshError(f"the node {ordered[twice[0]]} is defined twice")
            raw.points = np.concatenate([raw.points, _placed(scope)])
            for shape, rows in scope.elements:
                block = Block(shape, start + positions(labels, rows[:, 1:], "node"))
                for name, members in self._named(scope, "ELSET"):
                    if len(found := np.flatnonzero(np.isin(rows[:, 0], members))):
                        block.groups[name] = found
                if scope.name:
                    block.groups.setdefault(scope.name, np.arange(len(rows)))
                raw.blocks.append(block)
            for name, members in self._named(scope, "NSET"):
                node_sets[name].append(start + np.flatnonzero(np.isin(labels, members)))
        raw.node_sets = {name: np.concatenate(nodes) for name, nodes in node_sets.items()}
        if not raw.blocks:
            raise MeshError("the file has no *Element, or only in parts without an *Instance")
        dims = {block.dim for block in raw.blocks}
        if 1 in dims:
            self._warn(
                "The sections of trusses and beams are not read: they carry load only where a "
                "bar names their set."
            )
        if dims >= {2, 3}:
            self._warn("Shells in a solid carry nothing: they only mark groups of nodes.")
        return raw

    def _named(self, scope: _Scope, kind: str) -> Iterator[tuple[str, list[int]]]:
        for (keyword, key), members in scope.sets.items():
            if keyword == kind:
                yield self.spelling[key], members
                if scope.name and len(self.scopes) > 2:
                    yield f"{scope.name}.{self.spelling[key]}", members


def _shape(kind: str) -> tuple[str, int]:
    """The shape of an element type, and its number of nodes."""
    if beam := re.match(r"B[23]([123])", kind):
        return "line", 3 if beam[1] == "2" else 2
    for pattern, shapes in _FAMILIES.items():
        if (found := re.match(pattern, kind)) and (size := int(found[1])) in shapes:
            return shapes[size], size
    raise MeshError(f"{kind} elements are not read; expected plane or solid ones, as CPS4 or C3D8")


def _placed(scope: _Scope) -> NDArray[np.float64]:
    """Shifted, then turned by an angle in degrees about the axis through two points."""
    points = np.array(scope.points, dtype=float).reshape(-1, 3)
    if scope.placing:
        points += [*scope.placing[0], 0][:3]
    for *ends, degrees in scope.placing[1:]:
        origin, axis = np.array(ends[:3]), np.subtract(ends[3:], ends[:3])
        turn = np.cross(np.eye(3), axis / np.linalg.norm(axis))
        angle = np.radians(degrees)
        rotation = np.eye(3) + np.sin(angle) * turn + (1 - np.cos(angle)) * turn @ turn
        points = origin + (points - origin) @ rotation.T
    return points
