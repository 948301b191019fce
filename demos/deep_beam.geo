// A deep beam with an opening, on two steel plates, in metres. See deep_beam.toml.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 3, 1.5};
Rectangle(2) = {0.6, 0.5, 0, 0.4, 0.4};
BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
// Each plate is in two halves, so that it has a node to turn about.
Rectangle(4) = {0.1, -0.1, 0, 0.1, 0.1}; Rectangle(5) = {0.2, -0.1, 0, 0.1, 0.1};
Rectangle(6) = {2.7, -0.1, 0, 0.1, 0.1}; Rectangle(7) = {2.8, -0.1, 0, 0.1, 0.1};
Coherence;

// A bar's line need not be embedded in the surface.
Point(101) = {0.03, 0.08, 0}; Point(102) = {2.97, 0.08, 0}; Line(101) = {101, 102};

e = 1e-4;
Physical Surface("concrete") = {3};
Physical Surface("plates") = {4:7};
Physical Curve("tie") = {101};
Physical Curve("top") = Curve In BoundingBox{-e, 1.5 - e, -e, 3 + e, 1.5 + e, e};
Physical Point("left") = Point In BoundingBox{0.2 - e, -0.1 - e, -e, 0.2 + e, -0.1 + e, e};
Physical Point("right") = Point In BoundingBox{2.8 - e, -0.1 - e, -e, 2.8 + e, -0.1 + e, e};

MeshSize{:} = 0.11;
Mesh.Algorithm = 8;
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3; // quadrilaterals only
