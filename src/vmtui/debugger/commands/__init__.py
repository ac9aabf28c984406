"""The debugger's commands. `table` defines them; the other modules carry them out."""
