//! `dump`: shows a program at one stage of compilation. The output is for people, and may change in any release.

use std::fmt::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use counterpoint_frontend::diagnostic::Diagnostic as Problem;
use counterpoint_frontend::hir::{self, FunctionKind};
use counterpoint_frontend::name::Names;
use counterpoint_frontend::source::{FileId, Sources};
use counterpoint_frontend::syntax::{self, Arena, ParseOptions};
use counterpoint_frontend::types::{Type, TypeId};
use counterpoint_jit::Emit;
use rustc_hash::FxHashSet;

use crate::cli::console::{Reporter, Status, Stop, print};
use crate::cli::flags::OptimiserFlags;
use crate::cli::input::Source;
use crate::diagnostic::Diagnostic;
use crate::options::{CompileOptions, Streams};
use crate::program::Program;

#[derive(Args)]
pub struct Arguments {
    /// What to show
    #[arg(long, value_enum, value_name = "STAGE")]
    emit: Stage,
    #[command(flatten)]
    optimiser: OptimiserFlags,
    #[command(flatten)]
    pub reporter: Reporter,
    /// The program (`-` for standard input)
    file: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
enum Stage {
    /// The syntax tree
    Ast,
    /// The type of each variable and function
    Types,
    /// The size, offsets and machine types of each type
    Layouts,
    /// The SSA form, after the optimiser
    Ir,
    /// What the interpreter runs
    Bytecode,
    /// What Cranelift is given
    Clif,
    /// What Cranelift makes of it
    Asm,
}

pub fn dump(arguments: &Arguments) -> Result<Status, Stop> {
    let source = Source::read(&arguments.file)?;
    let fail = |error| arguments.reporter.fail(&[error]);
    let compile = |source: Source| source.compile(&CompileOptions::default(), arguments.reporter);
    let code = |source, emit| {
        let program = compile(source)?;
        let text = program.execute(&arguments.optimiser.options(), Streams::new(), |execution| {
            let checked = program.checker.program();
            let declared = program.modules.iter().flat_map(|&module| program.checker.declared_functions(module));
            let mut of_classes: Vec<_> =
                checked.classes.iter().flat_map(|(new, methods)| methods.iter().chain([new])).collect();
            of_classes.sort();
            declared
                .chain(of_classes)
                .filter(|&&id| checked.functions[id].type_parameters.is_empty())
                .for_each(|&id| _ = execution.include(checked, id));
            execution.load(checked, &program.modules)?;
            execution.engine.dump(emit).map_err(|message| Diagnostic::internal(&message, &program.sources))
        });
        text.map_err(fail)
    };
    let text = match arguments.emit {
        Stage::Ast => source.inspect(arguments.reporter, tree)?,
        Stage::Types => types(&compile(source)?),
        Stage::Layouts => layouts(compile(source)?),
        Stage::Ir => code(source, Emit::Ir)?,
        Stage::Bytecode => code(source, Emit::Bytecode)?,
        Stage::Clif => code(source, Emit::Clif)?,
        Stage::Asm => code(source, Emit::Asm)?,
    };
    print(&text).map(|()| Status::SUCCESS)
}

fn tree(sources: &Sources, file: FileId) -> Result<String, Vec<Problem>> {
    let (arena, mut names) = (Arena::new(), Names::new());
    let parsed = syntax::parse(&arena, &mut names, file, sources.text(file), ParseOptions::default());
    if parsed.has_errors() { Err(parsed.diagnostics) } else { Ok(syntax::dump(&parsed.root, &names)) }
}

fn types(program: &Program) -> String {
    let (checked, schema) = (program.checker.program(), &program.schema);
    let variables = own_variables(checked).map(|variable| (variable.span, variable.name, variable.ty));
    let declared = own_functions(checked).filter(|function| function.kind == FunctionKind::Declared);
    let members = schema.types.classes().flat_map(|class| class.members());
    let fields = members.filter_map(|member| Some((member.span, Some(member.name), member.field()?.entry.ty)));
    let functions = declared.map(|function| (function.span, function.name, function.ty));
    let mut named: Vec<_> = variables.chain(fields).chain(functions).filter(|(_, name, _)| name.is_some()).collect();
    // A loop may have been checked twice, and then its later variables are the ones that count.
    named.reverse();
    named.sort_by_key(|&(span, ..)| span);
    named.dedup_by_key(|&mut (span, ..)| span);
    let mut text = String::new();
    for (span, name, ty) in named {
        let Some(name) = name else { continue };
        let (file, position) = (program.sources.path(span.file), program.sources.position(span));
        let (name, ty) = (schema.names.text(name), schema.types.display(ty, &schema.names));
        _ = writeln!(text, "{file}:{}:{} {name}: {ty}", position.line, position.column);
    }
    text
}

/// Describes the layout of each alias and of the type of each variable and result, and then those of its compound parts.
fn layouts(mut program: Program) -> String {
    let (checked, schema) = (program.checker.program(), &mut program.schema);
    let variables = own_variables(checked).filter(|variable| variable.name.is_some()).map(|variable| variable.ty);
    let functions = own_functions(checked).map(|function| function.ty);
    let mut pending: Vec<TypeId> = schema.types.aliased().into_iter().chain(variables).chain(functions).collect();
    pending.reverse();
    let (mut seen, mut text) = (FxHashSet::default(), String::new());
    while let Some(ty) = pending.pop() {
        // `C` and `mut C` have one layout.
        let ty = schema.types.with_mutability(ty, false);
        if !seen.insert(ty) || schema.types.is_generic(ty) {
            continue;
        }
        let fields = schema.object(ty);
        pending.extend(fields.fields.iter().map(|field| field.ty).filter(|&part| !schema.types.is_scalar(part)));
        let kind = schema.types.get(ty);
        pending.extend(kind.parts().into_iter().filter(|&part| !schema.types.get(part).is_scalar()));
        if !matches!(kind, Type::Function(_)) && !schema.layout(ty).image.slots.is_empty() {
            text += &schema.describe(ty);
        }
    }
    text
}

/// The functions that the user wrote.
fn own_functions(program: &hir::Program) -> impl Iterator<Item = &hir::Function> {
    program.functions.iter().filter(|&(id, _)| !program.is_in_library(id)).map(|(_, function)| function)
}

fn own_variables(program: &hir::Program) -> impl Iterator<Item = &hir::Variable> {
    program.variables.values().filter(|variable| !program.is_in_library(variable.owner))
}
