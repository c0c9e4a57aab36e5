//! One problem's answer, as a line of text or a JSON object.
//!
//! A document aside, the JSON holds only digits and names from this program, so it is written as
//! bytes with nothing to escape.

use kuttaka::{Certificate, Integer, Primality};
use kuttaka_kernels::word::decimal;

use crate::failure::Outcome;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Format {
    #[default]
    Decimal,
    Hex,
    Json,
}

pub struct Answer<'a> {
    out: &'a mut Vec<u8>,
    pub format: Format,
}

/// Whole answers.
impl Answer<'_> {
    /// Adds what `write` writes to `out`, unless it fails and is not partly answered.
    #[inline]
    pub fn append(
        out: &mut Vec<u8>,
        format: Format,
        write: impl FnOnce(&mut Answer) -> Outcome,
    ) -> Outcome {
        let start = out.len();
        write(&mut Answer::new(out, format)).inspect_err(|failure| {
            if !failure.is_partly_answered {
                out.truncate(start);
            }
        })
    }

    #[inline]
    pub fn integer(&mut self, value: &Integer) {
        self.begin_result().number(value).end();
    }

    /// An integer, with whether it takes all of the input into account, which JSON has as `complete`.
    pub fn qualified_integer(&mut self, value: &Integer, is_complete: bool) {
        self.begin_result()
            .number(value)
            .completeness(is_complete)
            .end();
    }

    /// A value, perhaps in another base. JSON has that as `text`, beside the decimal `result`.
    #[inline]
    pub fn integer_in_base(&mut self, value: &Integer, base: Option<u32>) {
        let Some(base) = base else {
            return self.integer(value);
        };
        if self.is_json() {
            self.begin_result().number(value).text(r#","text":"#);
        }
        self.quote().digits(value, base).quote().end();
    }

    /// Several integers: a row in text, and an object with these names in JSON.
    pub fn record(&mut self, names: &[&str], values: &[&Integer]) {
        self.begin_result().either("", "{");
        for (index, (name, value)) in names.iter().zip(values).enumerate() {
            if index > 0 {
                self.either(" ", ",");
            }
            if self.is_json() {
                self.quote().text(name).quote().text(":");
            }
            self.number(value);
        }
        self.either("", "}").end();
    }

    pub fn name(&mut self, name: &str) {
        self.begin_result().quote().text(name).quote().end();
    }

    /// Lines of any text, which JSON has as one string.
    pub fn document(&mut self, text: &str) {
        if self.is_json() {
            let string = serde_json::Value::from(text).to_string();
            self.begin_result().text(&string).end();
        } else {
            self.text(text);
        }
    }

    #[inline]
    pub fn primality(&mut self, n: &Integer, primality: Primality) {
        let verdict = match primality {
            Primality::Prime => "prime",
            Primality::ProbablePrime => "probable prime",
            Primality::Composite => "composite",
            Primality::NotPrime => "not prime",
        };
        self.begin_result_about(n).either(" ", "\"");
        self.text(verdict).quote().end();
    }

    pub fn certificate(&mut self, certificate: &Certificate) {
        let text = match self.format {
            Format::Hex => format!("{certificate:x}"),
            _ => certificate.to_string(),
        };
        if self.is_json() {
            self.begin_result_about(certificate.number());
        }
        self.quote().text(&text).quote().end();
    }
}

/// The pieces of an answer.
impl<'a> Answer<'a> {
    #[inline]
    pub fn new(out: &'a mut Vec<u8>, format: Format) -> Self {
        Self { out, format }
    }

    #[inline]
    fn is_json(&self) -> bool {
        self.format == Format::Json
    }

    #[inline]
    pub fn begin_result(&mut self) -> &mut Self {
        self.either("", r#"{"result":"#)
    }

    #[inline]
    pub fn begin_result_about(&mut self, n: &Integer) -> &mut Self {
        self.either("", r#"{"n":"#)
            .number(n)
            .either(":", r#","result":"#)
    }

    #[inline]
    pub(crate) fn completeness(&mut self, is_complete: bool) -> &mut Self {
        if is_complete {
            self.either("", r#","complete":true"#)
        } else {
            self.either("", r#","complete":false"#)
        }
    }

    #[inline]
    pub fn end(&mut self) {
        self.either("\n", "}\n");
    }

    /// An integer, as the options ask.
    #[inline]
    pub fn number(&mut self, value: &Integer) -> &mut Self {
        match self.format {
            Format::Decimal => self.digits(value, 10),
            Format::Json => self.quote().digits(value, 10).quote(),
            Format::Hex if value.is_negative() => self.text("-0x").digits(&value.abs(), 16),
            Format::Hex => self.text("0x").digits(value, 16),
        }
    }

    /// Writes `value` `times` times, with a space before each, and converts it only once.
    #[inline]
    pub fn repeated(&mut self, value: &Integer, times: u64) -> &mut Self {
        let start = self.out.len();
        self.text(" ").number(value);
        let once = start..self.out.len();
        for _ in 1..times {
            self.out.extend_from_within(once.clone());
        }
        self
    }

    #[inline]
    pub fn digits(&mut self, value: &Integer, base: u32) -> &mut Self {
        match u64::try_from(value) {
            Ok(word) if base == 10 => decimal::append(self.out, word),
            _ => value.append_digits(self.out, base),
        }
        self
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.out.extend_from_slice(text.as_bytes());
        self
    }

    // Always inlined, so that each branch copies a constant.
    #[inline(always)]
    pub fn either(&mut self, plain: &'static str, json: &'static str) -> &mut Self {
        if self.is_json() {
            self.text(json)
        } else {
            self.text(plain)
        }
    }

    #[inline]
    fn quote(&mut self) -> &mut Self {
        self.either("", "\"")
    }
}
