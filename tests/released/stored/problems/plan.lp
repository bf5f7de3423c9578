\ Named and unnamed rows, a constant, and each kind of bound.
Maximize
 profit: 3 tables + 2 chairs - debt
   - 2 low + 2 fixed - 0.5 below + 5
Subject To
 wood: 2 tables + chairs <= 10
 loan: debt - fixed = -4
 below >= -6
 spare: tables + chairs => 1
Bounds
 chairs <= 4
 debt free
 -1 <= low <= 1e1
 fixed = 2
 -inf <= below <= 3
End
