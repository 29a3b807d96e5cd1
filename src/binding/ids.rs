//! Lists of numbers on their way to JS.

use napi::bindgen_prelude::{ToNapiValue, Uint32ArraySlice};
use napi::{Env, sys};

/// Arrives as a `Uint32Array` that JS owns, so that freeing it needs no turn of the event loop.
pub struct Ids(pub Vec<u32>);

impl FromIterator<u32> for Ids {
    fn from_iter<I: IntoIterator<Item = u32>>(ids: I) -> Self {
        Self(ids.into_iter().collect())
    }
}

#[expect(unsafe_code, reason = "the trait's method is unsafe")]
impl ToNapiValue for Ids {
    unsafe fn to_napi_value(env: sys::napi_env, Self(ids): Self) -> napi::Result<sys::napi_value> {
        let owner = Env::from_raw(env);
        let array = Uint32ArraySlice::copy_from(&owner, &ids)?;
        // SAFETY: the caller vouches for `env`, and the array was just made in it.
        unsafe { ToNapiValue::to_napi_value(env, array) }
    }
}
