//! One problem's answer, as a line of text or a JSON object.
//!
//! A document aside, the JSON holds only digits and names from this program, so it is written as
//! bytes with nothing to escape.

use kuttaka::Integer;
use kuttaka_kernels::word::decimal;

use crate::options::Options;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Decimal,
    Hex,
    Json,
}

impl Format {
    pub fn of(options: &Options) -> Self {
        match options {
            Options { json: true, .. } => Self::Json,
            Options { hex: true, .. } => Self::Hex,
            _ => Self::Decimal,
        }
    }
}

pub struct Answer<'a> {
    out: &'a mut Vec<u8>,
    format: Format,
}

/// Whole answers.
impl Answer<'_> {
    pub fn integer(&mut self, value: &Integer) {
        self.begin_result().number(value).end();
    }

    /// An integer, with whether it takes all of the input into account, which JSON has as `complete`.
    pub fn qualified_integer(&mut self, value: &Integer, is_complete: bool) {
        self.begin_result().number(value);
        if self.is_json() {
            self.text(r#","complete":"#)
                .text(if is_complete { "true" } else { "false" });
        }
        self.end();
    }

    /// A value in another base. JSON has it as `text`, beside the decimal `result`.
    pub fn integer_in_base(&mut self, value: &Integer, base: u32) {
        if self.is_json() {
            self.begin_result().number(value).text(r#","text":"#);
        }
        self.quote().digits(value, base).quote().end();
    }

    /// Several integers: a row in text, and an object with these names in JSON.
    pub fn record(&mut self, fields: &[(&'static str, &Integer)]) {
        self.begin_result().either("", "{");
        for (index, (name, value)) in fields.iter().enumerate() {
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

    /// What has been found about `n`, in words.
    pub fn verdict(&mut self, n: &Integer, verdict: &'static str) {
        self.begin_result_about(n)
            .either(" ", "\"")
            .text(verdict)
            .quote()
            .end();
    }
}

/// The pieces of an answer.
impl<'a> Answer<'a> {
    #[inline]
    pub fn new(out: &'a mut Vec<u8>, format: Format) -> Self {
        Self { out, format }
    }

    #[inline]
    pub fn is_json(&self) -> bool {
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
