; Bubble-sorts the six bytes at 100.
; SML has no indexing, so it rewrites the
; addresses in its own instructions.
      L 7 #1
pass: L 6 #0     ; R6 = 1 after a swap
      L 5 #100   ; R5 = left cell
pair: A 4 5 7    ; R4 = right cell
      S 5 17     ; into the two loads
      S 4 19
      S 4 27     ; and the two stores
      S 5 29
      L 1 0      ; rewritten
      L 0 0      ; rewritten
      G 1 swap
      B next
swap: L 6 #1
      S 1 0      ; rewritten
      S 0 0      ; rewritten
next: M 4 5
      L 0 #105
      J 5 last
      B pair
last: L 0 #1
      J 6 pass
      H
      D 100 50
      D 101 20
      D 102 60
      D 103 10
      D 104 40
      D 105 30
      E
