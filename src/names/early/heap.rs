//! The values of a run: only as much of them as tells which function a call leads to, and what an object has.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use crate::model::{FileId, Position};
use crate::names::summary::code::{Constant, FunctionId};

/// How far a chain of prototypes is followed.
const MAX_PROTOTYPES: usize = 64;

pub(super) type ObjectId = u32;
pub(super) type ScopeId = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    /// In a variable whose declaration has not run.
    Unset,
    /// In a top-level `let` that is declared without a value.
    Blank,
    Unknown,
    Undefined,
    Truthy,
    Falsy,
    Object(ObjectId),
    /// This object, or something else.
    Perhaps(ObjectId),
    /// The exports of a file that had not finished when they were required.
    Partial(ObjectId, FileId),
    /// All that an ES module, or any file outside the group, exports.
    Namespace(FileId),
    /// The top-level variables of a file outside the group.
    Variables(FileId),
    /// Something from outside the group, which is looked into only if that matters. An index into the foreigners.
    Foreign(u32),
    /// What an AMD loader gives for a module that is still waiting.
    Hole(FileId),
}

impl From<Constant> for Value {
    fn from(constant: Constant) -> Self {
        match constant {
            Constant::Unknown => Self::Unknown,
            Constant::Undefined => Self::Undefined,
            Constant::Truthy => Self::Truthy,
            Constant::Falsy => Self::Falsy,
        }
    }
}

impl Value {
    pub fn object(self) -> Option<ObjectId> {
        match self {
            Self::Object(id) | Self::Perhaps(id) | Self::Partial(id, _) => Some(id),
            _ => None,
        }
    }

    /// The value as it is kept where code that we skip could change it. No branch is then decided by it.
    pub fn stored(self) -> Self {
        if matches!(self, Self::Undefined | Self::Truthy | Self::Falsy) { Self::Unknown } else { self }
    }

    /// A value that may be this one.
    pub fn doubted(self) -> Self {
        self.object().map_or(Self::Unknown, Self::Perhaps)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Closure {
    pub file: FileId,
    pub function: FunctionId,
    pub scope: ScopeId,
}

#[derive(Clone, Copy)]
pub(super) struct Property {
    pub value: Value,
    pub is_getter: bool,
    pub set_at: Option<Position>,
}

impl From<Value> for Property {
    fn from(value: Value) -> Self {
        Self { value: value.stored(), is_getter: false, set_at: None }
    }
}

#[derive(Default)]
pub(super) struct Object<'a> {
    pub properties: FxHashMap<&'a str, Property>,
    pub prototype: Option<Value>,
    pub closure: Option<Closure>,
    /// The generator function whose body runs when this is iterated.
    pub suspended: Option<Closure>,
    /// The function that is called instead, where it is in doubt that this is.
    pub rival: Option<Closure>,
    /// Whether code can be reached from it, so that handing it over may lead to a read.
    pub is_lively: bool,
    /// How often it may have got properties that we did not see.
    pub openings: u32,
}

/// One call's variables.
pub(super) struct Scope {
    pub file: FileId,
    pub function: FunctionId,
    pub parent: Option<ScopeId>,
    /// The index of its first slot.
    pub base: usize,
    pub this: Value,
}

pub(super) enum Found {
    Property(Property),
    /// Nothing, as far as this prototype, which is no object of ours.
    Beyond(Value),
    Nothing,
}

#[derive(Default)]
pub(super) struct Heap<'a> {
    objects: Vec<Object<'a>>,
    pub scopes: Vec<Scope>,
    pub slots: Vec<Value>,
    /// Each is a property of another value.
    pub foreigners: Vec<(Value, &'a Atom)>,
}

impl<'a> Heap<'a> {
    pub fn add(&mut self, object: Object<'a>) -> ObjectId {
        self.objects.push(object);
        self.objects.len() as ObjectId - 1
    }

    /// A value that may be either.
    pub fn either(&mut self, one: Value, other: Value) -> Value {
        match (one.object(), other.object()) {
            _ if one == other => one,
            (Some(id), Some(rival)) => {
                self[id].rival = self[rival].closure;
                one.doubted()
            }
            (Some(_), None) => one.doubted(),
            (None, _) => other.doubted(),
        }
    }

    pub fn foreign(&mut self, owner: Value, name: &'a Atom) -> Value {
        self.foreigners.push((owner, name));
        Value::Foreign(self.foreigners.len() as u32 - 1)
    }

    pub fn open_scope(
        &mut self,
        (file, function): (FileId, FunctionId),
        slots: u32,
        parent: Option<ScopeId>,
        this: Value,
    ) -> ScopeId {
        self.scopes.push(Scope { file, function, parent, base: self.slots.len(), this });
        self.slots.resize(self.slots.len() + slots as usize, Value::Unset);
        self.scopes.len() as ScopeId - 1
    }

    /// The scope of `function` around another.
    pub fn enclosing(&self, scope: ScopeId, function: FunctionId) -> Option<ScopeId> {
        let mut outwards = std::iter::successors(Some(scope), |&scope| self.scopes[scope as usize].parent);
        outwards.find(|&scope| self.scopes[scope as usize].function == function)
    }

    pub fn is_lively(&self, value: Value) -> bool {
        matches!(value, Value::Partial(..)) || value.object().is_some_and(|id| self[id].is_lively)
    }

    pub fn define(&mut self, id: ObjectId, name: &'a str, property: Property) {
        self[id].is_lively |= self.is_lively(property.value);
        self[id].properties.insert(name, property);
    }

    pub fn find(&self, mut id: ObjectId, name: &str) -> Found {
        let mut is_sure = true;
        for _ in 0..MAX_PROTOTYPES {
            if let Some(&property) = self[id].properties.get(name) {
                return Found::Property(if is_sure {
                    property
                } else {
                    Property { value: property.value.doubted(), ..property }
                });
            }
            let Some(prototype) = self[id].prototype else { return Found::Nothing };
            is_sure &= !matches!(prototype, Value::Perhaps(_));
            match prototype.object() {
                Some(next) => id = next,
                None => return Found::Beyond(prototype),
            }
        }
        Found::Beyond(Value::Unknown)
    }
}

impl<'a> std::ops::Index<ObjectId> for Heap<'a> {
    type Output = Object<'a>;

    fn index(&self, id: ObjectId) -> &Self::Output {
        &self.objects[id as usize]
    }
}

impl std::ops::IndexMut<ObjectId> for Heap<'_> {
    fn index_mut(&mut self, id: ObjectId) -> &mut Self::Output {
        &mut self.objects[id as usize]
    }
}
