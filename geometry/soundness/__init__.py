"""Whether a mesh is one sound body: no tangled cell, no overlap, no part left unjoined."""
