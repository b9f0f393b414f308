"""From the checked tables to a magnet and its stages."""
