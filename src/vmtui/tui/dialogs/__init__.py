"""What opens over the debugger, or before it."""
