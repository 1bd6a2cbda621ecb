// @ts-check
console.log(String(1 + 1));
