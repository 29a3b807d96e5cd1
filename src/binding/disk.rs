//! A view of the disk that JS can use before a trace, and then hand to it.

use napi_derive::napi;

use crate::source;

/// What has been seen of the disk so far.
#[napi]
#[derive(Default)]
pub struct Disk {
    view: source::Disk,
}

#[napi]
impl Disk {
    /// A view that has seen nothing.
    #[napi(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn view(&self) -> source::Disk {
        self.view.clone()
    }
}
