"""C's integers, which the courses' simulators are written with."""

WORD_MASK = 0xFFFF_FFFF
_SIGN_BIT = 1 << 31
_LONG_LIMIT = 1 << 63


def signed32(value: int) -> int:
    return ((value + _SIGN_BIT) & WORD_MASK) - _SIGN_BIT


def c_int(value: int) -> int:
    """What `atoi` and `%d` make of a number: clamped to 64 bits, then cut to 32."""
    return signed32(max(-_LONG_LIMIT, min(value, _LONG_LIMIT - 1)))
