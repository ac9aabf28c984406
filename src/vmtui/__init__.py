"""A terminal debugger for teaching machines. These modules are internal; the command line is public."""

__version__ = "1.1.0"
