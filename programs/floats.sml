; Machine code: 2.5 + 0.75 as 8-bit floats.
216A   ; 2.5
224C   ; 0.75
6312
3364   ; 3.25 is 6D
C000
