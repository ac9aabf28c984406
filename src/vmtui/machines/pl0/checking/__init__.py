"""Checking the code that someone's compiler made against the PL/0 that it was made from."""
