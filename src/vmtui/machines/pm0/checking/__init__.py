"""The conventions by which `diagnose` judges PM/0 code."""
