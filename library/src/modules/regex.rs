//! `std:regex`: regular expressions, which search in time linear in the text.
//!
//! A `Regex` holds only its pattern, and each native looks that up among those that have been compiled.

mod ascii;
mod compiled;
mod greedy;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_frontend::types::CellSource;
use counterpoint_runtime::native::{Context, Made, Misfit, Notation, Str, quoted};
use counterpoint_runtime::{Failure, Outcome, natives};
use regex_automata::PatternID;
use regex_automata::util::interpolate;

use self::compiled::{Reach, with_pattern};

natives!(
    /// How many groups a pattern has, counting group 0. Error 3303 if it is not valid.
    #[native("private regex_group_count(pattern: str): int", Computes)]
    fn regex_group_count(pattern: &str) -> Outcome<i64> {
        with_pattern(pattern, |pattern| Ok(pattern.group_count() as i64))
    }

    /// Whether a pattern matches anywhere in the text.
    #[native("private regex_test(pattern: str, text: str): bool", Computes)]
    fn regex_test(pattern: &str, text: &str) -> Outcome<bool> {
        with_pattern(pattern, |pattern| Ok(pattern.engine(text, Reach::First)?.is_match(text)))
    }

    /// The start and end of each group of the first match, or of every match; -1 for a group that took no part.
    #[native("private regex_spans(pattern: str, text: str, wants_all: bool): mut int[]", Computes)]
    fn regex_spans<'h>(cx: &mut Context<'h>, pattern: &str, text: &str, wants_all: bool) -> Outcome<Made<'h>> {
        with_pattern(pattern, |pattern| {
            if !wants_all {
                let found = pattern.engine(text, Reach::First)?.first(text);
                let count = found.map_or(0, |groups| groups.slots().len());
                let offsets = found.into_iter().flat_map(compiled::offsets);
                return cx
                    .int_list(count, |items| items.iter_mut().zip(offsets).for_each(|(item, offset)| *item = offset));
            }
            let (mut offsets, limit) = (Vec::new(), cx.longest_text());
            pattern.engine(text, Reach::All)?.each_match(text, |_, groups| {
                if size_of_val(&*offsets) > limit || offsets.try_reserve(groups.slots().len()).is_err() {
                    return Err(Failure::out_of_memory(limit));
                }
                offsets.extend(compiled::offsets(groups));
                cx.poll()
            })?;
            cx.int_list(offsets.len(), |items| items.copy_from_slice(&offsets))
        })
    }

    /// The text with every match replaced.
    #[native("private regex_replace(pattern: str, text: str, with: str): str", Computes)]
    fn regex_replace<'h>(cx: &mut Context<'h>, pattern: &str, text: Str<'h>, with: &str) -> Outcome<Str<'h>> {
        let (mut out, mut copied, limit) = (String::new(), None, cx.longest_text());
        let references = with.matches('$').count();
        let mut make_room = |out: &mut String, added: usize| match out.len() <= limit && out.try_reserve(added).is_ok()
        {
            true => cx.poll(),
            false => Err(Failure::out_of_memory(limit)),
        };
        with_pattern(pattern, |pattern| {
            let engine = pattern.engine(&text, Reach::All)?;
            if references == 0 {
                return engine.spans(&text).try_for_each(|span| {
                    let between = &text[copied.replace(span.end).unwrap_or(0)..span.start];
                    make_room(&mut out, between.len() + with.len()).map(|()| out.extend([between, with]))
                });
            }
            engine.each_match(&text, |span, groups| {
                let between = &text[copied.replace(span.end).unwrap_or(0)..span.start];
                make_room(&mut out, between.len() + with.len() + references.saturating_mul(span.len()))?;
                out.push_str(between);
                let append = |group, out: &mut String| {
                    out.push_str(groups.get_group(group).map_or("", |span| &text[span.range()]))
                };
                interpolate::string(with, append, |name| groups.group_info().to_index(PatternID::ZERO, name), &mut out);
                Ok(())
            })
        })?;
        let Some(rest) = copied.map(|copied| &text.as_str()[copied..]) else { return Ok(text) };
        cx.build_text(out.len() + rest.len(), |writer| [&out, rest].into_iter().for_each(|part| writer.push(part)))
    }

    /// The pieces of the text between the matches.
    #[native("private regex_split(pattern: str, text: str): mut str[]", Computes)]
    fn regex_split<'h>(cx: &mut Context<'h>, pattern: &str, text: Str<'h>) -> Outcome<Made<'h>> {
        with_pattern(pattern, |pattern| {
            let (whole, mut start) = (text.as_str(), 0);
            let spans =
                pattern.engine(whole, Reach::All)?.spans(whole).chain(std::iter::once(whole.len()..whole.len()));
            cx.substrings(text, 4, spans.map(|span| &whole[std::mem::replace(&mut start, span.end)..span.start]))
        })
    }

    /// The named groups of the first match as a record.
    #[native("private regex_parse<T>(pattern: str, text: str): T?", Computes)]
    fn regex_parse<'h>(cx: &mut Context<'h>, pattern: &str, text: &str) -> Outcome<Made<'h>> {
        let row = cx.result_row_type(CellSource::Groups)?;
        with_pattern(pattern, |pattern| {
            let (slots_of_entries, engine) = pattern.engine_for_row(text, row)?;
            let Some(groups) = engine.first(text) else { return cx.make(None::<bool>) };
            let offset = |slot: usize| Some(groups.slots().get(slot).copied()??.get());
            let cells = |position: usize, _| {
                let slot = slots_of_entries[position]?;
                text.get(offset(slot)?..offset(slot + 1)?)
            };
            cx.make_row(row, &mut Notation::default(), cells).map_err(|error| {
                error.placed(|Misfit { position, what, .. }| {
                    let matched = quoted(groups.get_match().map_or(text, |found| &text[found.range()]));
                    Failure::new(Code::Data, format!("{}: {what} (in the match {matched}).", row.cells[position].key))
                })
            })
        })
    }
);
