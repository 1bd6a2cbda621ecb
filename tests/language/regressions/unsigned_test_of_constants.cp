% A range wider than half the ints is tested without sign, which the optimiser must fold on two constants.
function same<T>(value: T): T => value;
print.(same.<int>(1) as <-9223372036854775807 ... 65535>); % prints: 1
