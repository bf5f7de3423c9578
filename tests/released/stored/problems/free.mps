NAME workshop
OBJSENSE
    MAX
ROWS
 N profit
 N unused
 L wood_in_stock
 G least_output
COLUMNS
 dining_tables profit 3 wood_in_stock 2
 dining_tables least_output 1 unused 9
 chairs profit 2 wood_in_stock 1
 chairs least_output 1
RHS
 rhs wood_in_stock 10 least_output 1
BOUNDS
 UP bnd chairs 4
 UP bnd dining_tables 1e30
ENDATA
