function unless_truthy<T narrows Object>(x: T): T? => x && null;
function flag<T narrows Object>(x: T): bool? => x && true;
print.([unless_truthy.(false), unless_truthy.(3), flag.(3), flag.(null)]); % prints: [false, null, true, null]
