//! Relates the places where one key of a record is written.
//!
//! Record types are structural, so a key has no single declaration. A record can be passed for another only if it has all
//! the keys that the other requires, so a key is related wherever that holds of two records, in either direction. That may
//! join records that never meet, but it misses none that do.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::completion::CompletionKind;
use super::relations::{Declares, Obstacle, Occurrence, Relater, name};
use crate::hir::{self, Callee, Key, Part};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::{self, Accessor, ExprKind, Ident, PatternKind, TypeKind};
use crate::types::{CollectionKind, Type, TypeId};

/// The keys of a record, each with whether it is optional.
type Shape<'a> = BTreeMap<&'a str, bool>;

/// What is known of the key in the records of one shape.
#[derive(Default)]
struct Uses {
    words: Vec<Occurrence>,
    obstacles: BTreeSet<Obstacle>,
}

fn may_pass_for(given: &Shape, wanted: &Shape) -> bool {
    wanted.iter().all(|(key, &is_optional)| is_optional || given.contains_key(key))
}

impl<'a> Relater<'a, '_> {
    pub fn relate_record_keys(&mut self, key: &str) {
        let mut by_shape: BTreeMap<Shape<'a>, Uses> = BTreeMap::new();
        for (word, shape) in self.written_keys(key).into_iter().filter(|(_, shape)| shape.contains_key(key)) {
            by_shape.entry(shape).or_default().words.push(word);
        }
        for (record, obstacle) in self.exposed_records() {
            if let Some(shape) = self.shape_of(record).filter(|shape| shape.contains_key(key)) {
                by_shape.entry(shape).or_default().obstacles.insert(obstacle);
            }
        }
        let shapes = Vec::from_iter(by_shape);
        let mut holders: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (position, (shape, uses)) in shapes.iter().enumerate() {
            shape.keys().for_each(|&own| holders.entry(own).or_default().push(position));
            uses.words.iter().for_each(|&word| self.pair(word, uses.words[0]));
        }
        for (wanted, uses) in &shapes {
            // Only the shapes that have its rarest required key need be compared with it.
            let required = wanted.iter().filter(|&(&own, &is_optional)| !is_optional || own == key);
            let candidates = required.map(|(own, _)| &holders[own]).min_by_key(|holders| holders.len());
            for (given, other) in candidates.into_iter().flatten().map(|&position| &shapes[position]) {
                if may_pass_for(given, wanted) {
                    self.share(uses, other);
                    self.share(other, uses);
                }
            }
        }
    }

    fn share(&mut self, own: &Uses, other: &Uses) {
        let Some(&word) = own.words.first() else { return };
        other.words.first().into_iter().for_each(|&same| self.pair(word, same));
        other.obstacles.iter().for_each(|&obstacle| self.forbid_renaming(word, obstacle));
    }

    /// Each place where a key is written, with the shape of each record that it may belong to there.
    fn written_keys(&mut self, key: &str) -> Vec<(Occurrence, Shape<'a>)> {
        let (ide, mut found) = (self.ide, Vec::new());
        let spelt = |written: Option<Ident>| written.map(|it| it.span).filter(|&it| ide.word(it) == key);
        let dicts =
            ide.program.exprs.values().filter(|it| matches!(it.kind, hir::ExprKind::Build(_)) && self.is_dict(it.ty));
        let dicts: FxHashSet<Span> = dicts.map(|dict| dict.span).collect();
        let mut typed: Vec<(Span, Option<TypeId>)> = Vec::new();
        for &node in self.nodes {
            match node {
                Node::Type(ty) if let TypeKind::Record(entries) = ty.kind => {
                    for word in entries.iter().filter_map(|entry| spelt(entry.key)) {
                        self.declare(name(word), Declares::Key);
                        let shape =
                            entries.iter().filter_map(|entry| Some((ide.word(entry.key?.span), entry.optional)));
                        found.push((name(word), shape.collect()));
                    }
                }
                Node::Type(ty) if let TypeKind::Access { base, accessor: &Accessor::Key(word) } = ty.kind => {
                    typed.extend(spelt(Some(word)).map(|word| (word, self.type_named(base))));
                }
                Node::Expr(expr) if let ExprKind::Record(items) = expr.kind => {
                    for word in items.iter().filter_map(|item| spelt(item.key)) {
                        match dicts.contains(&expr.span) {
                            true => self.forbid_renaming(self.key(word), Obstacle::UsedAsValue),
                            false => typed.push((word, ide.type_of(expr.span))),
                        }
                    }
                }
                Node::Binding(binding) if let PatternKind::Record(entries) = binding.pattern.kind => {
                    let words = entries.iter().filter_map(|entry| spelt(entry.key));
                    typed.extend(words.map(|word| (word, ide.type_of(binding.pattern.span))));
                }
                Node::Stmt(_) | Node::Expr(_) | Node::Type(_) | Node::Binding(_) => {}
            }
        }
        let accesses = ide.index.accesses.iter().filter(|&&(word, ..)| ide.word(word) == key);
        typed.extend(accesses.map(|&(word, base, _)| (word, Some(base))));

        for (span, ty) in typed {
            let word = self.key(span);
            for holder in ty.map(|ty| self.bounds_of(ty)).unwrap_or_default() {
                match (ide.types.get(holder), self.shape_of(holder)) {
                    (_, Some(shape)) => {
                        self.pair(word, word);
                        found.push((word, shape));
                    }
                    (Type::Class(_), _) => {
                        let member = ide.names.get(key).and_then(|key| ide.types.class_member(holder, key));
                        member.into_iter().for_each(|member| self.pair(word, name(member.span)));
                    }
                    _ if self.is_dict(holder) => self.forbid_renaming(word, Obstacle::UsedAsValue),
                    (Type::Str(_) | Type::Tuple(_) | Type::Collection(_), _) => {
                        self.forbid_renaming(word, Obstacle::BuiltIn)
                    }
                    _ => {}
                }
            }
        }
        found
    }

    /// The types whose keys, if they are records, are more than names in the source.
    fn exposed_records(&self) -> FxHashSet<(TypeId, Obstacle)> {
        let (ide, mut exposed, mut decoded) = (self.ide, FxHashSet::default(), Vec::new());
        let mut used_as_values = |value: hir::ExprId| {
            exposed
                .extend(self.bounds_of(ide.program.exprs[value].ty).into_iter().map(|it| (it, Obstacle::UsedAsValue)));
        };
        for expr in ide.program.exprs.values() {
            match &expr.kind {
                &hir::ExprKind::Access { base, key: Key::Computed(_), .. } => used_as_values(base),
                hir::ExprKind::Build(parts) if self.is_dict(expr.ty) => {
                    parts.iter().for_each(|part| {
                        if let Part::Splice(record) = part {
                            used_as_values(*record)
                        }
                    });
                }
                hir::ExprKind::Call(
                    Callee::Declared(function, arguments) | Callee::Builtin(function, arguments),
                    _,
                ) => {
                    let is_decoded = |parameter| {
                        let constraint = ide.declarations.builtins.constraints.get(parameter);
                        constraint.is_some_and(|constraint| constraint.reads_data())
                    };
                    let pairs = ide.program.functions[*function].type_parameters.iter().zip(arguments);
                    decoded
                        .extend(pairs.filter(|(parameter, _)| is_decoded(*parameter)).map(|(_, &argument)| argument));
                }
                _ => {}
            }
        }
        while let Some(ty) = decoded.pop() {
            if exposed.insert((ty, Obstacle::ReadFromData)) {
                decoded.extend(ide.types.get(ty).parts());
            }
        }
        exposed
    }

    /// The members of a type, with those of its bound for each type parameter.
    pub fn bounds_of(&self, ty: TypeId) -> Vec<TypeId> {
        let of_member = |member| match self.ide.types.get(member) {
            Type::Parameter(parameter) => self.bounds_of(parameter.bound),
            _ => vec![member],
        };
        self.ide.types.members(ty).into_iter().flat_map(of_member).collect()
    }

    fn shape_of(&self, ty: TypeId) -> Option<Shape<'a>> {
        let Type::Record(entries) = self.ide.types.get(ty) else { return None };
        Some(entries.iter().map(|&(key, entry)| (self.ide.names.text(key), entry.optional)).collect())
    }

    fn is_dict(&self, ty: TypeId) -> bool {
        matches!(self.ide.types.get(ty), Type::Collection(it) if it.kind == CollectionKind::Dict)
    }

    /// The type that the `Point` of `Point.x` stands for.
    fn type_named(&self, written: &ast::Type) -> Option<TypeId> {
        let ide = self.ide;
        let (word, base) = match written.kind {
            TypeKind::Named { name, .. } | TypeKind::Qualified { name, .. } => (name.span, None),
            TypeKind::Access { base, accessor: &Accessor::Key(key) } => (key.span, Some(base)),
            TypeKind::Group(inner) => return self.type_named(inner),
            _ => return None,
        };
        let Some(targets) = self.targets.get(&word) else {
            let (holder, key) = (self.type_named(base?)?, ide.names.get(ide.word(word))?);
            return match ide.types.get(holder) {
                Type::Record(entries) => entries.iter().find(|&&(own, _)| own == key).map(|(_, entry)| entry.ty),
                _ => Some(ide.types.class_member(holder, key)?.field()?.entry.ty),
            };
        };
        let declared = ide.index.declared.iter().find(|declared| targets.contains(&declared.span))?;
        match (declared.kind, ide.types.get(declared.ty)) {
            (CompletionKind::Class, Type::Function(constructor)) => Some(constructor.result),
            _ => Some(declared.ty),
        }
    }
}
