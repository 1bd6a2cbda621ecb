type Named = [name: str, id?: 0 ... 99];
type Numbered = [id: 50 ... 200];
type Both = Named & Numbered;
function id(b: Both): 50 ... 99 => b.id;
function third(t: [int, ?: str] & [0 | 1, ?: str, ?: bool]): bool? => t?.2;
function none(n: int & str): never => n;
function list(xs: int[] & (0 ... 9)[]): 0 ... 9 => xs.0;
print.([id.([name= "a", id= 60]), third.([1, "a", true]), list.([4])]); % prints: [60, true, 4]
