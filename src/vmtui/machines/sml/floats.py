"""The textbook's 8-bit floats: `S EEE MMMM` is ±(M/16)·2^(E−4), with no hidden bit."""

_UNITS_IN_ONE = 256


def _units(byte: int) -> int:
    """The exact value, counted in 256ths."""
    magnitude = (byte & 15) << (byte >> 4 & 7)
    return -magnitude if byte & 0x80 else magnitude


def float_value(byte: int) -> float:
    return _units(byte) / _UNITS_IN_ONE


def add_floats(left: int, right: int) -> int:
    """Add exactly, normalise, truncate toward zero; saturate from 8 up."""
    total = _units(left) + _units(right)
    sign = 0x80 if total < 0 else 0
    exponent = max(0, abs(total).bit_length() - 4)
    return sign | (0x7F if exponent > 7 else exponent << 4 | abs(total) >> exponent)
