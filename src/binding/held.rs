//! Frees what a JS object holds as soon as that object is collected.
//!
//! Node runs an addon's finalizers only between turns of the event loop, so a loop that makes and drops
//! trees would grow without end. Each new object therefore frees the contents of those that have died.

use std::cell::{RefCell, RefMut};
use std::ptr::null_mut;
use std::rc::{Rc, Weak};

use napi::bindgen_prelude::{ClassInstance, JavaScriptClassExt};
use napi::{Env, JsValue, check_status, sys};

use crate::model::Error;

/// Memory that the JS collector cannot see.
pub trait Footprint: 'static {
    /// Roughly how many bytes it takes.
    fn footprint(&self) -> usize;
}

/// The contents of a JS object.
pub struct Held<T>(Rc<RefCell<Option<T>>>);

impl<T: Footprint> Held<T> {
    /// Makes a JS object of `class` around `contents`.
    pub fn instance<C: JavaScriptClassExt>(
        env: &Env,
        contents: T,
        class: impl FnOnce(Self) -> C,
    ) -> Result<ClassInstance<'_, C>, Error> {
        let cell = Rc::new(RefCell::new(Some(contents)));
        let contents = Rc::downgrade(&cell);
        let instance = class(Self(cell)).into_instance(env)?;
        Registry::of(env)?.add(env, Lease { object: weak_reference(env, instance.raw())?, contents })?;
        Ok(instance)
    }

    /// The contents, which are there for as long as JS can ask.
    pub fn get(&self) -> RefMut<'_, T> {
        RefMut::map(self.0.borrow_mut(), |contents| contents.as_mut().expect("a live object has its contents"))
    }
}

trait Contents {
    fn footprint(&self) -> usize;
    fn free(&self);
}

impl<T: Footprint> Contents for RefCell<Option<T>> {
    fn footprint(&self) -> usize {
        self.try_borrow().ok().and_then(|contents| contents.as_ref().map(T::footprint)).unwrap_or(0)
    }

    fn free(&self) {
        self.take();
    }
}

struct Lease {
    object: sys::napi_ref,
    contents: Weak<dyn Contents>,
}

/// The objects of one JS thread.
#[derive(Default)]
struct Registry {
    leases: Vec<Lease>,
    added_since_sweep: usize,
    reported_bytes: i64,
}

impl Registry {
    fn of(env: &Env) -> napi::Result<&mut Self> {
        if env.get_instance_data::<Self>()?.is_none() {
            env.set_instance_data(Self::default(), (), |_| {})?;
        }
        env.get_instance_data()?.ok_or_else(|| napi::Error::from_reason("the addon lost its instance data"))
    }

    fn add(&mut self, env: &Env, lease: Lease) -> napi::Result<()> {
        self.leases.push(lease);
        self.added_since_sweep += 1;
        // Spaced out by the number of objects, so that keeping many costs linear time.
        if self.added_since_sweep * 8 < self.leases.len() {
            return Ok(());
        }
        self.added_since_sweep = 0;
        let mut bytes = 0;
        self.leases.retain(|lease| {
            let dead = release_if_dead(env, lease.object);
            match lease.contents.upgrade() {
                Some(contents) if dead => contents.free(),
                Some(contents) => bytes += contents.footprint() as i64,
                None => {}
            }
            !dead
        });
        env.adjust_external_memory(bytes - std::mem::replace(&mut self.reported_bytes, bytes)).map(drop)
    }
}

#[expect(unsafe_code, reason = "napi-rs has no weak reference that tells of a collection at once")]
fn weak_reference(env: &Env, object: sys::napi_value) -> napi::Result<sys::napi_ref> {
    let mut reference = null_mut();
    // SAFETY: `object` is a live value of `env`.
    check_status!(unsafe { sys::napi_create_reference(env.raw(), object, 0, &mut reference) })?;
    Ok(reference)
}

#[expect(unsafe_code, reason = "as above")]
fn release_if_dead(env: &Env, reference: sys::napi_ref) -> bool {
    let mut object = null_mut();
    // SAFETY: `reference` was made in `env`, and its lease is dropped once it is deleted here.
    unsafe {
        let dead = sys::napi_get_reference_value(env.raw(), reference, &mut object) == sys::Status::napi_ok
            && object.is_null();
        dead && sys::napi_delete_reference(env.raw(), reference) == sys::Status::napi_ok
    }
}
