//! Containers that programs build for themselves: binary heaps, queues and search trees.

use super::Shape;
use crate::generate::Generator;

const HEAP: &str = r"
    let heap: mut @Entry[] = [];
    @define(precedes)(a: @Entry, b: @Entry): bool {
        let (x, y) = (@priority(a), @priority(b));
        «return x «<¦>¦<=» y;¦return x «<¦>» y || «x == y¦y == x» && @phase;¦if x < y then { return true; };
        if «y < x¦x != y¦x > y» then { return false; };
        return @phase;»
    };
    @define(exchange)(i: int, j: int): void {
        «let held = heap.[i];
        heap.[i] = heap.[j];
        heap.[j] = held;¦set (heap.[i], heap.[j]) = (heap.[j], heap.[i]);»
    };
    function rise(at: int): void {
        let parent = (at - 1) / @arity;
        if at > 0 && precedes.(heap.[at], heap.[parent]) then {
            exchange.(at, parent);
            rise.(parent);
        };
    }
    @define(push)(entry: @Entry): void {
        heap.append.(entry);
        let var at = heap.count - 1;
        @aside(at)
        «rise.(at);¦while at > 0 && precedes.(heap.[at], heap.[(at - 1) / @arity]) do {
            exchange.(at, (at - 1) / @arity);
            at = (at - 1) / @arity;
        };¦while at > 0 do {
            let parent = (at - 1) / @arity;
            unless precedes.(entry, heap.[parent]) then { break; };
            heap.[at] = heap.[parent];
            @aside(at, parent)
            at = parent;
        };
        heap.[at] = entry;»
    };
    @define(pop)(): @Entry? {
        if heap.count == 0 then { return null; };
        let top = heap.0;
        «exchange.(0, -1);
        heap.pop.();¦let last = heap.pop.();
        if heap.count == 0 then { return top; };
        heap.0 = last;»
        let var at = 0;
        while true do {
            let var best = at;
            «if at * 2 + 2 < heap.count then {
                best = at * 2 + 1;
                if precedes.(heap.[best + 1], heap.[best]) then { best += 1; };
            };¦for child from at * @arity + 1 to min.(at * @arity + @arity + 1, heap.count) do {
                if precedes.(heap.[child], heap.[best]) then { best = child; };
            };¦for step from 1 to @arity + 1 do {
                let child = at * @arity + step;
                if child < heap.count && precedes.(heap.[child], heap.[best]) then { best = child; };
            };»
            if best == at then { break; };
            @aside(at, best)
            exchange.(at, best);
            at = best;
        };
        return top;
    };";

/// Each way to keep a queue defines `waiting`, `enqueue` and `dequeue`.
const QUEUE: &str = r"
    let queue: mut List.<@Item> = [];
    «@define(waiting)(): int => queue.count;
    @define(enqueue)(item: @Item, n: int): void {
        «queue.append.(item);¦queue.insert.(0, item);¦queue.insert.(mod.(n, queue.count + 1), item);¦if @phase then {
            queue.insert.(0, item);
        } else {
            queue.append.(item);
        };»
        @aside(n)
    };
    @define(dequeue)(): @Item => queue.«remove_at.(0)¦remove_at.(0)¦remove_at.(queue.count / 2)¦remove_at.(-1)¦pop.()»;
    ¦let var front = 0;
    @define(waiting)(): int => queue.count - front;
    @define(enqueue)(item: @Item, n: int): void {
        queue.append.(item);
        @aside(n, front)
    };
    @define(dequeue)(): @Item {
        let item = queue.[front];
        front += 1;
        if front «== queue.count¦* 2 > queue.count¦> 9» then {
            for i from front to queue.count do { queue.[i - front] = queue.[i]; };
            for _ from 0 to front do { queue.pop.(); };
            front = 0;
        };
        return item;
    };
    ¦let leaving: mut List.<@Item> = [];
    @define(waiting)(): int => queue.count + leaving.count;
    @define(enqueue)(item: @Item, n: int): void {
        @aside(n)
        queue.append.(item);
    };
    @define(dequeue)(): @Item {
        if leaving.count == 0 then {
            «while queue.count > 0 do { leaving.append.(queue.pop.()); };¦for item of queue do { leaving.insert.(0, item); };
            queue.clear.();»
        };
        return leaving.pop.();
    };»";

const TREE: &str = r"
    type Branch = [key: @Key, item: @Item, left: Branch, right: Branch] | null;
    type Leftward = [key: @Key, left: Leftward, right: «null¦[left: null] | null»] | null;
    let var root: Branch = null;
    function inserted(node: Branch, key: @Key, item: @Item): Branch {
        if node == null then { return [$key, $item, left= null, right= null]; };
        @aside
        if key < node.key then { return [##node, left= inserted.(node.left, key, item)]; };
        return if key > node.key then [##node, right= inserted.(node.right, key, item)] else «node¦[##node, $item]»;
    }
    @define(search)(key: @Key): @MaybeItem {
        let var node = root;
        while node != null do {
            if key == node.key then { return node.item; };
            node = if key < node.key then node.left else node.right;
        };
        return null;
    };
    function walk(node: Branch, visit: \(@Key, @Item) => void): void {
        «if node == null then { return; };¦unless node != null then { return; };»
        walk.(node.left, visit);
        visit.(node.key, node.item);
        walk.(node.right, visit);
    }
    @define(ranked)(): [key: @Key, rank: int, item: @Item][] {
        let rows: mut [key: @Key, rank: int, item: @Item][] = [];
        walk.(root, \(key, item) {
            let at = rows.count;
            rows.append.([$key, rank= mod.(@int(at), 5), $item]);
        });
        rows.sort_by.(\(a, b) => «a.rank - b.rank¦if a.key < b.key then 1 else -1»);
        return rows«¦.slice.(0, 3)¦.filter.(\(row) => row.rank > 1)»;
    };";

impl Generator {
    pub(super) fn binary_heap(&mut self) -> Shape {
        let entry = self.pick(&[
            ["(@Key)", "#0", "#0"],
            ["[@Key, @Item]", "[#0, #1]", "#0.0"],
            ["[cost: @Key, item: @Item]", "[cost= #0, item= #1]", "#0.cost"],
        ]);
        let macros =
            self.items().with_all(["Entry", "entry", "priority"], entry).with("arity", self.pick(&[2, 2, 3, 4]));
        let uses = [
            "push.(@entry(@key(n), @item(n)));\nif heap.count > «6¦40» then { pop.(); };",
            "@see(pop.())",
            "«@see(heap?.0)¦while heap.count > 3 do { @see(pop.()) };»",
        ];
        Shape::new(self.keys(macros, true), HEAP, &uses, "heap")
    }

    pub(super) fn queue(&mut self) -> Shape {
        let uses = [
            "enqueue.(@item(n), n);\nif waiting.() > «3¦17¦70» then { dequeue.(); };",
            "if waiting.() > 0 then { @see(dequeue.()) };",
            "«@mix(waiting.())¦while waiting.() > 1 do { @see(dequeue.()) };¦if waiting.() > 0 then { enqueue.(dequeue.(), n); };»",
        ];
        Shape::new(self.items(), QUEUE, &uses, "queue")
    }

    pub(super) fn search_tree(&mut self) -> Shape {
        let uses = [
            "root = inserted.(root, @key(mod.(n, 23)), @item(n));",
            "@see(search.(@key(mod.(age, 23))))",
            "if mod.(age, 8) == 0 then { «@see(ranked.())¦root = root?.left;¦@see(root is <Leftward>)» };",
        ];
        let macros = self.items();
        Shape::new(self.keys(macros, true), TREE, &uses, "ranked.()")
    }
}
