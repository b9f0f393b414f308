"""The numbers that tables, claims and the report derive from the data, each defined once."""
