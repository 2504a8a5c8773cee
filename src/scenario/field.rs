//! Binds a document to typed tables. One declaration gives a table its fields, its keys and their docs.

use std::sync::Arc;

use super::document::{Data, Entry, Node};
use super::slot::{Site, Slot};
use super::value::Key;
use crate::input::InputError;

const MOST_AXLES: usize = 32;

/// A key, a table, or several tables.
pub(crate) trait Field: Send + Sync {
    fn site(&mut self) -> &mut Site;

    /// Takes a value. A table keeps what `node` does not name, and takes what is right in spite of what is wrong.
    fn bind(&mut self, node: &Node) -> Result<(), InputError>;

    /// Forgets what was given.
    fn clear(&mut self);

    fn child(&mut self, name: &str) -> Result<&mut dyn Field, InputError>;

    fn children(&mut self) -> Vec<(String, &mut dyn Field)>;

    fn shape(&mut self) -> Shape<'_>;
}

pub(crate) enum Shape<'a> {
    Slot(&'a mut Slot),
    Table,
    List,
}

pub(crate) trait Declare {
    fn declare(site: Site, key: &'static Key) -> Self;
}

pub(crate) trait Table: Field + Sized {
    fn keys() -> &'static [Key];
    fn new(site: Site) -> Self;
}

impl<T: Table> Declare for T {
    fn declare(site: Site, _: &'static Key) -> Self {
        Self::new(site)
    }
}

/// Declares a table: each field has its doc, its type, and the kind of value that it takes.
macro_rules! table {
    ($(#[$meta:meta])* $table:ident { $($(#[doc = $doc:literal])+ $name:ident: $type:ty = $kind:expr,)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone)]
        pub(crate) struct $table {
            pub site: Site,
            $(pub $name: $type,)*
        }

        impl Table for $table {
            fn keys() -> &'static [Key] {
                static KEYS: &[Key] = &[$(Key { name: stringify!($name), doc: concat!($($doc),+), kind: $kind }),*];
                KEYS
            }

            fn new(site: Site) -> Self {
                enum Index { $(#[expect(non_camel_case_types)] $name),* }
                Self { $($name: Declare::declare(site.child(stringify!($name)), &Self::keys()[Index::$name as usize]),)* site }
            }
        }

        impl Field for $table {
            fn site(&mut self) -> &mut Site {
                &mut self.site
            }

            fn bind(&mut self, node: &Node) -> Result<(), InputError> {
                bind_table(self, node)
            }

            fn clear(&mut self) {
                *self = Self::new(Site { given: false, ..self.site.clone() });
            }

            fn child(&mut self, name: &str) -> Result<&mut dyn Field, InputError> {
                match name {
                    $(stringify!($name) => Ok(&mut self.$name),)*
                    _ => Err(unknown_key(&self.site, name, Self::keys())),
                }
            }

            fn children(&mut self) -> Vec<(String, &mut dyn Field)> {
                vec![$((stringify!($name).to_owned(), &mut self.$name)),*]
            }

            fn shape(&mut self) -> Shape<'_> {
                Shape::Table
            }
        }
    };
}
pub(super) use table;

/// Marks a table as given, and points its missing keys at it.
pub(super) fn enter(table: &mut dyn Field, place: &crate::input::Place) {
    if table.site().given {
        return;
    }
    fn point(field: &mut dyn Field, place: &crate::input::Place) {
        field.site().place = place.clone();
        field.children().into_iter().for_each(|(_, child)| point(child, place));
    }
    point(table, place);
    table.site().given = true;
}

pub(super) fn bind_table(table: &mut dyn Field, node: &Node) -> Result<(), InputError> {
    let Data::Table(entries) = &node.data else {
        let path = &table.site().path;
        let error = InputError::new("this is a table of keys, not one value").at(&node.place).for_key(path);
        return Err(error.fix(format!("put its keys under [{path}], or inside {{ }}")));
    };
    enter(table, &node.place);
    let mut bind =
        |entry: &Entry| table.child(&entry.key).map_err(|error| error.at(&entry.key_place))?.bind(&entry.node);
    InputError::of_all(entries.iter().filter_map(|entry| bind(entry).err()))
}

impl Declare for Slot {
    fn declare(site: Site, key: &'static Key) -> Self {
        Self { key, site, value: None, written: None, used: false }
    }
}

impl Field for Slot {
    fn site(&mut self) -> &mut Site {
        &mut self.site
    }

    fn bind(&mut self, node: &Node) -> Result<(), InputError> {
        self.assign(node)
    }

    fn clear(&mut self) {
        (self.site.given, self.value, self.written) = (false, None, None);
    }

    fn child(&mut self, name: &str) -> Result<&mut dyn Field, InputError> {
        let error = InputError::new("unknown key").for_key(&self.site.child(name).path);
        Err(error.fix(format!("`{}` holds one value and has no keys inside it", self.site.path)))
    }

    fn children(&mut self) -> Vec<(String, &mut dyn Field)> {
        Vec::new()
    }

    fn shape(&mut self) -> Shape<'_> {
        Shape::Slot(self)
    }
}

/// Tables under the user's own names or, with `LISTED`, in a list and numbered from 0.
#[derive(Debug, Clone)]
pub(crate) struct Several<T, const LISTED: bool> {
    pub site: Site,
    pub items: Vec<(Arc<str>, T)>,
}

pub(crate) type Named<T> = Several<T, false>;
pub(crate) type List<T> = Several<T, true>;

impl<T, const LISTED: bool> Declare for Several<T, LISTED> {
    fn declare(site: Site, _: &'static Key) -> Self {
        Self { site, items: Vec::new() }
    }
}

impl<T: Table, const LISTED: bool> Several<T, LISTED> {
    fn push(&mut self, name: &str) {
        self.items.push((name.into(), T::new(self.site.child(name))));
    }

    fn bind_list(&mut self, node: &Node) -> Result<(), InputError> {
        let Data::List(nodes) = &node.data else {
            let error = InputError::new("this is a list of tables").at(&node.place).for_key(&self.site.path);
            return Err(error.fix("write [ { … }, { … } ]"));
        };
        self.items.clear();
        (self.site.place, self.site.given) = (node.place.clone(), true);
        InputError::of_all(nodes.iter().enumerate().filter_map(|(i, node)| {
            self.push(&i.to_string());
            self.items[i].1.bind(node).err()
        }))
    }

    fn bind_named(&mut self, node: &Node) -> Result<(), InputError> {
        let entries = if let Data::Table(entries) = &node.data { entries.as_slice() } else { &[] };
        for entry in entries {
            let refuse = |cause: String, fix: &str| {
                InputError::new(cause).at(&entry.key_place).for_key(&self.site.path).fix(fix)
            };
            let name = entry.key.as_str();
            if name.trim().is_empty()
                || name.chars().count() > 40
                || name == "*"
                || name.contains(|c: char| ".=".contains(c) || c.is_control())
            {
                return Err(refuse(
                    format!("{name:?} cannot be a name"),
                    "use from 1 to 40 characters, without . or =",
                ));
            } else if self.items.iter().all(|(known, _)| **known != *name) {
                if self.items.len() == MOST_AXLES {
                    return Err(refuse(
                        format!("there are more than the limit of {MOST_AXLES}"),
                        "join those that are alike",
                    ));
                }
                self.push(name);
            }
        }
        bind_table(self, node)
    }
}

impl<T: Table, const LISTED: bool> Field for Several<T, LISTED> {
    fn site(&mut self) -> &mut Site {
        &mut self.site
    }

    fn bind(&mut self, node: &Node) -> Result<(), InputError> {
        if LISTED { self.bind_list(node) } else { self.bind_named(node) }
    }

    fn clear(&mut self) {
        self.items.clear();
        self.site.given = false;
    }

    fn child(&mut self, name: &str) -> Result<&mut dyn Field, InputError> {
        if let Some(i) = self.items.iter().position(|(known, _)| **known == *name) {
            return Ok(&mut self.items[i].1);
        }
        let names: Vec<&str> = self.items.iter().map(|(name, _)| &**name).collect();
        let fix = match names.len() {
            0 => format!("the scenario has no {}", self.site.path),
            count if LISTED => format!("the items are numbered from 0 to {}", count - 1),
            _ => format!("the scenario has {}", names.join(", ")),
        };
        Err(InputError::new("unknown key").for_key(&self.site.child(name).path).fix(fix))
    }

    fn children(&mut self) -> Vec<(String, &mut dyn Field)> {
        let given = self.items.iter_mut().filter_map(|(name, item)| item.site().given.then_some((name, item)));
        given.map(|(name, item)| (name.to_string(), item as &mut dyn Field)).collect()
    }

    fn shape(&mut self) -> Shape<'_> {
        if LISTED { Shape::List } else { Shape::Table }
    }
}

/// The way from the top of a scenario to one field.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Route(Vec<String>);

impl Route {
    /// The routes that a dotted key names: several if it has a `*`. `steps[0]` is `steps.0`.
    pub fn resolve(root: &mut dyn Field, key: &str) -> Result<Vec<Self>, InputError> {
        let key = key.trim().replace('[', ".").replace([']', '"'], "");
        let mut routes = vec![Self(Vec::new())];
        for name in key.split('.').map(str::trim) {
            let mut longer = Vec::new();
            for route in routes {
                let field = route.follow(root)?;
                let names = match field.children() {
                    children if name == "*" && !children.is_empty() => {
                        children.into_iter().map(|(name, _)| name).collect()
                    }
                    _ => vec![name.to_owned()],
                };
                for name in names {
                    field.child(&name)?;
                    longer.push(Self([&route.0[..], &[name]].concat()));
                }
            }
            routes = longer;
        }
        Ok(routes)
    }

    pub fn follow<'a>(&self, root: &'a mut dyn Field) -> Result<&'a mut dyn Field, InputError> {
        self.0.iter().try_fold(root, |field, name| field.child(name))
    }

    /// Gives the field a value, in place of all that it held.
    pub fn assign(&self, root: &mut dyn Field, node: &Node) -> Result<(), InputError> {
        let mut field = root;
        for name in &self.0 {
            enter(field, &node.place);
            field = field.child(name)?;
        }
        field.clear();
        field.bind(node)
    }

    pub fn key(&self) -> String {
        self.0.join(".")
    }

    pub fn is(&self, key: &str) -> bool {
        self.0.iter().map(String::as_str).eq(key.split('.'))
    }

    /// Whether `other` is this field, or one inside it.
    pub fn holds(&self, other: &Self) -> bool {
        other.0.starts_with(&self.0)
    }

    /// Whether one of the two leads into the other.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.holds(other) || other.holds(self)
    }
}
