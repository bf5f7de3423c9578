* minimize x^2 + x y + y^2 - 6 x - 6 y subject to x + y <= 2
NAME bowl
ROWS
 N cost
 L cap
COLUMNS
 x cost -6 cap 1
 y cost -6 cap 1
RHS
 rhs cap 2
QMATRIX
 x x 2
 x y 1
 y x 1
 y y 2
ENDATA
