//! `--columns`: fields picked by name or position.

use kuttaka_calculator::excerpt;

use super::encoding;
use super::fault::Refusal;
use super::fields::{self, Fields};
use super::wrapping::WRAP;

#[derive(Clone)]
pub enum Column {
    /// Counted from 0.
    Index(usize),
    Name(String),
}

impl Column {
    pub(super) fn index(&self) -> Option<usize> {
        match *self {
            Self::Index(index) => Some(index),
            Self::Name(_) => None,
        }
    }
}

/// The value of `--columns`. In quotes, a name may have commas, or be a number.
pub fn parse(list: &str) -> Result<Vec<Column>, &'static str> {
    let column = |item: &str| match item.parse::<usize>() {
        Ok(0) => Err("positions are counted from 1"),
        Ok(position) => Ok(Column::Index(position - 1)),
        Err(_) => match String::from_utf8_lossy(fields::contents(item.as_bytes())) {
            name if name.is_empty() => Err("expected names or positions, with commas between"),
            name => Ok(Column::Name(name.into_owned())),
        },
    };
    (Fields::new(list.as_bytes(), 0, b','))
        .map(|item| column(&list[item]))
        .collect()
}

/// The index of each column in `header`, which is on `line`.
pub(super) fn find(
    columns: &[Column],
    header: &[u8],
    separator: u8,
    line: u64,
) -> Result<Vec<usize>, Refusal> {
    let matches = |is_wanted: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let names = Fields::new(header, 0, separator).map(|it| fields::contents(&header[it]));
        (names.enumerate())
            .filter(|(_, name)| encoding::readings(name).iter().any(|it| is_wanted(it)))
            .map(|(index, _)| index)
            .collect()
    };
    let find = |column: &Column| {
        let wanted = match column {
            Column::Index(index) => return Ok(*index),
            Column::Name(name) => name,
        };
        let mut found = matches(&|name| name == wanted);
        if found.is_empty() {
            found = matches(&|name| loosely(name) == loosely(wanted));
        }
        let name = excerpt::printable(wanted.as_bytes());
        match found[..] {
            [index] => Ok(index),
            [] => Err(Refusal::UnknownColumn {
                name,
                line,
                header: excerpt::printable(header),
            }),
            _ => Err(Refusal::RepeatedColumn { name, line }),
        }
    };
    columns.iter().map(find).collect()
}

/// `name` without its case, and without what stands between its words.
fn loosely(name: &str) -> String {
    let is_gap = |it: char| it.is_whitespace() || ['_', '"', char::from(WRAP)].contains(&it);
    name.replace(is_gap, "").to_lowercase()
}
