//! Walking a TOML file so that every complaint names its file, line and key.

use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Diagnostic, Source, Span, did_you_mean, shorten, straighten};

/// Text that is known to parse as TOML.
pub(crate) struct TomlFile(Source);

/// A value, with the dotted key that leads to it.
pub(crate) struct Entry<'a> {
    source: &'a Source,
    path: String,
    key_span: Span,
    pub key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

type Checked<T> = Result<T, Diagnostic>;

impl TomlFile {
    pub(crate) fn open(path: &Path) -> Checked<Self> {
        Self::new(Source::read(path)?)
    }

    pub(crate) fn new(source: Source) -> Checked<Self> {
        let Err(error) = DeTable::parse(source.text()) else { return Ok(Self(source)) };
        // Only a file that fails is straightened, so that curly quotes can still be meant.
        let straightened = straighten(source.text());
        if DeTable::parse(&straightened).is_ok() {
            return Ok(Self(Source::new(source.name(), straightened)));
        }
        let span = error.span().unwrap_or_default();
        let boundary = |offset| source.text().floor_char_boundary(offset);
        Err(source
            .error(boundary(span.start)..boundary(span.end), format!("invalid TOML: {}", error.message())))
    }

    /// Visits each entry at the top.
    pub(crate) fn visit(&self, visit: impl FnMut(Entry<'_>) -> Checked<()>) -> Checked<()> {
        let Ok(table) = DeTable::parse(self.0.text()) else { return Ok(()) };
        entries(&self.0, "", table.get_ref()).try_for_each(visit)
    }
}

fn entries<'a>(
    source: &'a Source,
    parent: &str,
    table: &'a DeTable<'a>,
) -> impl Iterator<Item = Entry<'a>> + use<'a> {
    let parent = if parent.is_empty() { String::new() } else { format!("{parent}.") };
    table.iter().map(move |(key, value)| Entry {
        source,
        path: format!("{parent}{}", shorten(key.get_ref(), 40)),
        key_span: key.span().into(),
        key: key.get_ref(),
        value,
    })
}

impl<'a> Entry<'a> {
    pub(crate) fn text(&self) -> Checked<&'a str> {
        self.value.get_ref().as_str().ok_or_else(|| self.error("expected text in quotes"))
    }

    /// Text in quotes, or an integer as its decimals.
    pub(crate) fn text_or_integer(&self) -> Checked<String> {
        match self.value.get_ref().as_integer() {
            Some(integer) if integer.radix() == 10 => Ok(integer.as_str().into()),
            Some(_) => self.integer::<i128>().map(|integer| integer.to_string()),
            None => self.text().map(String::from),
        }
    }

    pub(crate) fn integer<T: TryFrom<i128>>(&self) -> Checked<T> {
        let integer = self.value.get_ref().as_integer().ok_or_else(|| self.error("expected an integer"))?;
        let fitted = i128::from_str_radix(integer.as_str(), integer.radix())
            .ok()
            .and_then(|wide| wide.try_into().ok());
        fitted.ok_or_else(|| self.error("this is out of range"))
    }

    pub(crate) fn is_array(&self) -> bool {
        self.value.get_ref().is_array()
    }

    pub(crate) fn line(&self) -> usize {
        self.source.line_of(self.value.span().start)
    }

    pub(crate) fn flag(&self) -> Checked<bool> {
        self.value.get_ref().as_bool().ok_or_else(|| self.error("expected true or false"))
    }

    pub(crate) fn table(&self) -> Checked<impl Iterator<Item = Entry<'a>> + use<'a>> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.error("expected a table"))?;
        Ok(entries(self.source, &self.path, table))
    }

    /// The items of an array; any other value counts as its one item.
    pub(crate) fn items(&self) -> Vec<Self> {
        let values =
            self.value.get_ref().as_array().map_or(std::slice::from_ref(self.value), |array| &array[..]);
        values.iter().map(|value| Self { value, path: self.path.clone(), ..*self }).collect()
    }

    /// A complaint about the value.
    pub(crate) fn error(&self, problem: &str) -> Diagnostic {
        self.blame(Diagnostic::error(problem))
    }

    pub(crate) fn blame(&self, error: Diagnostic) -> Diagnostic {
        error
            .reworded(|problem| format!("`{}`: {problem}", self.path))
            .or_at(self.source, self.value.span().into())
    }

    pub(crate) fn unknown<'k>(&self, known: impl IntoIterator<Item = &'k str>) -> Diagnostic {
        let known: Vec<_> = known.into_iter().collect();
        let help = did_you_mean(
            self.key,
            known.iter().copied(),
            &shorten(&format!("the keys are {}", known.join(", ")), 200),
        );
        self.source.error(self.key_span, format!("unknown key `{}`", self.path)).help(help)
    }
}
