"""The machines, one package each, and what they share: reading files, telling them apart, the engine."""
