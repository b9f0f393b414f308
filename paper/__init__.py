"""What follows from the results: measures, claims, tables, the report, and their shipping."""
