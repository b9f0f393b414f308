"""Small tilts about one state: its stiffness, its curvature, its modes and where it vanishes."""
