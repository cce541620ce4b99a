"""Reading a steady state from a file, as people save it. Needs only NumPy."""
