//! Says what holds at one place of a document, given the fields that the criteria name.

use super::criteria::{Criteria, Order};
use super::field::{Field, Treatment, WILDCARD, split_rank};

/// The way from a container to one of its values.
#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Name(&'a [u8]),
    Index(usize),
    /// An item of an XML element goes by its name, and by its rank among those that share it.
    NamedItem(&'a [u8], u32),
    /// This stands for any index that no pointer names.
    OtherIndex,
}

impl<'a> Step<'a> {
    #[inline]
    pub(super) fn name(self) -> Option<&'a [u8]> {
        match self {
            Self::Name(name) | Self::NamedItem(name, _) => Some(name),
            Self::Index(_) | Self::OtherIndex => None,
        }
    }

    fn fits(self, pattern: &str) -> bool {
        pattern == WILDCARD
            || match self {
                Self::Name(name) => pattern.as_bytes() == name,
                Self::NamedItem(name, rank) => {
                    let (wanted, wanted_rank) = split_rank(pattern);
                    wanted.as_bytes() == name && wanted_rank.is_none_or(|wanted| wanted == rank)
                }
                Self::Index(index) => pattern == itoa::Buffer::new().format(index),
                Self::OtherIndex => false,
            }
    }
}

/// A scope says how the values at one place of a document are compared. A walk carries it down, a step at a
/// time.
#[derive(Clone)]
pub(super) struct Scope<'r> {
    pub(super) treatment: Treatment,
    criteria: &'r Criteria,
    /// This many steps lead here.
    depth: usize,
    /// The pointers of the fields with these indexes start with the steps that lead here, and go on.
    pending: Vec<usize>,
    /// This is None if no option names an array.
    routes: Option<Vec<Route<'r>>>,
}

/// A route leads to an array that an option names. If the option gives a key, the route goes on through any
/// element to that key.
#[derive(Clone, Copy)]
struct Route<'r> {
    /// This is the option's index in [`Criteria::named_fields`].
    index: usize,
    array: &'r Field,
    key: Option<&'r Field>,
    /// This many of the route's steps are taken.
    taken: usize,
}

impl<'r> Route<'r> {
    fn all(criteria: &'r Criteria) -> impl Iterator<Item = Self> {
        let keyed = (criteria.first_key()..).zip(&criteria.keys);
        let keyed =
            keyed.filter_map(|(index, key)| Some((index, key.array.as_ref()?, Some(&key.field))));
        let unordered = (criteria.first_unordered()..).zip(&criteria.unordered);
        let unordered = unordered.map(|(index, array)| (index, array, None));
        keyed.chain(unordered).map(|(index, array, key)| Self {
            index,
            array,
            key,
            taken: 0,
        })
    }

    fn is_at_array(&self) -> bool {
        self.taken == self.array.steps().len()
    }

    fn is_at_key(&self) -> bool {
        let length = |key: &Field| self.array.steps().len() + 1 + key.steps().len();
        self.key.map(length) == Some(self.taken)
    }

    /// Takes one more step, unless that leaves the route.
    fn follow(mut self, step: Step) -> Option<Self> {
        let to_array = self.array.steps();
        let fits = match self.taken.checked_sub(to_array.len()) {
            None => step.fits(&to_array[self.taken]),
            Some(0) => self.key.is_some() && !matches!(step, Step::Name(_)),
            Some(beyond) => step.fits(self.key?.steps().get(beyond - 1)?),
        };
        self.taken += 1;
        fits.then_some(self)
    }
}

impl<'r> Scope<'r> {
    pub(super) fn root(criteria: &'r Criteria) -> Self {
        let general = criteria.ignore.tolerance;
        let is_pointer = |index: &usize| criteria.fields[*index].field.is_pointer();
        let names_arrays = Route::all(criteria).next().is_some();
        let from_root = Route::all(criteria).filter(|route| route.array.is_pointer());
        Self {
            treatment: general.map_or(Treatment::Exact, Treatment::Tolerant),
            criteria,
            depth: 0,
            pending: (0..criteria.fields.len()).filter(is_pointer).collect(),
            routes: names_arrays.then(|| from_root.collect()),
        }
    }

    /// Gives the routes whose array is here.
    fn arrivals(&self) -> impl Iterator<Item = &Route<'r>> {
        let routes = self.routes.iter().flatten();
        routes.filter(|route| route.is_at_array())
    }

    /// Gives the index of each named field that frees the order of an array here.
    pub(super) fn unordered_by(&self) -> impl Iterator<Item = usize> {
        let keyless = self.arrivals().filter(|route| route.key.is_none());
        keyless.map(|route| route.index)
    }

    /// Says whether the order of an array here counts.
    pub(super) fn order(&self) -> Order {
        match self.unordered_by().next() {
            Some(_) => Order::Ignored,
            None => self.criteria.order,
        }
    }

    /// Gives the keys of an array here, each with its index among the named fields. They are the array's
    /// own, or else the general ones.
    pub(super) fn keys(&self) -> impl Iterator<Item = (usize, &'r Field)> {
        let has_own = self.arrivals().any(|route| route.key.is_some());
        let all = (self.criteria.first_key()..).zip(&self.criteria.keys);
        let applying = all.filter(move |(index, key)| match key.array {
            Some(_) => self.arrivals().any(|route| route.index == *index),
            None => !has_own,
        });
        applying.map(|(index, key)| (index, &key.field))
    }

    /// Whether the elements of an array here may move, so that fingerprints must not depend on their order.
    pub(super) fn may_reorder(&self) -> bool {
        if self.routes.is_none() {
            return self.criteria.may_reorder();
        }
        // A pointer with an index may name an array on one side, and miss its partner on the other.
        self.order() == Order::Ignored
            || self.keys().next().is_some()
            || Route::all(self.criteria).any(|route| route.array.has_index())
    }

    /// Whether a field may name one of the elements in here by its rank.
    pub(super) fn asks_for_ranks(&self) -> bool {
        let at_hand = self
            .pending
            .iter()
            .map(|&index| &self.criteria.fields[index].field);
        let mut fields = at_hand.chain(self.routes.iter().flatten().map(|route| route.array));
        fields.any(Field::has_index)
    }

    pub(super) fn is_ignored(&self) -> bool {
        matches!(self.treatment, Treatment::Ignored)
    }

    #[inline]
    pub(super) fn enter(&self, step: Step) -> Self {
        self.enter_noting(step, |_| {})
    }

    /// Does what [`Self::enter`] does, and calls `note` with the index of each field that names the new
    /// place. The last of them sets the treatment, but what is ignored stays ignored.
    #[inline]
    pub(super) fn enter_noting(&self, step: Step, mut note: impl FnMut(usize)) -> Self {
        let mut inner = Self {
            depth: self.depth + 1,
            pending: Vec::new(),
            routes: None,
            ..*self
        };
        let name = step.name();
        if let Some(routes) = &self.routes {
            inner.routes = Some(self.follow(routes, step));
        }
        // A key says which thing a record is, so no tolerance that it inherits may excuse it.
        if let (Treatment::Tolerant(_), Some(name)) = (self.treatment, name)
            && inner.is_key(name)
        {
            inner.treatment = Treatment::Exact;
        }
        for (index, treated) in self.criteria.fields.iter().enumerate() {
            let mut names_it = name.is_some_and(|name| treated.field.is_named(name));
            let steps = treated.field.steps();
            // A pointer names the place if this is its last step. Otherwise it stays pending.
            if self.pending.contains(&index) && step.fits(&steps[self.depth]) {
                if steps.len() > inner.depth {
                    inner.pending.push(index);
                } else {
                    names_it = true;
                }
            }
            if names_it {
                note(index);
                if !inner.is_ignored() {
                    inner.treatment = treated.treatment;
                }
            }
        }
        inner
    }

    /// Gives the routes that go on with this step, and those that start with it since it is an array's name.
    fn follow(&self, routes: &[Route<'r>], step: Step) -> Vec<Route<'r>> {
        let is_named = |route: &Route| step.name().is_some_and(|name| route.array.is_named(name));
        let named = Route::all(self.criteria)
            .filter(is_named)
            .map(|route| Route {
                taken: route.array.steps().len(),
                ..route
            });
        let going_on = routes.iter().filter_map(|route| route.follow(step));
        going_on.chain(named).collect()
    }

    /// Whether the member here, which has this name, is a key.
    fn is_key(&self, name: &[u8]) -> bool {
        let mut general = self.criteria.keys.iter().filter(|key| key.array.is_none());
        general.any(|key| key.field.name().as_bytes() == name)
            || self.routes.iter().flatten().any(Route::is_at_key)
    }
}
