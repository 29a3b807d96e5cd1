//! The links of one cycle group, as the steps of a cut see them.

/// One file needs another. Files are numbered from zero within their group.
#[derive(Clone, Copy)]
pub struct Need {
    pub from: usize,
    pub to: usize,
    /// What it takes to remove.
    pub cost: i64,
}

/// The cost of removing any one link. It outweighs every difference in effort, so that fewer links always win.
pub const LINK_COST: i64 = 1 << 24;
