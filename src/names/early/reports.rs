//! Notes early reads. Many are early only if their module goes on to set the name, and wait for that to be shown.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::heap::{Found, ObjectId, Value};
use super::loading::Stage;
use super::machine::{Machine, Role};
use super::units::Unit;
use super::{EarlyRead, Effect};
use crate::model::{FileId, Position};
use crate::names::summary::code::{Kind, Var};

/// How many reads of each certainty one run reports. Each has a chain, so more could take quadratic room.
const MAX_READS: usize = 1_000;

/// A read in one run. Its chain starts at the door.
pub(super) struct Report {
    pub read: EarlyRead,
    /// Which of the run's doors led to it.
    pub door: usize,
    /// Whether it is of a file outside the group, which the entry may have loaded before.
    pub unless_loaded: bool,
    stands: bool,
}

/// What is read.
pub(super) struct Subject<'a> {
    pub name: &'a str,
    pub declared_in: FileId,
    pub declared_at: Option<Position>,
    pub effect: Effect,
}

/// What the declaring file must go on to do for a read to have been early.
#[derive(Clone, Copy)]
pub(super) enum Proof<'a> {
    None,
    /// Set this variable.
    Variable(Var),
    /// Export this name, which the object lacked after so many openings.
    Property(&'a Atom, ObjectId, u32),
    /// Export more than this object had.
    Addition(ObjectId, usize),
    /// Export something else.
    Replacement(ObjectId),
}

/// The index of a report, and what it waits for.
type Waiting<'a> = (usize, Proof<'a>);

#[derive(Default)]
pub(super) struct Reports<'a> {
    pub door: usize,
    all: Vec<Report>,
    by_place: FxHashMap<(FileId, Position, Effect), usize>,
    counts: [usize; 2],
    /// By declaring file, and the variable that is awaited if any is.
    waiting: FxHashMap<(FileId, Option<Var>), Vec<Waiting<'a>>>,
    /// The AMD modules that a use of has been reported, with the file that uses each.
    holes: FxHashSet<(FileId, FileId)>,
}

impl Report {
    /// Stands for whatever a group may read when it is entered at a door that has not been tried.
    pub fn untried(door: FileId) -> Self {
        let read = EarlyRead {
            file: door,
            at: Position { line: 1, column: 1 },
            name: "*".into(),
            declared_in: door,
            declared_at: None,
            effect: Effect::Undefined,
            certain: false,
            chain: vec![door],
            calls: Vec::new(),
            entries: 1,
        };
        Self { read, door: 0, unless_loaded: false, stands: true }
    }
}

impl Reports<'_> {
    pub fn finish(self) -> Vec<Report> {
        self.all.into_iter().filter(|report| report.stands).collect()
    }
}

impl<'a> Machine<'a> {
    pub fn report(&mut self, at: Position, subject: Subject, is_certain: bool, proof: Proof<'a>) {
        let Subject { name, declared_in, declared_at, effect } = subject;
        let (file, certain) = (self.unit().id, is_certain && self.is_sure());
        let unless_loaded =
            !self.is_member(declared_in) && self.stage(declared_in) == Stage::Unloaded && !self.unit().is_transpiled();
        let reports = &mut self.reports;
        if self.is_aside || reports.counts[usize::from(certain)] >= MAX_READS {
            return;
        }
        let index = reports.all.len();
        match reports.by_place.entry((file, at, effect)) {
            Entry::Occupied(known) if reports.all[*known.get()].read.certain || !certain => return,
            Entry::Occupied(mut known) => {
                let earlier = known.insert(index);
                reports.all[earlier].stands = false;
                reports.waiting.values_mut().for_each(|waiting| waiting.retain(|&(index, _)| index != earlier));
            }
            Entry::Vacant(slot) => drop(slot.insert(index)),
        }
        reports.counts[usize::from(certain)] += 1;
        let running = self.frames.iter().rev().take_while(|frame| !matches!(frame.role, Role::Module(_)));
        let mut calls: Vec<_> = running.filter(|frame| frame.next > 0).filter_map(|frame| frame.site).collect();
        calls.reverse();
        let (name, chain) = (name.to_owned(), self.loading.clone());
        let read = EarlyRead { file, at, name, declared_in, declared_at, effect, certain, chain, calls, entries: 1 };
        reports.all.push(Report { read, door: reports.door, unless_loaded, stands: matches!(proof, Proof::None) });
        match proof {
            Proof::None => {}
            Proof::Variable(var) => reports.waiting.entry((declared_in, Some(var))).or_default().push((index, proof)),
            _ => reports.waiting.entry((declared_in, None)).or_default().push((index, proof)),
        }
    }

    /// Reports a read of a top-level variable that is not set. A blank one has been declared.
    pub fn report_variable(&mut self, owner: &Unit, var: Var, name: &str, at: Position, is_blank: bool) {
        let Some(code) = owner.code.filter(|_| self.stage(owner.id) < Stage::Assumed) else { return };
        let variable = &code.variables[var as usize];
        let is_property = code.emit.common_js && self.unit().id != owner.id;
        let throws = !(is_blank || is_property || code.emit.only_var || variable.kind == Kind::Var);
        let effect = if throws { Effect::Throws } else { Effect::Undefined };
        let proof = if throws || !self.is_member(owner.id) { Proof::None } else { Proof::Variable(var) };
        // While a module waits at its top level, those that it does not need go ahead.
        let waits = self.loading.last().copied().is_some_and(|running| self.instance(running).waits);
        let is_certain = !(waits && self.stage(owner.id) == Stage::Unloaded);
        let declared_at = owner.declared_at(&variable.name);
        self.report(at, Subject { name, declared_in: owner.id, declared_at, effect }, is_certain, proof);
    }

    /// A variable has its first value. Reads of it were early if its file set it, and not if a cache filled itself.
    pub fn settle_variable(&mut self, file: FileId, var: Var) {
        for (index, _) in self.reports.waiting.remove(&(file, Some(var))).into_iter().flatten() {
            self.reports.all[index].stands = self.loading.last() == Some(&file);
        }
    }

    /// Notes a read of a property that unfinished exports lack.
    pub fn watch_for_property(&mut self, exports: Value, name: &'a Atom, at: Position) {
        let Value::Partial(id, file) = exports else { return };
        let is_inherited =
            name == "__esModule" || name == "hasOwnProperty" || name == "prototype" && self.heap[id].closure.is_some();
        if self.stage(file) == Stage::Loading && !is_inherited && matches!(self.heap.find(id, name), Found::Nothing) {
            let (subject, openings) = (
                Subject { name, declared_in: file, declared_at: None, effect: Effect::Undefined },
                self.heap[id].openings,
            );
            self.report(at, subject, openings == 0, Proof::Property(name, id, openings));
        }
    }

    /// Notes a copy of unfinished exports.
    pub fn watch_for_additions(&mut self, exports: Value, at: Position) {
        if let Value::Partial(id, file) = exports
            && self.stage(file) == Stage::Loading
        {
            let subject = Subject { name: "*", declared_in: file, declared_at: None, effect: Effect::Undefined };
            self.report(at, subject, true, Proof::Addition(id, self.heap[id].properties.len()));
        }
    }

    /// Notes that a variable keeps the exports of an unfinished file.
    pub fn watch_for_replacement(&mut self, file: FileId, name: &str, at: Position) {
        if let Value::Object(id) = self.exports(file).value {
            let subject = Subject { name, declared_in: file, declared_at: None, effect: Effect::Stale };
            self.report(at, subject, true, Proof::Replacement(id));
        }
    }

    /// Judges the reads of a file's exports, now that it has finished.
    pub fn settle_exports(&mut self, file: FileId) {
        let exports = self.exports(file);
        let last = exports.value.object();
        for (index, proof) in self.reports.waiting.remove(&(file, None)).into_iter().flatten() {
            // Whether it stands, and if so whether for certain, and where the name is set.
            let verdict = match (proof, last) {
                (Proof::Replacement(held), _) if last == Some(held) => None,
                (Proof::Replacement(held), _) => {
                    // A call that was given the old object may have returned it.
                    let is_other =
                        matches!(exports.value, Value::Object(_)) || last.is_none() && self.heap[held].openings == 0;
                    Some((is_other, exports.set_at))
                }
                (Proof::Addition(held, count), Some(id)) => {
                    (id != held || self.heap[id].properties.len() > count).then_some((true, exports.set_at))
                }
                (Proof::Property(name, held, openings), Some(id)) => match self.heap.find(id, name) {
                    Found::Property(property) => Some((true, property.set_at.or(exports.set_at))),
                    Found::Nothing if self.heap[id].openings == if id == held { openings } else { 0 } => None,
                    _ => Some((false, exports.set_at)),
                },
                _ => Some((false, exports.set_at)),
            };
            if let Some((is_certain, declared_at)) = verdict {
                let report = &mut self.reports.all[index];
                report.stands = true;
                report.read.certain &= is_certain;
                report.read.declared_at = declared_at;
            }
        }
    }

    /// Reports a use of what an AMD loader gave for a module that is still waiting.
    pub fn report_hole(&mut self, file: FileId, name: &str, at: Position, is_certain: bool) -> Value {
        self.reports.holes.insert((file, self.unit().id));
        let subject = Subject { name, declared_in: file, declared_at: None, effect: Effect::Undefined };
        self.report(at, subject, is_certain, Proof::None);
        Value::Unknown
    }

    /// An argument that a factory got undefined stays so, for the functions that use it later.
    pub fn report_kept_holes(&mut self) {
        let unit = self.unit();
        let Some(code) = unit.code else { return };
        let own = self.instance(unit.id).first_call;
        let mut kept = Vec::new();
        for scope in self.heap.scopes[own..].iter().filter(|scope| scope.file == unit.id) {
            let slots = &self.heap.slots[scope.base..][..code.functions[scope.function as usize].slots as usize];
            for (slot, value) in (0..).zip(slots) {
                let Value::Hole(file) = *value else { continue };
                let variable = code.variables.iter().find(|it| (it.function, it.slot) == (scope.function, slot));
                kept.extend(
                    variable.filter(|it| !it.is_reassigned).and_then(|it| Some((file, &it.name, it.first_read?))),
                );
            }
        }
        kept.retain(|&(file, ..)| !self.reports.holes.contains(&(file, unit.id)));
        for (file, name, at) in kept {
            self.report_hole(file, name, at, false);
        }
    }
}
