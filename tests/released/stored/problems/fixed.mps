* Fixed columns, names with spaces, each kind of range and each kind of bound.
NAME          FIXED
ROWS
 N  COST
 L  LESS R
 G  MORE R
 E  EQ UP
 E  EQ DOWN
 E  BALANCE
 G  FLOOR
 L  CEILING
COLUMNS
    COL A     COST                1.   LESS R              1.
    COL B     COST               -2.   MORE R              1.
    COL C     COST               -3.   EQ UP               1.
    COL D     COST                4.   EQ DOWN             1.
    FREE      COST                1.   BALANCE             1.
    MINUS     COST                2.   FLOOR               1.
    PLUS      COST               -1.   CEILING             2.
    UPPER     COST               -1.
    LOWER     COST             1.5D0
    FIXED     COST                3.   BALANCE             1.
RHS
    RHS       COST              -10.   LESS R              5.
    RHS       MORE R              1.   EQ UP               2.
    RHS       EQ DOWN             6.   BALANCE            -1.
    RHS       FLOOR              -7.   CEILING            12.
RANGES
    RNG       LESS R              3.   MORE R              2.
    RNG       EQ UP               2.   EQ DOWN            -1.
BOUNDS
 FR BND       FREE
 MI BND       MINUS
 PL BND       PLUS
 UP BND       UPPER               8.
 LO BND       LOWER              -2.
 FX BND       FIXED               2.
ENDATA
