"""Compiled building blocks: vector registers, batched FFTs, threads."""
