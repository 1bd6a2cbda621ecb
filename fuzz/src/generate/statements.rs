//! Statements and blocks. Each statement ends its line.

use super::Generator;
use super::ty::{INT, Kind, Ty};

impl Generator {
    pub fn statement(&mut self, depth: u32) -> String {
        self.cost += self.context.weight;
        let depth = if self.expressions_left == 0 { 0 } else { depth };
        loop {
            let inner = depth.saturating_sub(1);
            let statement = match self.below(if depth == 0 { 14 } else { 30 }) {
                0 => Some(self.declaration(depth.max(1))),
                1 | 2 => self.conversion(),
                3 => self.call_statement(inner),
                4..=7 => self.assignment(depth.max(1)),
                8..=11 => self.mutation(inner),
                12 => self.exit().map(|exit| format!("if {} then {{ {exit} }};\n", self.condition(1))),
                13 => self.risky().then(|| format!("assert.({}, {});\n", self.condition(1), self.string(0))),
                14 | 15 => Some(self.branch(inner)),
                16..=20 => self.repetition(inner),
                21..=23 => self.narrowing_statement(inner),
                24..=26 => (self.context.weight <= 2 && !self.in_generic).then(|| self.function(inner)),
                27 => Some(self.destructuring(depth)),
                28 => self.json_round_trip(),
                _ => Some(self.declaration(depth)),
            };
            if let Some(statement) = statement {
                return statement;
            }
        }
    }

    /// One or two statements. What they declare is printed, unless that would swamp a loop.
    pub fn statements(&mut self, depth: u32) -> String {
        let before = self.variables.len();
        let text = self.several(1..=2, |g| g.statement(depth)).concat();
        if self.context.weight <= 8 || self.chance(30) { text + &self.print_since(before) } else { text }
    }

    pub fn block(&mut self, depth: u32) -> String {
        self.scoped(|g| format!("{{\n{}}}", g.statements(depth)))
    }

    pub fn declaration(&mut self, depth: u32) -> String {
        let ty = self.any_type(2);
        if self.chance(10) {
            // The checker's own range for the arithmetic becomes the variable's type.
            let value = self.arithmetic(&mut |g| g.value(&INT, depth - 1));
            return format!("let {} = {value};\n", self.declare(&INT, false));
        }
        let value = if ty == Ty::Float && self.chance(15) { self.value(&INT, depth) } else { self.value(&ty, depth) };
        self.let_statement(&ty, &value)
    }

    pub fn let_statement(&mut self, ty: &Ty, value: &str) -> String {
        let assignable = self.chance(if matches!(ty, Ty::Collection(_)) { 25 } else { 70 });
        format!("let {}{}: {ty} = {value};\n", if assignable { "var " } else { "" }, self.declare(ty, assignable))
    }

    /// Binds something in scope to a supertype: this is where entries drop and views and aliases arise.
    fn conversion(&mut self) -> Option<String> {
        let (place, ty) = self.place(0, |_| true)?;
        let wider = if self.chance(15) { ty.clone() } else { self.supertype(&ty) };
        ty.fits(&wider).then(|| self.let_statement(&wider, &place))
    }

    pub fn assignment(&mut self, depth: u32) -> Option<String> {
        let target = self.variable(|variable| variable.assignable)?;
        let (name, ty) = (&target.name, &target.ty);
        Some(match ty {
            _ if self.chance(10) => {
                let other = self.variable(|other| other.assignable && other.name != *name)?;
                let values = [self.exactly(ty, 0), self.exactly(&other.ty, 0)].join(", ");
                format!("set ({name}, {}) = ({values});\n", other.name)
            }
            &INT | Ty::Float if self.chance(60) => {
                format!("{name} {} {};\n", self.pick(&["+=", "+=", "-=", "*="]), self.value(ty, depth))
            }
            Ty::Bool if self.chance(30) => {
                format!("{name} {} {};\n", self.pick(&["&&=", "||="]), self.condition(depth))
            }
            _ => format!("{name} = {};\n", self.value(ty, depth)),
        })
    }

    /// A statement that leaves the enclosing loop or function, if there is one.
    pub fn exit(&mut self) -> Option<String> {
        match self.context.result.clone() {
            Some(result) if !self.context.in_loop || self.chance(30) => {
                Some(format!("return {};", self.value(&result, 0)))
            }
            _ => self.context.in_loop.then(|| self.pick(&["break;", "continue;"]).into()),
        }
    }

    fn branch(&mut self, depth: u32) -> String {
        let (condition, then) = (self.condition(2), self.block(depth));
        match self.below(3) {
            0 => format!("if {condition} then {then} else {};\n", self.block(depth)),
            1 => format!("if {condition} then {then};\n"),
            _ => format!("unless {condition} then {then};\n"),
        }
    }

    fn destructuring(&mut self, depth: u32) -> String {
        if self.chance(30)
            && let Some((place, ty)) = self.place(0, |ty| matches!(ty, Ty::Collection(list) if list.kind == Kind::List))
            && let Ty::Collection(list) = &ty
        {
            // A list's own text may be in parentheses, which opposite a pattern would make a tuple of it.
            return format!("let {}: List.<{}> = {place};\n", self.list_pattern(&list.item, 1), list.item);
        }
        let known = self.place(0, |ty| matches!(ty, Ty::Tuple(_) | Ty::Record(_)));
        let ty = known.map_or_else(|| self.aggregate_type(2), |(_, ty)| ty);
        let value = self.value(&ty, depth);
        format!("let {}: {ty} = {value};\n", self.binding(&ty, 1))
    }

    /// Writes a value as JSON and reads it back as a supertype, which may well be an error.
    fn json_round_trip(&mut self) -> Option<String> {
        let is_data = |ty: &Ty| {
            !ty.mentions(&|ty| match ty {
                Ty::Collection(collection) => {
                    collection.kind == Kind::Set || collection.kind == Kind::Map && *collection.key != Ty::Str
                }
                _ => matches!(ty, Ty::Function(..) | Ty::Parameter),
            })
        };
        let (place, ty) = self.place(0, is_data)?;
        let target = Some(self.supertype(&ty)).filter(is_data)?;
        let name = self.fresh("t");
        Some(format!(
            "let {name}: {ty} = {place};\nprint.(attempt.(\\() => parse_json.<{target}>(to_json.({name}))));\n"
        ))
    }
}
