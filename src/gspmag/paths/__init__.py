"""The lowest path between two minima, and the saddle at its top."""
