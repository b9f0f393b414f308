"""The report, and the care of the shipped results."""
