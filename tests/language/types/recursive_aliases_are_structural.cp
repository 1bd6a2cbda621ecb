type A = [next: A?];
type B = [next: [next: B?]?];
type Json = null | bool | float | str | Json[] | [:Json];
let as_a: mut A[] = [[next= [next= null]]];
let as_b: mut B[] = as_a;
let unrolled: mut [next: A?][] = as_b;
let doc: Json = [list= [1, "two", [three= null]]];
print.([unrolled, doc]); % prints: [[[next= [next= null]]], [list= [1.0, "two", [three= null]]]]
