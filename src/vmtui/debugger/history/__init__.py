"""Moving through a run: its checkpoints, replay, backward searches, and proofs of endless loops."""
