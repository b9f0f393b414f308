"""Problem files: their units, their schema, and running one into a folder."""
