"""Solving a problem into its output folder, and looking at it before and after."""
