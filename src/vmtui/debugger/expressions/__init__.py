"""What users type as arguments: expressions, places in the code, and input."""
