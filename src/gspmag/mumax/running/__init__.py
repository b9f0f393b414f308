"""Runs a script: the solver behind its world, the work on its tasks, and what that will cost."""
