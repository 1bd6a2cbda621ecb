//! A built-in is not checked until a program mentions it, so this checks them all.

use counterpoint_frontend::check::{Checker, Options, Tables};
use counterpoint_frontend::diagnostic::render;
use counterpoint_frontend::hir::{BuiltinBody, Function};
use counterpoint_frontend::name::Names;
use counterpoint_frontend::source::Sources;
use counterpoint_frontend::types::{CollectionKind, Type, TypeId, Types};
use counterpoint_ir::native::{Native, Passing, Returning};
use counterpoint_library::{Builtins, TOPICS};

#[derive(Default)]
struct World {
    sources: Sources,
    names: Names,
    types: Types,
}

impl World {
    fn tables(&mut self) -> Tables<'_> {
        Tables { sources: &mut self.sources, names: &mut self.names, types: &mut self.types }
    }
}

fn checker() -> Checker {
    Checker::new(Options::default(), Builtins::standard().library.clone())
}

#[test]
fn every_declaration_checks_without_an_error_or_a_warning() {
    let mut world = World::default();
    let diagnostics = checker().check_library(world.tables());
    let rendered: String = diagnostics.iter().map(|diagnostic| render(diagnostic, &world.sources, false)).collect();
    assert!(diagnostics.is_empty(), "{rendered}");
}

#[test]
fn every_declaration_has_a_description() {
    for (_, declaration) in Builtins::standard().library.iter() {
        assert!(declaration.doc().ends_with('.'), "the doc of `{}` is not a sentence", declaration.path());
    }
}

#[test]
fn no_function_in_counterpoint_is_hidden_by_a_missing_doc() {
    for topic in TOPICS {
        let is_header = |line: &&str| line.trim_start_matches("public ").starts_with("function ");
        assert_eq!(topic.source.lines().filter(is_header).count() * 2, topic.source.matches("%%%").count());
    }
}

#[test]
fn nothing_is_checked_until_it_is_mentioned() {
    let checked_by = |program: &str| {
        let mut world = World::default();
        let file = world.sources.add("main.cp", program);
        assert!(!checker().check(world.tables(), file, &mut |path: &std::path::Path| std::fs::read(path)).has_errors());
        world.sources.files().skip(1).map(|(_, file)| file.path().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(checked_by("let n = 1 + 2;"), [""; 0]);
    assert_eq!(checked_by("print.(1); print.(2);"), ["<print>"]);
    assert_eq!(checked_by("let kept = [1].filter.(\\(n) => n > 0);"), ["<List.filter>", "<List.append>"]);
    assert_eq!(checked_by("from 'std:time' import all as time; let t = time.now.();"), ["<std:time>", "<now>"]);
}

#[test]
fn the_rust_types_of_every_native_agree_with_its_signature() {
    let (mut world, mut checker) = (World::default(), checker());
    checker.check_library(world.tables());
    let (program, natives) = (checker.program(), &Builtins::standard().natives);
    let mut seen = 0;
    for (&function, &body) in &program.builtins {
        if let BuiltinBody::Native(id) = body {
            let native = natives[id.as_u32() as usize];
            assert!(agrees(&mut world.types, native, &program.functions[function]), "`{}` disagrees", native.name);
            seen += 1;
        }
    }
    assert_eq!(seen, natives.len());
}

fn agrees(types: &mut Types, native: &Native, function: &Function) -> bool {
    let Type::Function(signature) = types.get(function.ty).clone() else { return false };
    let (type_arguments, values): (Vec<_>, Vec<_>) = native.parameters.iter().partition(|&&kind| kind == Passing::Type);
    type_arguments.len() <= function.type_parameters.len()
        && values.len() == signature.parameters.len()
        && values.into_iter().zip(&signature.parameters).all(|(kind, parameter)| takes(types, kind, parameter.ty))
        && gives(types, native.result, signature.result)
}

fn takes(types: &mut Types, passing: Passing, ty: TypeId) -> bool {
    let list = match types.get(ty) {
        Type::Collection(collection) if collection.kind == CollectionKind::List => Some(collection.mutable),
        _ => None,
    };
    match passing {
        Passing::Bool => types.is_subtype(ty, TypeId::BOOL),
        Passing::Int => types.is_subtype(ty, TypeId::INT),
        Passing::Float => types.is_subtype(ty, TypeId::FLOAT),
        Passing::Text => types.is_subtype(ty, TypeId::STR),
        Passing::Optional(&inner) => {
            let given = types.without_member(ty, TypeId::NULL);
            given != ty && takes(types, inner, given)
        }
        Passing::Any => true,
        Passing::List => list.is_some(),
        Passing::MutableList => list == Some(true),
        Passing::Type => false,
    }
}

fn gives(types: &mut Types, returning: Returning, ty: TypeId) -> bool {
    let (kind, is_optional) = match returning {
        Returning::Payload => return true,
        Returning::Void => (TypeId::VOID, false),
        Returning::Never => (TypeId::NEVER, false),
        Returning::Bool => (TypeId::BOOL, false),
        Returning::Int => (TypeId::INT, false),
        Returning::Float | Returning::Number => (TypeId::FLOAT, false),
        Returning::Text => (TypeId::STR, false),
        Returning::OptionalText => (TypeId::STR, true),
        Returning::OptionalCount | Returning::OptionalInt => (TypeId::INT, true),
        Returning::OptionalFloat => (TypeId::FLOAT, true),
    };
    let given = types.without_member(ty, TypeId::NULL);
    types.is_subtype(given, kind) && is_optional == (given != ty)
}
