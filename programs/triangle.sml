// Sussex: Sierpinski's triangle, in the picture at 80 to FF.
// A pixel is the XOR of the one above it and the one left of that.
        MOV 10000000 -> R8  // a byte's leftmost pixel
        MOV 01111111 -> R7  // its other pixels
        MOV R8 -> [80]      // the tip
        MOV 80 -> R1        // the byte above
        MOV 84 -> R2        // the byte to draw
        MOV 1 -> R9
        MOV draw -> RA
draw:   MOV [R1] -> R3
        MOV R3 -> R4
        ROT R4, 1
        AND R4, R7 -> R5    // the byte above, a pixel to the right,
        OR R5, R6 -> R5     // with the pixel that left the last byte
        AND R4, R8 -> R6
        XOR R3, R5 -> R3
        MOV R3 -> [R2]
        ADDI R1, R9 -> R1
        ADDI R2, R9 -> R2
        JMPNE RA, R2        // until R2 wraps from FF to 00
        HALT
