Minimize
 cost: x
Subject To
 need: x + y >= 3
 room: x + y <= 2
Bounds
 x free
 y free
End
