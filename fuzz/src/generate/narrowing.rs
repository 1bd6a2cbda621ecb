//! Conditions that narrow a fixed variable, and code that relies on the narrower type.

use super::Generator;
use super::ty::{Entry, Ty};

/// A test of a fresh variable, and what is known where it holds.
struct Guard {
    declaration: String,
    condition: String,
    /// The variable, or a path from it.
    subject: String,
    narrowed: Ty,
}

impl Generator {
    pub fn narrowing_expression(&mut self, ty: &Ty, depth: u32) -> Option<String> {
        let Guard { declaration, condition, subject, narrowed } = self.guard(depth)?;
        let then = self.scoped(|g| {
            g.bind(&subject, narrowed, false);
            g.value(ty, depth)
        });
        Some(format!("({{ {declaration} if {condition} then {then} else {}; }})", self.value(ty, 0)))
    }

    pub fn narrowing_statement(&mut self, depth: u32) -> Option<String> {
        if self.chance(40)
            && let Some(switch) = self.switch(depth)
        {
            return Some(switch);
        }
        let Guard { declaration, condition, subject, narrowed } = self.guard(depth)?;
        if let Some(exit) = self.exit().filter(|_| self.chance(50)) {
            let name = self.declare(&narrowed, false);
            return Some(format!(
                "{declaration}\nunless {condition} then {{ {exit} }};\nlet {name}: {narrowed} = {subject};\n"
            ));
        }
        Some(format!("{declaration}\nif {condition} then {};\n", self.narrowed_block(&subject, &narrowed, depth)))
    }

    fn narrowed_block(&mut self, subject: &str, narrowed: &Ty, depth: u32) -> String {
        self.scoped(|g| {
            let name = g.declare(narrowed, false);
            format!("{{\nlet {name}: {narrowed} = {subject};\n{}print.({name});\n}}", g.statement(depth))
        })
    }

    /// An exhaustive `switch` on the tag of a union.
    fn switch(&mut self, depth: u32) -> Option<String> {
        let is_tagged =
            |ty: &Ty| matches!(ty, Ty::Union(members) if members.iter().all(|member| member.tag().is_some()));
        let (place, ty) = self.place(depth, is_tagged)?;
        let name = self.fresh("t");
        let mut text = format!("let {name}: {ty} = {place};\nswitch {name}.kind {{\n");
        for member in ty.members() {
            text += &format!("case .{} -> {}\n", member.tag()?, self.narrowed_block(&name, &member, 0));
        }
        Some(text + "};\n")
    }

    fn guard(&mut self, depth: u32) -> Option<Guard> {
        let has_optional = |entries: &[Entry]| entries.iter().any(|entry| entry.optional);
        let wants_ints = self.chance(25);
        let (place, ty) = self.place(depth, |ty| match ty {
            _ if ty.mentions(&|ty| *ty == Ty::Parameter) => false,
            Ty::Tuple(entries) | Ty::Record(entries) => has_optional(entries),
            Ty::Int(..) => wants_ints,
            _ => matches!(ty, Ty::Union(_) | Ty::Chain | Ty::Anything),
        })?;
        let name = self.fresh("t");
        let mut subject = name.clone();
        let (condition, narrowed) = match &ty {
            Ty::Int(low, high) => {
                let ends = [self.literal_within(*low, *high), self.literal_within(*low, *high)];
                let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
                (format!("({name} >= {low} && !({high} < {name}))"), Ty::Int(low, high))
            }
            Ty::Tuple(entries) | Ty::Record(entries) => {
                let optional: Vec<_> = entries.iter().filter(|entry| entry.optional).cloned().collect();
                let Entry { key, ty: entry, .. } = self.pick(&optional);
                subject = format!("{name}.{key}");
                let by_count = matches!(ty, Ty::Tuple(_)) && self.chance(60);
                (if by_count { format!("({name}.count > {key})") } else { format!("({name}?.{key} != null)") }, entry)
            }
            Ty::Anything => {
                let known = self.variable(|variable| !variable.ty.mentions(&|ty| *ty == Ty::Parameter));
                let tested = known.map_or(Ty::Str, |variable| variable.ty);
                let tested = if self.chance(50) { self.supertype(&tested) } else { tested };
                (format!("({name} is <{tested}>)"), tested)
            }
            _ => self.member_test(&name, &ty),
        };
        Some(Guard { declaration: format!("let {name}: {ty} = {place};"), condition, subject, narrowed })
    }

    fn member_test(&mut self, name: &str, union: &Ty) -> (String, Ty) {
        if let Some(rest) = union.without_null().filter(|_| self.chance(60)) {
            return (format!("({name} != null)"), rest);
        }
        let members = union.members();
        let member = self.pick(&members);
        let condition = match (&member, member.tag()) {
            (_, Some(tag)) if members.iter().all(|member| member.tag().is_some()) => format!("({name}.kind == .{tag})"),
            (Ty::Atom(_) | Ty::Null, _) => format!("({name} == {member})"),
            _ => format!("({name} is <{member}>)"),
        };
        (condition, member)
    }
}
