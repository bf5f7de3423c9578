NAME whole
ROWS
 N cost
 G need
COLUMNS
 M1 'MARKER' 'INTORG'
 x cost 1 need 2
 M2 'MARKER' 'INTEND'
RHS
 rhs need 1
ENDATA
