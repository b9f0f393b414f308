"""OOMMF's vector field format. Every version is read, and 2.0 is written."""

from gspmag.io.ovf.read import Field, read_field, read_on_mesh, read_ovf, read_time
from gspmag.io.ovf.write import write_ovf

__all__ = ["Field", "read_field", "read_on_mesh", "read_ovf", "read_time", "write_ovf"]
