//! Situations that need several parts to line up, and so would be rare by chance. Their types and values are random.

use super::Generator;
use super::ty::{INT, Kind, Ty};

impl Generator {
    pub fn scenario(&mut self) -> String {
        let item = self.any_type(2);
        let wider = Some(self.supertype(&item)).filter(|wider| item.fits(wider)).unwrap_or(Ty::Anything);
        let iterations = self.random.u32(3..30);
        match self.below(9) {
            0 => self.view_of_changing_list(&item, &wider, iterations),
            1 => self.closures_made_in_loop(&item, &wider, iterations),
            2 => self.recursive_tree(&item, &wider),
            3 => self.narrowed_variable(&item, iterations),
            4 => self.churning_map(&item, iterations),
            5 => self.inferred_generics(&item, &wider),
            6 => self.float_identities(),
            7 => self.division_identities(),
            _ => self.variables_carried_through_loops(iterations),
        }
    }

    /// Writes the inside of a loop whose counter is `i`.
    fn each_iteration<T>(&mut self, iterations: u32, write: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|g| {
            g.context.weight = iterations;
            g.bind("i", INT, false);
            write(g)
        })
    }

    fn view_of_changing_list(&mut self, item: &Ty, wider: &Ty, iterations: u32) -> String {
        let (list, first) = (Ty::list(item.clone(), true), self.exactly(item, 1));
        self.bind("items", list.clone(), false);
        let (added, change) =
            self.each_iteration(iterations, |g| (g.value(item, 2), g.mutation(1).unwrap_or_default()));
        self.bind("view", Ty::list(wider.clone(), false), false);
        let index = self.pick(&["i", "-1", "0", "i / 2"]);
        format!(
            "let items: {list} = [{first}];\nlet view: {wider}[] = items;\nlet plain: {wider}[] = [{first}];\n\
             function at(from: {wider}[], index: int): {} => from?.[index];\n\
             for i from 0 to {iterations} do {{\nitems.append.({added});\n{change}\
             print.([at.(view, {index}), at.(plain, 0)]);\n}};\n",
            wider.nullable()
        )
    }

    fn closures_made_in_loop(&mut self, item: &Ty, wider: &Ty, iterations: u32) -> String {
        let (start, next) = self.each_iteration(iterations, |g| {
            let start = g.value(item, 2);
            g.bind("own", item.clone(), true);
            g.context.in_function = true;
            (start, g.value(item, 2))
        });
        format!(
            "let steps = List.<\\() => {wider}>();\nfor i from 0 to {iterations} do {{\nlet var own: {item} = {start};\n\
             let step = \\(): {item} {{\nlet before: {item} = own;\nown = {next};\nreturn before;\n}};\n\
             steps.append.(step);\nif mod.(i, 3) == 0 then {{ step.(); print.(own); }};\n}};\n\
             for _ from 0 to 2 do {{\nprint.(steps.map.(\\(step) => step.()));\n}};\n"
        )
    }

    /// Converting the tree drops entries at every depth.
    fn recursive_tree(&mut self, item: &Ty, wider: &Ty) -> String {
        let [leaf, label] = [2, 1].map(|depth| self.each_iteration(32, |g| g.value(item, depth)));
        let height = self.below(5);
        format!(
            "type Tree = [kind: .LEAF, item: {item}] | [kind: .FORK, left: Tree, right: Tree, label?: {item}];\n\
             type Plain = [kind: .LEAF, item: {wider}] | [kind: .FORK, left: Plain, right: Plain];\n\
             function grow(i: int): Tree {{\nif i <= 0 then {{ return [kind= .LEAF, item= {leaf}]; }};\n\
             if i == 2 then {{ return [kind= .FORK, left= grow.(0), right= grow.(1)]; }};\n\
             return [kind= .FORK, left= grow.(i - 1), right= grow.(i - 2), label= {label}];\n}}\n\
             function leaves(tree: Plain): int => \
             switch tree.kind {{ case .LEAF -> 1 case .FORK -> leaves.(tree.left) + leaves.(tree.right) }};\n\
             let tree = grow.({height});\nlet plain: Plain = tree;\nprint.([tree, plain, leaves.(tree), tree == plain]);\n"
        )
    }

    fn narrowed_variable(&mut self, item: &Ty, iterations: u32) -> String {
        let (fresh, next, reset) = self.each_iteration(iterations, |g| {
            let fresh = g.exactly(item, 1);
            g.bind("seen", item.clone(), false);
            (fresh, g.exactly(item, 2), g.condition(2))
        });
        format!(
            "let var cached: {} = null;\nfor i from 0 to {iterations} do {{\nif cached == null then {{ cached = {fresh}; }};\n\
             let seen: {item} = cached;\nif {reset} then {{ cached = null; continue; }};\ncached = {next};\nprint.(seen);\n}};\n",
            item.nullable()
        )
    }

    /// Enough additions and removals to make the table grow and compact.
    fn churning_map(&mut self, item: &Ty, iterations: u32) -> String {
        let (key_type, key) = self.pick(&[
            (INT, "(# * 4294967296)"),
            (Ty::Int(0, 255), "mod.(# * 37, 256)"),
            (Ty::Str, "\"\"\"key {{ # }}\"\"\""),
            (Ty::Float, "(# * -0.5)"),
            (Ty::Anything, "[#, \"a\"]"),
        ]);
        let map = Ty::collection(Kind::Map, key_type, item.clone(), true);
        self.bind("table", map.clone(), false);
        let value = self.each_iteration(2 * iterations, |g| g.value(item, 1));
        let [added, removed, sought] =
            [(); 3].map(|()| key.replace('#', self.pick(&["i", "i", "(i - 2)", "(i / 2)", "mod.(i * 5, 11)"])));
        format!(
            "let table: {map} = {{}};\nfor i from 0 to {} do {{\ntable.[{added}] = {value};\n\
             if mod.(i, 3) != 0 then {{ delete table.[{removed}]; }};\nprint.(table?.[{sought}]);\n}};\n\
             print.([table.keys.(), table.values.()]);\n",
            2 * iterations
        )
    }

    fn inferred_generics(&mut self, item: &Ty, wider: &Ty) -> String {
        let other = self.any_type(1);
        let (left, right) = (self.value(item, 2), self.value(&other, 1));
        format!(
            "type Pair<A, B ?= A> = [A, B];\nfunction swap<A, B>(pair: Pair.<A, B>): Pair.<B, A> => [pair.1, pair.0];\n\
             function twice<A>(value: A): Pair.<A> => [value, value];\n\
             function bounded<A narrows {wider}>(value: A): [A, {wider}] => [value, value];\n\
             let left: {item} = {left};\nlet pair: [{item}, {other}] = [left, {right}];\n\
             print.([swap.(pair), twice.(swap.(twice.(left))), bounded.<{item}>(left)]);\n"
        )
    }

    /// Native code entered in the inner loop must take over every variable, and hand each back.
    fn variables_carried_through_loops(&mut self, iterations: u32) -> String {
        let declare = |g: &mut Self| {
            let ty = g.any_type(2);
            let value = g.value(&ty, 1);
            format!("let var {}: {ty} = {value};\n", g.declare(&ty, true))
        };
        let declarations = self.several(2..=5, declare).concat();
        let [inner, outer] = [2..=4, 0..=1].map(|count| {
            self.each_iteration(3 * iterations, |g| {
                g.context.in_loop = true;
                g.several(count, |g| g.assignment(2).unwrap_or_default()).concat()
            })
        });
        format!(
            "{declarations}for iteration from 0 to 3 do {{\nfor i from iteration to {iterations} do {{\n{inner}}};\nlet i = iteration;\n{outer}}};\n"
        )
    }
}
