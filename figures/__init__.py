"""One script for each figure or table. They read results, and never run the solver."""
