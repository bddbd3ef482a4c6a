//! Shows what a test and a comparison have found, as one result: a summary, JSON and, with the
//! feature `report`, a page of HTML.

#[cfg(feature = "report")]
mod card;
#[cfg(feature = "report")]
mod highlight;
#[cfg(feature = "report")]
mod page;
mod review;
#[cfg(feature = "report")]
mod wide;

#[cfg(feature = "report")]
pub use page::is_page;
pub use review::Review;
