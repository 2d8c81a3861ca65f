//! Reading a TOML file so that every error names its file, line and key.

use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Diagnostic, Source, Span, did_you_mean, shorten, straighten};

/// The most characters of one key that an error message shows.
const MAX_KEY_LENGTH: usize = 40;
/// The most characters of the hint that lists the known keys.
const MAX_KEY_LIST_LENGTH: usize = 200;

/// Text that is known to parse as TOML.
pub(crate) struct TomlFile {
    source: Source,
}

/// A key and its value in a [`TomlFile`].
pub(crate) struct Entry<'a> {
    source: &'a Source,
    /// The full dotted key, such as `palette.red`, for error messages.
    path: String,
    key_span: Span,
    /// The last part of the dotted key.
    pub key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl TomlFile {
    pub(crate) fn open(path: &Path) -> Result<Self, Diagnostic> {
        Self::new(Source::read(path)?)
    }

    /// Checks that `source` is valid TOML. If it is not, tries again with its curly quotes straightened.
    pub(crate) fn new(source: Source) -> Result<Self, Diagnostic> {
        // A valid file is not straightened, since its strings may contain curly quotes on purpose.
        let Err(error) = DeTable::parse(source.text()) else { return Ok(Self { source }) };
        let straightened = straighten(source.text());
        if DeTable::parse(&straightened).is_ok() {
            return Ok(Self { source: Source::new(source.name(), straightened) });
        }
        let span = error.span().unwrap_or_default();
        let start = source.text().floor_char_boundary(span.start);
        let end = source.text().floor_char_boundary(span.end);
        Err(source.error(start..end, format!("invalid TOML: {}", error.message())))
    }

    /// Calls `visit` for each top-level entry, and stops at the first error.
    pub(crate) fn visit(
        &self,
        visit: impl FnMut(Entry<'_>) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        // The parsed table borrows the text, so it cannot be stored beside it. `new` has checked that this succeeds.
        let Ok(table) = DeTable::parse(self.source.text()) else { return Ok(()) };
        entries(&self.source, "", table.get_ref()).try_for_each(visit)
    }
}

/// Returns the entries of `table`. `table_path` is the table's dotted key, and is empty at the top level.
fn entries<'a>(
    source: &'a Source,
    table_path: &str,
    table: &'a DeTable<'a>,
) -> impl Iterator<Item = Entry<'a>> + use<'a> {
    let prefix = if table_path.is_empty() { String::new() } else { format!("{table_path}.") };
    table.iter().map(move |(key, value)| Entry {
        source,
        path: format!("{prefix}{}", shorten(key.get_ref(), MAX_KEY_LENGTH)),
        key_span: key.span().into(),
        key: key.get_ref(),
        value,
    })
}

impl<'a> Entry<'a> {
    /// Returns the value, which must be a string.
    pub(crate) fn text(&self) -> Result<&'a str, Diagnostic> {
        self.value.get_ref().as_str().ok_or_else(|| self.error("expected text in quotes"))
    }

    /// Returns the value, which must be a string or an integer. An integer is converted to decimal digits.
    pub(crate) fn text_or_integer(&self) -> Result<String, Diagnostic> {
        match self.value.get_ref().as_integer() {
            Some(integer) if integer.radix() == 10 => Ok(integer.as_str().into()),
            Some(_) => Ok(self.integer::<i128>()?.to_string()),
            None => Ok(self.text()?.into()),
        }
    }

    /// Returns the value, which must be an integer that fits in `T`.
    pub(crate) fn integer<T: TryFrom<i128>>(&self) -> Result<T, Diagnostic> {
        let integer = self.value.get_ref().as_integer().ok_or_else(|| self.error("expected an integer"))?;
        let out_of_range = || self.error("this is out of range");
        let wide = i128::from_str_radix(integer.as_str(), integer.radix()).map_err(|_| out_of_range())?;
        T::try_from(wide).map_err(|_| out_of_range())
    }

    pub(crate) fn is_array(&self) -> bool {
        self.value.get_ref().is_array()
    }

    /// Returns the number of the line on which the value starts.
    pub(crate) fn line(&self) -> usize {
        self.source.line_of(self.value.span().start)
    }

    /// Returns the value, which must be a boolean.
    pub(crate) fn flag(&self) -> Result<bool, Diagnostic> {
        self.value.get_ref().as_bool().ok_or_else(|| self.error("expected true or false"))
    }

    /// Returns the entries of the value, which must be a table.
    pub(crate) fn table(&self) -> Result<impl Iterator<Item = Entry<'a>> + use<'a>, Diagnostic> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.error("expected a table"))?;
        Ok(entries(self.source, &self.path, table))
    }

    /// Returns an entry for each item of an array. Any other value is treated as an array of one item.
    pub(crate) fn items(&self) -> Vec<Self> {
        let values = match self.value.get_ref().as_array() {
            Some(array) => &array[..],
            None => std::slice::from_ref(self.value),
        };
        values.iter().map(|value| Self { value, path: self.path.clone(), ..*self }).collect()
    }

    /// Creates an error that names the key and points at the value.
    pub(crate) fn error(&self, problem: &str) -> Diagnostic {
        self.blame(Diagnostic::error(problem))
    }

    /// Prefixes the message of `error` with the key. Points it at the value, unless it already has a location.
    pub(crate) fn blame(&self, error: Diagnostic) -> Diagnostic {
        error
            .reworded(|problem| format!("`{}`: {problem}", self.path))
            .or_at(self.source, self.value.span().into())
    }

    /// Creates the error for an unknown key. Its hint suggests the closest of `known_keys`, or lists them.
    pub(crate) fn unknown<'k>(&self, known_keys: impl IntoIterator<Item = &'k str>) -> Diagnostic {
        let known_keys: Vec<_> = known_keys.into_iter().collect();
        let key_list = format!("the keys are {}", known_keys.join(", "));
        let help = did_you_mean(self.key, known_keys, &shorten(&key_list, MAX_KEY_LIST_LENGTH));
        self.source.error(self.key_span, format!("unknown key `{}`", self.path)).help(help)
    }
}
