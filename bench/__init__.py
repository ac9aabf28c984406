"""The benchmark: `python -m bench [PART...]`."""
