//! A pair of an old and a new value, of any type.

use std::ops::{Index, IndexMut};

/// One of the two things that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The first, from which the changes start.
    Old,
    /// The second, to which they lead.
    New,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Old, Self::New];

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Old => Self::New,
            Self::New => Self::Old,
        }
    }
}

/// A value for each side. Whatever visits both takes the old one first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sides<T> {
    pub(crate) old: T,
    pub(crate) new: T,
}

impl<T> Sides<T> {
    pub(crate) const fn new(old: T, new: T) -> Self {
        Self { old, new }
    }

    /// The same value on both sides.
    pub(crate) fn both(value: T) -> Self
    where
        T: Clone,
    {
        Self::new(value.clone(), value)
    }

    #[inline]
    pub(crate) fn from_fn(mut value_of: impl FnMut(Side) -> T) -> Self {
        Self::new(value_of(Side::Old), value_of(Side::New))
    }

    #[inline]
    pub(crate) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Sides<U> {
        Sides::new(convert(self.old), convert(self.new))
    }

    /// Swaps the old value and the new one.
    pub(crate) fn exchanged(self) -> Self {
        Self::new(self.new, self.old)
    }

    #[inline]
    pub(crate) fn zip<U>(self, other: Sides<U>) -> Sides<(T, U)> {
        Sides::new((self.old, other.old), (self.new, other.new))
    }

    #[inline]
    pub(crate) fn as_ref(&self) -> Sides<&T> {
        Sides::new(&self.old, &self.new)
    }

    #[inline]
    pub(crate) fn as_mut(&mut self) -> Sides<&mut T> {
        Sides::new(&mut self.old, &mut self.new)
    }

    #[inline]
    pub(crate) fn all(&self, mut test: impl FnMut(&T) -> bool) -> bool {
        test(&self.old) && test(&self.new)
    }

    #[inline]
    pub(crate) fn any(&self, mut test: impl FnMut(&T) -> bool) -> bool {
        test(&self.old) || test(&self.new)
    }
}

impl<T, E> Sides<Result<T, E>> {
    /// Both values, or the first failure.
    pub(crate) fn transpose(self) -> Result<Sides<T>, E> {
        Ok(Sides::new(self.old?, self.new?))
    }
}

impl<T> Index<Side> for Sides<T> {
    type Output = T;

    #[inline]
    fn index(&self, side: Side) -> &T {
        match side {
            Side::Old => &self.old,
            Side::New => &self.new,
        }
    }
}

impl<T> IndexMut<Side> for Sides<T> {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Old => &mut self.old,
            Side::New => &mut self.new,
        }
    }
}

impl<T> IntoIterator for Sides<T> {
    type Item = T;
    type IntoIter = std::array::IntoIter<T, 2>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        [self.old, self.new].into_iter()
    }
}
