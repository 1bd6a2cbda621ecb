% Exchanging the edges of a negated branch must not lose the values that they pass.
print.(attempt.(\() => 0)); % prints: [ok= true, value= 0]
