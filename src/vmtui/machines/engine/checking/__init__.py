"""Running over shadow values, to find the first thing that goes wrong. A machine adds its conventions."""
