"""From what meshers write to a `TaggedMesh`: each format gives a `RawMesh`, which is converted."""
