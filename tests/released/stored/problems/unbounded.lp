Maximize
 gain: x
Subject To
 need: x >= 3
End
