; SimpSim: every write to RF prints a character.
        load R1,text
        load R2,1
next:   load R3,[R1]        ; R1 points into the text
        jmpEQ R3=R0,done    ; a 0 ends it
        move RF,R3
        addi R1,R1,R2
        jmp next
done:   halt
text:   db "Hello, world!",10,0
