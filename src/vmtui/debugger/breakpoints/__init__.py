"""Breakpoints and watchpoints, and the anchors by which they find their places."""
