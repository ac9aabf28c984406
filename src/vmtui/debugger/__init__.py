"""Debugging any machine: history, breakpoints, expressions, commands and saved state."""
