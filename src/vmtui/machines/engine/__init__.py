"""What every machine is built on. A machine describes each instruction in `effects`; the rest is derived."""
