"""What a figure's script needs to read a results folder."""

from paper.folder import PAPER_SCHEMES, Results, command_line, grid, label

__all__ = ["PAPER_SCHEMES", "Results", "command_line", "grid", "label"]
