let result = attempt.(\() => missing); % error: 2101
print.(if result.ok then result.value else result.message);
