"""One script for each experiment. Each takes its parameters as JSON and writes tidy CSV."""
