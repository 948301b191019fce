"""The shapes of cells, with their corners in Gmsh's order."""

from dataclasses import dataclass
from itertools import pairwise

type Corners = tuple[int, ...]


@dataclass(frozen=True)
class Shape:
    """A face's corners run anticlockwise seen from outside. In 2D the faces are the edges."""

    dim: int
    corners: int
    gmsh_type: int
    faces: tuple[Corners, ...] = ()

    @property
    def edges(self) -> list[Corners]:
        pairs = (pair for face in self.faces for pair in pairwise((*face, face[0])))
        return sorted({tuple(sorted(pair)) for pair in pairs})

    def neighbours(self, corner: int) -> Corners:
        """The far ends of a corner's edges, as a right-handed set of axes."""
        around = [(face, face.index(corner)) for face in self.faces if corner in face]
        if self.dim == 2:
            return (corner + 1) % self.corners, (corner - 1) % self.corners
        face, place = around[0]
        first = face[place - 1], face[(place + 1) % len(face)]
        return (*first, *({other[k - 1] for other, k in around} - set(first)))


_CUBE_FACES = ((0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7))
SHAPES = {
    "point": Shape(0, 1, 15),
    "line": Shape(1, 2, 1),
    "triangle": Shape(2, 3, 2, ((0, 1), (1, 2), (2, 0))),
    "quadrilateral": Shape(2, 4, 3, ((0, 1), (1, 2), (2, 3), (3, 0))),
    "tetrahedron": Shape(3, 4, 4, ((0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3))),
    "hexahedron": Shape(3, 8, 5, _CUBE_FACES),
    "prism": Shape(3, 6, 6, ((0, 2, 1), (3, 4, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5))),
}
SOLVED = ("triangle", "quadrilateral", "tetrahedron", "hexahedron")
