minimize
 cost: - 6 x - 6 y + [ 2 x ^ 2 + 2 x * y + 2 y ^ 2 ] / 2
st
 cap: x + y <= 2
end
