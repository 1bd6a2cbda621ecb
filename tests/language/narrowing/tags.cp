type Outcome = [ok: true, value: int] | [ok: false, why: str];
type Event = [.KEY, str] | [.CLICK, int, int];
type Wrapped = [inner: Outcome];
function text(o: Outcome): anything => if o.ok then o.value else o.why;
function where(e: Event): anything => if e.0 != .KEY then e.1 + e.2 else e.1.count;
function deep(w: Wrapped): anything => if !w.inner.ok then w.inner.why else w.inner.value;
print.([text.([ok= false, why= "late"]), where.([.CLICK, 1, 2]), deep.([inner= [ok= true, value= 7]])]);
% prints: ["late", 3, 7]
