//! One private module for each file format, and what their readers and rewriters share.

pub(crate) mod docx;
pub(crate) mod measuring;
pub(crate) mod odf;
pub(crate) mod reading;
pub(crate) mod rewriting;
mod storage;

pub(crate) use storage::Storage;
