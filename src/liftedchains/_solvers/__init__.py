"""Solvers for the time scales of a chain. docs/solvers.md explains the methods."""
