//! Bytes to text.
//!
//! A byte-order mark is believed, and UTF-16 becomes UTF-8. Other bytes pass unchanged: digits,
//! separators and quotes are ASCII in every code page, so none need be guessed.

use std::borrow::Cow;
use std::mem;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::fault::Refusal;

#[derive(Clone, Copy)]
enum Format {
    Utf8,
    Utf16(&'static Encoding),
    Unreadable(&'static str),
}

const UTF_32: Format = Format::Unreadable("the text is in UTF-32: save it as UTF-8");
const WORKBOOK: Format =
    Format::Unreadable("this is a workbook or an archive, not text: save the sheet as CSV");

/// How files begin. Where one signature begins another, the longer comes first.
static SIGNATURES: [(&[u8], Format); 8] = [
    (b"\xef\xbb\xbf", Format::Utf8),
    (b"\xff\xfe\0\0", UTF_32),
    (b"\0\0\xfe\xff", UTF_32),
    (b"\xff\xfe", Format::Utf16(UTF_16LE)),
    (b"\xfe\xff", Format::Utf16(UTF_16BE)),
    (b"PK\x03\x04", WORKBOOK),
    (b"\xd0\xcf\x11\xe0", WORKBOOK),
    (
        b"\x1f\x8b",
        Format::Unreadable("this file is compressed: pipe it through zcat"),
    ),
];

#[derive(Default)]
enum State {
    /// The bytes so far may begin a signature.
    #[default]
    Undecided,
    Bytes,
    Utf16(encoding_rs::Decoder),
}

#[derive(Default)]
pub struct Decoder {
    state: State,
    buffer: Vec<u8>,
}

impl Decoder {
    /// The text that the next `bytes` complete.
    pub fn decode<'a>(&'a mut self, bytes: &'a [u8], is_last: bool) -> Result<&'a [u8], Refusal> {
        let decoder = match &mut self.state {
            State::Undecided => return self.begin(bytes, is_last),
            State::Bytes => return Ok(bytes),
            State::Utf16(decoder) => decoder,
        };
        Ok(transcode(decoder, bytes, is_last, &mut self.buffer))
    }

    fn begin(&mut self, bytes: &[u8], is_last: bool) -> Result<&[u8], Refusal> {
        self.buffer.extend_from_slice(bytes);
        let start = &self.buffer;
        let is_begun = |signature: &[u8]| signature != start && signature.starts_with(start);
        if !is_last && SIGNATURES.iter().any(|(signature, _)| is_begun(signature)) {
            return Ok(&[]);
        }
        let found = SIGNATURES.iter().find(|it| start.starts_with(it.0));
        let (signature, format) = found.copied().unwrap_or((b"", Format::Utf8));
        match format {
            Format::Unreadable(cause) => Err(Refusal::Format(cause)),
            Format::Utf8 => {
                self.state = State::Bytes;
                Ok(&self.buffer[signature.len()..])
            }
            Format::Utf16(encoding) => {
                let mut decoder = encoding.new_decoder_with_bom_removal();
                let start = mem::take(&mut self.buffer);
                let text = transcode(&mut decoder, &start, is_last, &mut self.buffer);
                self.state = State::Utf16(decoder);
                Ok(text)
            }
        }
    }
}

/// What is malformed becomes U+FFFD, which is part of no number.
fn transcode<'a>(
    decoder: &mut encoding_rs::Decoder,
    bytes: &[u8],
    is_last: bool,
    buffer: &'a mut Vec<u8>,
) -> &'a [u8] {
    let room = decoder.max_utf8_buffer_length(bytes.len());
    buffer.resize(room.expect("a block is far smaller than memory"), 0);
    let (_, _, length, _) = decoder.decode_to_utf8(bytes, buffer, is_last);
    &buffer[..length]
}

/// What `text` may say: itself if it is UTF-8, and else its reading in each common code page.
pub fn readings(text: &[u8]) -> Vec<Cow<'_, str>> {
    use encoding_rs::*;

    if let Ok(text) = str::from_utf8(text) {
        return vec![text.into()];
    }
    [
        WINDOWS_1252,
        WINDOWS_1250,
        WINDOWS_1251,
        WINDOWS_1253,
        WINDOWS_1254,
        WINDOWS_1255,
        WINDOWS_1256,
        WINDOWS_1257,
        WINDOWS_1258,
        WINDOWS_874,
        MACINTOSH,
        SHIFT_JIS,
        GBK,
        EUC_KR,
        BIG5,
    ]
    .iter()
    .filter_map(|page| page.decode_without_bom_handling_and_without_replacement(text))
    .collect()
}
