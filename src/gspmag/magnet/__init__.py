"""The mesh, the material and m, the checks on them, and their layout in memory."""
