//! The signature of a call that is being typed, and the parameter that the cursor is at.

use super::Ide;
use super::completion::{Completion, CompletionKind};
use crate::doc::{Item, Parameter, Signature};
use crate::source::FileId;
use crate::syntax::OpenCall;
use crate::types::{FunctionType, Type};

pub struct SignatureHelp {
    pub text: String,
    pub parameters: Vec<Parameter>,
    /// Markdown, or nothing.
    pub doc: String,
    /// The position of the parameter that the cursor is at, if there is one.
    pub active: Option<usize>,
    /// The parameters that earlier arguments are for.
    given: Vec<usize>,
}

impl Ide<'_> {
    /// `None` if the checker did not learn what is called.
    pub(in crate::check) fn signature(&self, file: FileId, call: &OpenCall) -> Option<SignatureHelp> {
        let (Signature { text, parameters }, doc) = self.callee(file, call.callee_end)?;
        let parameters = parameters?;
        let position = |(written, label): (usize, &Option<&str>)| match label {
            Some(label) => parameters.iter().position(|parameter| parameter.label.as_deref() == Some(label)),
            None => Some(written),
        };
        let (current, earlier) = call.labels.split_last()?;
        let given: Vec<usize> = earlier.iter().enumerate().filter_map(position).collect();
        let active = match current {
            Some(_) => position((earlier.len(), current)),
            None => (0..parameters.len()).find(|position| !given.contains(position)),
        };
        Some(SignatureHelp { text, parameters, doc, active, given })
    }

    /// The signature and doc of what ends at `end`.
    fn callee(&self, file: FileId, end: u32) -> Option<(Signature, String)> {
        if let Some((_, builtin)) = self.builtin_at(file, end) {
            return Some((builtin.signature, builtin.doc));
        }
        let declaration = self.use_at(file, end).map(|(_, declaration)| declaration);
        let doc = declaration.map(|declaration| self.doc(declaration)).unwrap_or_default();
        let written = declaration.and_then(|declaration| self.item(declaration)).and_then(as_called);
        let signature = written.or_else(|| {
            let mut ending_here = self.index.types.iter().filter(|(span, _)| span.file == file && span.end == end);
            ending_here.find_map(|&(_, ty)| match self.types.get(*self.types.members(ty).last()?) {
                Type::Function(function) => Some(self.signature_of_type(function)),
                _ => None,
            })
        });
        Some((signature?, doc))
    }

    fn signature_of_type(&self, function: &FunctionType) -> Signature {
        let show = |ty| self.types.display_roughly(ty, self.names);
        let parameters = function.parameters.iter().map(|parameter| {
            let label = parameter.label.map(|label| self.names.text(label));
            let colon = if parameter.optional { "?: " } else { label.map_or("", |_| ": ") };
            (format!("{}{colon}{}", label.unwrap_or_default(), show(parameter.ty)), label.map(str::to_owned))
        });
        Signature::of_call("\\", parameters, &format!(" => {}", show(function.result)))
    }
}

/// The signature of a function, or that of the `new` of a class under the name of the class.
fn as_called(item: Item) -> Option<Signature> {
    let Some(Item { signature: Signature { text, parameters }, .. }) = item.constructor() else {
        return item.signature.parameters.is_some().then_some(item.signature);
    };
    let parameters = parameters.iter().flatten().map(|own| (text[own.range.clone()].to_owned(), own.label.clone()));
    Some(Signature::of_call(&item.name, parameters, ""))
}

impl SignatureHelp {
    /// The labels that no earlier argument has used.
    pub(in crate::check) fn labels(&self) -> impl Iterator<Item = Completion> {
        let free = self.parameters.iter().enumerate().filter(|(position, _)| !self.given.contains(position));
        free.filter_map(|(_, parameter)| {
            let label = Completion::bare(parameter.label.clone()?, CompletionKind::Label);
            Some(Completion { detail: self.text[parameter.range.clone()].to_owned(), ..label })
        })
    }
}
