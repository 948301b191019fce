"""Named polylines that belong to a mesh, such as its bars, and move with its points."""

from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .limits import MeshError

type Array = NDArray[np.float64]
type Drawn = dict[str, tuple[list[Array], Array]]  # polylines, and the mesh's points at that time


class Lines(MutableMapping[str, list[Array]]):
    """Each group's polylines as coordinates, where the mesh's points now put them."""

    def __init__(self, drawn: Drawn, points: Array) -> None:
        self.drawn, self._points = drawn, points

    def __getitem__(self, name: str) -> list[Array]:
        lines, before = self.drawn[name]
        if not lines or np.array_equal(before, self._points):
            return lines
        moved = _moved(np.concatenate(lines), before, self._points)
        if moved is None:
            raise MeshError(
                f"The mesh's points have changed, and its lines {name!r} cannot follow: they only "
                "follow a scaling, shift or turn, or their own nodes. Set "
                f"mesh.lines[{name!r}] anew, or give the bar's points."
            )
        return np.split(moved, np.cumsum([len(line) for line in lines[:-1]]))

    def __setitem__(self, name: str, lines: Sequence[ArrayLike]) -> None:
        self.drawn[name] = [np.asarray(line, dtype=float) for line in lines], self._points.copy()

    def __delitem__(self, name: str) -> None:
        del self.drawn[name]

    def __contains__(self, name: object) -> bool:
        return name in self.drawn

    def __iter__(self) -> Iterator[str]:
        return iter(self.drawn)

    def __len__(self) -> int:
        return len(self.drawn)

    def __repr__(self) -> str:
        return f"Lines({', '.join(map(repr, self))})"


class FollowingLines:
    """A mesh's attribute `lines`. It is given as a dictionary, and read as `Lines`."""

    def __get__(self, mesh: Any, owner: type | None = None) -> Lines:
        if mesh is None:  # a dataclass asks for the default, and refuses a mutable one
            return cast(Lines, ())
        return Lines(mesh._lines, np.asarray(mesh.points))

    def __set__(self, mesh: Any, lines: Mapping[str, Sequence[ArrayLike]]) -> None:
        if isinstance(lines, Lines):
            mesh._lines = dict(lines.drawn)
            return
        points = np.array(mesh.points, dtype=float)
        mesh._lines = {
            name: ([np.asarray(line, dtype=float) for line in group], points)
            for name, group in dict(lines).items()
        }


def _moved(joints: Array, before: Array, after: Array) -> Array | None:
    """With the nodes that they are, or else by the affine map of all nodes, if there is one."""
    if len(before) != len(after) or joints.shape[1:] != before.shape[1:]:
        return None
    nodes = {tuple(point): node for node, point in enumerate(before.tolist())}
    found = np.array([nodes.get(tuple(joint), -1) for joint in joints.tolist()])
    if (found >= 0).all():
        return after[found]
    old, new = before.mean(axis=0), after.mean(axis=0)
    matrix = np.linalg.lstsq(before - old, after - new)[0]
    if np.abs((before - old) @ matrix + new - after).max() > 1e-7 * np.ptp(after, axis=0).max():
        return None
    return np.where((found >= 0)[:, None], after[found], (joints - old) @ matrix + new)
