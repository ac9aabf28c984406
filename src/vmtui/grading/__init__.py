"""Checking programs against cases."""
