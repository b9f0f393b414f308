"""The released home of `never`, which lives in `equation.twin`."""

from gspmag.equation.twin import never

__all__ = ["never"]
