% Classes as other languages write them.
class Base {}
class Child extends Base {}                    % error: 1201
% says: call it through a union
class Typed { constructor(public x: int) {} }  % error: 1201
% says: Counterpoint says `new`, not `constructor`
class Shared { static total: int = 0; }        % error: 1201
% says: at the top level, beside the class
class Snake { size(self): int => 1; }          % error: 1201
% says: a method does not list its receiver
class Wordy { function size(): int => 1; }     % error: 1201
class Loose { new (public var x: int) {} }     % error: 1201
interface Shape { area(): int }                % error: 1201
% says: a union of classes
let base = new Base();                         % error: 1201
% says: `Base.(…)`
function make(): void { class Inner {} }       % error: 1201
print.([Child.(1).inherited, Typed.(1).x, Shared.().total, Snake.().size.()]);
