//! Programs built round a map: interning, and caches that delete.

use super::Shape;
use crate::generate::Generator;

const INTERNER: &str = r#"
    let interned: mut @Key[] = [];
    «let ids: mut {@Key -> int} = {};
    @define(intern)(key: @Key): int {
        «let known = ids?.[key];
        if known != null then { return known; };¦if ids.has.(key) then { return ids.[key]; };»
        «let id = interned.count;
        interned.append.(key);¦interned.append.(key);
        let id = interned.count - 1;»
        @aside(id)
        ids.[key] = id;
        return «id¦ids.[key]»;
    };
    ¦let var slots = List.filled.<«int¦(-1 ... 32767)»>(4, -1);
    @define(hash)(key: @Key): int {
        let text = """{{ key }}""";
        let var code = «0¦5381¦-3750763034362895579»;
        for i from 0 to text.count do {
            code = «code * 33 + text.[i]¦bit_xor.(code, text.[i]) * 1099511628211¦bit_or.(shl.(code, 5), ushr.(code, 59)) + text.[i]»;
        };
        return code;
    };
    @define(probe)(key: @Key): int {
        let var at = «bit_and.(hash.(key), slots.count - 1)¦mod.(hash.(key), slots.count)»;
        while slots.[at] >= 0 && interned.[slots.[at]] !== key do {
            at = «bit_and.(at + 1, slots.count - 1)¦if at == 0 then slots.count - 1 else at - 1»;
        };
        return at;
    };
    @define(intern)(key: @Key): int {
        if interned.count * 2 >= slots.count then {
            for i from 0 to slots.count do { slots.[i] = -1; };
            for _ from 0 to slots.count do { slots.append.(-1); };
            for id from 0 to interned.count do { slots.[probe.(interned.[id])] = mod.(id, 32768); };
        };
        let at = probe.(key);
        @aside(at)
        if slots.[at] < 0 then {
            interned.append.(key);
            slots.[at] = mod.(interned.count - 1, 32768);
        };
        return slots.[at];
    };»"#;

const CACHE: &str = r"
    let cache: mut {@Key -> [value: @Item, hits: int]} = {};
    let order: mut @Key[] = [];
    @define(evict)(): void {
        «for (key, _) of cache do {
            delete cache.[key];
            break;
        };¦delete cache.[cache.keys.().«0¦-1»];¦cache.clear.();¦for (key, entry) of cache do {
            if entry.hits < 2 then { delete cache.[key]; } else { cache.[key] = [##entry, hits= entry.hits / 2]; };
        };¦while order.count > 1 do { delete cache.[order.remove_at.(0)]; };»
        if order.count > 30 then { order.clear.(); };
    };
    function fetch(n: int): @Item {
        let key: @Key = @key(n);
        let entry = cache?.[key];
        if entry != null then {
            «¦delete cache.[key];»
            cache.[key] = [value= entry.value, hits= entry.hits + 1];
            return entry.value;
        };
        @aside(n)
        let value: @Item = «@item(n)¦if mod.(n, 4) > 0 then fetch.(n - 1) else @item(n)»;
        if cache.count >= «1¦4¦8¦9¦30» then { evict.(); };
        cache.[key] = [$value, hits= 0];
        order.append.(key);
        @aside(n)
        return value;
    }";

impl Generator {
    pub(super) fn interner(&mut self) -> Shape {
        let uses = ["@mix(intern.(@key(mod.(n, 150))))", "@see(interned.[intern.(@key(mod.(age, «3¦40»)))])"];
        Shape::new(self.keys(Default::default(), false), INTERNER, &uses, "interned")
    }

    pub(super) fn cache(&mut self) -> Shape {
        let uses =
            ["@see(fetch.(n))", "delete cache.[@key(«n¦age - 1»)];", "@mix(cache?.[@key(n)]?.hits || cache.count)"];
        let macros = self.items();
        Shape::new(self.keys(macros, false), CACHE, &uses, "cache")
    }
}
