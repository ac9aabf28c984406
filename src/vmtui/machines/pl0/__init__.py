"""PL/0, compiled to PM/0 together with the names and lines that a debugger needs."""
