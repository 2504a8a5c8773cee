//! Lists whose length the compiler knows for the usual vehicle, which spares their loops and their pointers.

use std::ops::{Deref, DerefMut};

pub(super) trait Shape: Clone + 'static {
    /// `USUAL` is its length in the usual vehicle.
    type List<T: Clone, const USUAL: usize>: DerefMut<Target = [T]> + Clone;

    fn list<T: Clone, const USUAL: usize>(len: usize, item: impl FnMut(usize) -> T) -> Self::List<T, USUAL>;
}

/// Two axles, whose walls suit the shortest chain of nodes.
#[derive(Debug, Clone)]
pub(super) struct Usual;

#[derive(Debug, Clone)]
pub(super) struct Any;

impl Usual {
    pub const AXLES: usize = 2;
}

impl Shape for Usual {
    type List<T: Clone, const USUAL: usize> = Array<T, USUAL>;

    fn list<T: Clone, const USUAL: usize>(_: usize, item: impl FnMut(usize) -> T) -> Array<T, USUAL> {
        Array(std::array::from_fn(item))
    }
}

impl Shape for Any {
    type List<T: Clone, const USUAL: usize> = Vec<T>;

    fn list<T: Clone, const USUAL: usize>(len: usize, item: impl FnMut(usize) -> T) -> Vec<T> {
        (0..len).map(item).collect()
    }
}

#[derive(Clone)]
pub(super) struct Array<T, const LEN: usize>([T; LEN]);

impl<T, const LEN: usize> Deref for Array<T, LEN> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const LEN: usize> DerefMut for Array<T, LEN> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
