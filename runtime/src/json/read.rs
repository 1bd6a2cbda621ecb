//! Pulls JSON from the parser and stores it where the plan says. Every site starts as zeros.

use counterpoint_frontend::types::{CollectionKind, TypeId};
use jiter::{Jiter, JiterError, JiterErrorType, JsonErrorType, NumberAny, NumberInt, Peek};
use smallvec::{SmallVec, smallvec};

use super::MAX_DEPTH;
use super::choose::{Choices, Loss};
use super::plan::{Case, Cases, Container, Contents, FieldPlan, Fields, Plan};
use super::problem::{Problem, Reading, Step};
use super::store::{store, store_scalar, store_string};
use super::surrogate::replace_lone_surrogates;
use crate::object::{List, Table};
use crate::value::{Parts, Site, Value};
use crate::{Outcome, Runtime};

/// How much of a value a message shows.
const SHOWN_BYTES: usize = 60;

pub struct Reader<'r, 'io, 'j> {
    pub runtime: &'r mut Runtime<'io>,
    pub json: Jiter<'j>,
    depth: usize,
    pub choices: Choices,
    pub loss: Loss,
    /// The offsets of the escapes that stand in for halves of surrogate pairs, in order.
    lone_surrogates: &'j [usize],
}

impl Runtime<'_> {
    /// A payload of the type.
    pub(crate) fn parse_json(&mut self, json: &str, ty: TypeId) -> Outcome<u64> {
        let json = json.strip_prefix('\u{FEFF}').unwrap_or(json);
        let mut read = self.read_json(json.as_bytes(), &[], ty);
        if read.as_ref().is_err_and(|problem| problem.is_malformed())
            && let Some((replaced, offsets)) = replace_lone_surrogates(json.as_bytes(), &mut self.heap)?
        {
            read = self.read_json(&replaced, &offsets, ty);
        }
        read.map_err(|problem| problem.into_failure(json))
    }

    fn read_json(&mut self, json: &[u8], lone_surrogates: &[usize], ty: TypeId) -> Reading<u64> {
        let plan = self.json_plan(ty);
        let site = Site::allocate(&mut self.heap, plan.descriptor)?;
        let (json, choices, loss) = (Jiter::new(json), Choices::default(), Loss::default());
        let mut reader = Reader { runtime: self, json, depth: 0, choices, loss, lone_surrogates };
        reader.next_value(plan, site)?;
        reader.json.finish()?;
        Ok(site.payload())
    }
}

impl Reader<'_, '_, '_> {
    #[inline(always)]
    pub fn next_value(&mut self, plan: &'static Plan, site: Site) -> Reading<()> {
        let peek = self.json.peek()?;
        self.value(plan, site, peek)
    }

    #[inline(always)]
    fn value(&mut self, plan: &'static Plan, site: Site, peek: Peek) -> Reading<()> {
        let start = self.json.current_index();
        if self.try_value(plan, site, peek)? { Ok(()) } else { Err(self.misfit(plan.descriptor.ty, start)) }
    }

    /// Reads a value only to see whether it is of a scalar type.
    pub fn fits(&mut self, ty: TypeId, peek: Peek) -> Reading<bool> {
        let plan = self.runtime.json_plan(ty);
        let site = Site::allocate(&mut self.runtime.heap, plan.descriptor)?;
        self.try_value(plan, site, peek)
    }

    /// Gives false, having passed over the value, if no member of the type is of its kind or has it.
    fn try_value(&mut self, plan: &'static Plan, site: Site, peek: Peek) -> Reading<bool> {
        let cases = self.runtime.cases(plan);
        Ok(match peek {
            Peek::String => {
                let start = self.json.current_index();
                let string = self.json.known_str()?;
                let is_stored = store_string(self.runtime, cases, site, string)?;
                self.require_whole_characters(start)?;
                is_stored
            }
            Peek::Array | Peek::Object => {
                match if peek == Peek::Array { &cases.arrays[..] } else { &cases.objects[..] } {
                    [] => self.skip(peek).map(|()| false)?,
                    [only] => self.container(only, site, peek).map(|()| true)?,
                    several => self.one_of(plan, several, site, peek).map(|()| true)?,
                }
            }
            Peek::Null => {
                self.json.known_null()?;
                store_scalar(self.runtime, cases.null, site, Value::Null, 0)
            }
            Peek::True | Peek::False => {
                let truth = self.json.known_bool(peek)?;
                store_scalar(self.runtime, cases.bool, site, Value::Bool(truth), truth.into())
            }
            _ => self.number(cases, site, peek)?,
        })
    }

    /// Fails if what was just read, from this offset on, had half of a surrogate pair.
    #[inline(always)]
    fn require_whole_characters(&self, start: usize) -> Reading<()> {
        if self.lone_surrogates.is_empty() {
            return Ok(());
        }
        let first = self.lone_surrogates.get(self.lone_surrogates.partition_point(|&offset| offset < start));
        match first.filter(|&&offset| offset < self.json.current_index()) {
            Some(&offset) => {
                Err(Problem::misfit("invalid JSON for a string: half of a surrogate pair".to_owned(), offset))
            }
            None => Ok(()),
        }
    }

    #[inline(always)]
    fn number(&mut self, cases: &Cases, site: Site, peek: Peek) -> Reading<bool> {
        let start = self.json.current_index();
        let float = match cases.int {
            None => self.json.known_float(peek)?,
            Some((case, low, high)) => match self.any_number(peek)? {
                NumberAny::Int(NumberInt::Int(int)) => {
                    let case = Some(case).filter(|_| (low..=high).contains(&int));
                    if store_scalar(self.runtime, case, site, Value::Int(int), int as u64) {
                        return Ok(true);
                    }
                    int as f64
                }
                NumberAny::Float(float) => float,
            },
        };
        if self.choices.is_trying() {
            self.note_float(start, float);
        }
        if !float.is_finite() {
            return Err(Problem::misfit(format!("{} is too large for a float", self.shown(start)), start));
        }
        Ok(store_scalar(self.runtime, cases.float, site, Value::Float(float), float.to_bits()))
    }

    /// Counts the loss if the number that was just read as a float is written as an integer.
    fn note_float(&mut self, start: usize, float: f64) {
        let text = self.json.slice_to_current(start);
        if text.iter().all(|&byte| byte == b'-' || byte.is_ascii_digit()) {
            let integer = str::from_utf8(text).ok().and_then(|text| text.parse::<i128>().ok());
            self.loss.floated += 1;
            self.loss.rounded += usize::from(integer != Some(float as i128));
        }
    }

    /// An integer that does not fit 64 bits is a float.
    #[inline(always)]
    fn any_number(&mut self, peek: Peek) -> Reading<NumberAny> {
        match self.json.known_number(peek) {
            Err(error) if is_out_of_range(&error) => Ok(NumberAny::Float(self.json.known_float(peek)?)),
            number => Ok(number?),
        }
    }

    /// What was just read, from this offset on, for a message.
    fn shown(&self, start: usize) -> String {
        match self.json.slice_to_current(start) {
            [b'[', ..] => "an array".to_owned(),
            [b'{', ..] => "an object".to_owned(),
            text if text.len() > SHOWN_BYTES => {
                let head = text[..SHOWN_BYTES].utf8_chunks().next().map_or("", |chunk| chunk.valid());
                format!("{head}…")
            }
            text => String::from_utf8_lossy(text).into_owned(),
        }
    }

    /// The value that was just read, from this offset on, is not of the type.
    #[cold]
    #[inline(never)]
    pub fn misfit(&mut self, ty: TypeId, start: usize) -> Box<Problem> {
        let (shown, schema) = (self.shown(start), &mut self.runtime.schema);
        let ty = schema.types.without_void(ty);
        let is_integer = shown.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        let what = match schema.types.int_part(ty).map(|set| set.intervals()) {
            Some(&[(low, high)]) if is_integer && low < high => format!("{shown} is not in {low} ... {high}"),
            _ => format!("expected {}, but found {shown}", schema.types.display(ty, &schema.names)),
        };
        Problem::misfit(what, start)
    }

    #[inline(always)]
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Reading<T>) -> Reading<T> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep(self.json.current_index()));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Calls `item` at the start of each item of the array that comes next, and gives their count.
    #[inline(always)]
    pub fn each_item(&mut self, mut item: impl FnMut(&mut Self, usize, Peek) -> Reading<()>) -> Reading<usize> {
        self.nested(|this| {
            let (mut next, mut count) = (this.json.known_array()?, 0);
            while let Some(peek) = next {
                item(this, count, peek).map_err(|problem| problem.within(Step::Index(count)))?;
                (next, count) = (this.json.array_step()?, count + 1);
            }
            Ok(count)
        })
    }

    /// Shows each key of the object that comes next to `look`, and then has `read` deal with its value.
    #[inline(always)]
    pub fn each_key<K>(
        &mut self,
        mut look: impl FnMut(&mut Runtime, &str) -> K,
        mut read: impl FnMut(&mut Self, K) -> Reading<()>,
    ) -> Reading<()> {
        self.nested(|this| {
            let mut next = this.json.known_object()?;
            while let Some(key) = next {
                let found = look(this.runtime, key);
                read(this, found)?;
                next = this.json.next_key()?;
            }
            Ok(())
        })
    }

    /// Passes over a value, which only has to be JSON.
    pub fn skip(&mut self, peek: Peek) -> Reading<()> {
        self.loss.dropped += 1;
        match peek {
            Peek::Array => self.each_item(|this, _, peek| this.skip(peek)).map(drop),
            Peek::Object => self.each_key(|_, _| (), |this, ()| this.skip_next()),
            _ => match self.json.known_skip(peek) {
                Err(error) if is_out_of_range(&error) => Ok(self.json.known_float(peek).map(drop)?),
                skipped => Ok(skipped?),
            },
        }
    }

    pub fn skip_next(&mut self) -> Reading<()> {
        let peek = self.json.peek()?;
        self.skip(peek)
    }

    #[inline(always)]
    pub fn container(&mut self, container: &'static Container, site: Site, peek: Peek) -> Reading<()> {
        match container.contents {
            Contents::Record(ref fields) => self.record(container.case, fields, site),
            Contents::Tuple(ref fields) => self.tuple(container.case, fields, site),
            Contents::List(item) => self.list(container.case, item, site),
            Contents::Table { parts, key, value } => self.table(container.case, parts, (key, value), site, peek),
        }
    }

    /// Marks a tuple or record as there, and gives the site that its fields are parts of.
    #[inline(always)]
    fn open(&mut self, case: Case, fields: &Fields, site: Site) -> Reading<Site> {
        let Some(contents) = fields.boxed else {
            store(self.runtime, Case { place: None, ..case }, site, 0);
            return Ok(site);
        };
        let contents = Site::allocate(&mut self.runtime.heap, contents)?;
        store(self.runtime, case, site, contents.base());
        Ok(contents)
    }

    /// Gives false if the field is required.
    #[inline]
    fn leave_out(&mut self, field: &FieldPlan, site: Site) -> bool {
        let void = self.runtime.cases(field.plan).void;
        self.loss.absent += 1;
        field.optional && store_scalar(self.runtime, void, site, Value::Void, 0)
    }

    #[inline(never)]
    fn record(&mut self, case: Case, record: &'static Fields, site: Site) -> Reading<()> {
        let (start, site) = (self.json.current_index(), self.open(case, record, site)?);
        let mut seen: SmallVec<[u64; 1]> = smallvec![0; record.fields.len().div_ceil(64)];
        let (seen, mut guess, mut seen_count) = (&mut seen[..], &record.first, 0);
        let look = |_: &mut Runtime, key: &str| record.find(key, guess).inspect(|&at| guess = &record.fields[at].next);
        self.each_key(look, |this, found| {
            let Some(position) = found else { return this.skip_next() };
            let (field, bit) = (&record.fields[position], 1 << (position % 64));
            let site = site.part(field.plan.descriptor);
            // Of two equal keys, the later wins.
            if seen[position / 64] & bit == 0 {
                seen[position / 64] |= bit;
                seen_count += 1;
            } else {
                site.clear(&this.runtime.heap);
            }
            this.next_value(field.plan, site).map_err(|problem| problem.within(Step::Key(field.key.to_string())))
        })?;
        if seen_count == record.fields.len() {
            return Ok(());
        }
        for (position, field) in record.fields.iter().enumerate() {
            if seen[position / 64] >> (position % 64) & 1 == 0 && !self.leave_out(field, site) {
                return Err(missing_key(&field.key, start));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn tuple(&mut self, case: Case, tuple: &'static Fields, site: Site) -> Reading<()> {
        let (start, site) = (self.json.current_index(), self.open(case, tuple, site)?);
        let count = self.each_item(|this, position, peek| match tuple.fields.get(position) {
            Some(field) => this.value(field.plan, site.part(field.plan.descriptor), peek),
            None => this.skip(peek),
        })?;
        if tuple.fields.iter().skip(count).all(|field| self.leave_out(field, site)) {
            return Ok(());
        }
        Err(Problem::misfit("the item is missing".to_owned(), start).within(Step::Index(count)))
    }

    #[inline(never)]
    fn list(&mut self, case: Case, item: &'static Plan, site: Site) -> Reading<()> {
        let list = List::new(&mut self.runtime.heap, item.descriptor.shape, 0)?;
        store(self.runtime, case, site, list.address());
        self.each_item(|this, _, peek| {
            // SAFETY: the item is new, and stays where it is until the next one is pushed.
            let site = unsafe { Site::at(item.descriptor, list.push(&mut this.runtime.heap)?) };
            this.value(item, site, peek)
        })?;
        Ok(())
    }

    #[inline(never)]
    fn table(
        &mut self,
        case: Case,
        parts: &Parts,
        plans: (&'static Plan, &'static Plan),
        site: Site,
        peek: Peek,
    ) -> Reading<()> {
        let table = self.runtime.new_table(parts.ty)?;
        store(self.runtime, case, site, table.address());
        // Each key is put together here, and then copied into the table.
        let key = Site::allocate(&mut self.runtime.heap, parts.key)?;
        if peek == Peek::Object {
            return self.named_entries(table, plans, key);
        }
        let count = self.each_item(|this, _, peek| match parts.kind {
            CollectionKind::Set => {
                this.value(plans.0, key, peek).and_then(|()| this.entry(table, key, plans.1).map(drop))
            }
            _ => this.pair(table, plans, key, peek),
        })?;
        self.loss.dropped += count - table.count();
        Ok(())
    }

    fn named_entries(
        &mut self,
        table: Table,
        (keys, values): (&'static Plan, &'static Plan),
        key: Site,
    ) -> Reading<()> {
        let (start, cases) = (self.json.current_index(), self.runtime.cases(keys));
        let look = |runtime: &mut Runtime, name: &str| {
            if store_string(runtime, cases, key, name)? {
                return Ok(());
            }
            let expected = runtime.schema.types.display(keys.descriptor.ty, &runtime.schema.names);
            Err(Problem::misfit(format!("expected a key of type {expected}, but found {name:?}"), start))
        };
        let mut key_start = start;
        self.each_key(look, |this, stored| {
            stored?;
            this.require_whole_characters(key_start)?;
            let name = this.runtime.read(key);
            let value = this.entry(table, key, values)?;
            this.next_value(values, value).map_err(|problem| {
                problem.within(Step::Key(this.runtime.spelling(name).unwrap_or_default().to_owned()))
            })?;
            key_start = this.json.current_index();
            Ok(())
        })
    }

    fn pair(
        &mut self,
        table: Table,
        (keys, values): (&'static Plan, &'static Plan),
        key: Site,
        peek: Peek,
    ) -> Reading<()> {
        let start = self.json.current_index();
        let item = |this: &mut Self, position, peek| match position {
            0 => this.value(keys, key, peek),
            1 => this.entry(table, key, values).and_then(|value| this.value(values, value, peek)),
            _ => this.skip(peek),
        };
        match peek == Peek::Array && self.each_item(item)? == 2 {
            true => Ok(()),
            false => Err(Problem::misfit("expected a pair of a key and a value".to_owned(), start)),
        }
    }

    /// Finds or adds a key, whose site is then cleared, and gives the cleared site of its value.
    fn entry(&mut self, table: Table, key: Site, values: &'static Plan) -> Reading<Site> {
        // SAFETY: the key is of the table's type.
        let value = unsafe { Site::at(values.descriptor, self.runtime.table_entry(table, &key.slots())?) };
        key.clear(&self.runtime.heap);
        value.clear(&self.runtime.heap);
        Ok(value)
    }
}

fn is_out_of_range(error: &JiterError) -> bool {
    error.error_type == JiterErrorType::JsonError(JsonErrorType::NumberOutOfRange)
}

#[cold]
pub fn missing_key(key: &str, offset: usize) -> Box<Problem> {
    Problem::misfit("the key is missing".to_owned(), offset).within(Step::Key(key.to_owned()))
}

#[cold]
fn too_deep(offset: usize) -> Box<Problem> {
    Problem::malformed(format!("arrays and objects nest more than {MAX_DEPTH} deep"), offset)
}
