"""DISM, the target machine of the DJ compiler course."""
