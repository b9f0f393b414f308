"""From the text of a problem file to checked tables in SI units."""
