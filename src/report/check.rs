//! `check`: a verdict and its warnings.

use super::stamp::Stamp;
use super::verdict;
use crate::render::Document;
use crate::simulate::Summary;

pub(crate) fn document<'a>(stamp: Stamp<'_>, file: &str, summary: &Summary) -> Document<'a> {
    let mut document = stamp.document(&[], summary);
    document.summary["file"] = file.into();
    document.add(verdict::block(file, summary, stamp.units));
    verdict::warn(&mut document, summary);
    document
}
