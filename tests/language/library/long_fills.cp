% A long list of words is filled in vectors, and its end one item at a time.
print.(List.<int>([31, 32, 33, 100]).map.(\(count) => List.filled.(count, -2 * count).sum.() / count)); % prints: [-62, -64, -66, -200]
