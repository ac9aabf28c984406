; M[102] = M[100] * M[101], by adding.
      L 1 a
      L 0 b      ; R0 = additions to do
      L 2 #0     ; R2 = additions done
      L 3 #0     ; R3 = the product
      L 4 #1
loop: J 2 done
      A 3 3 1
      A 2 2 4
      B loop
done: S 3 102
      H
a:    D 100 6
b:    D 101 7
      E
