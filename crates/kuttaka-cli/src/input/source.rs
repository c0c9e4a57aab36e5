//! Reading from files and pipes.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use kuttaka::table::Arity;
use kuttaka_calculator::failure::Failure;

use super::chunk::Chunk;
use super::chunker::Chunker;
use super::encoding::Decoder;
use super::layout::Dialect;

/// The most that one read asks for.
const BLOCK_BYTES: usize = 1 << 17;

pub fn open(path: &Path) -> Result<File, Failure> {
    File::open(path).map_err(Failure::invalid)
}

struct Blocks<R> {
    source: R,
    block: Vec<u8>,
    has_ended: bool,
}

impl<R: Read> Blocks<R> {
    fn new(source: R) -> Self {
        Self {
            source,
            block: vec![0; BLOCK_BYTES],
            has_ended: false,
        }
    }

    /// What one read gives. The last block is empty.
    fn next(&mut self) -> Result<Option<&[u8]>, Failure> {
        while !self.has_ended {
            let length = match self.source.read(&mut self.block) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                length => length.map_err(Failure::invalid)?,
            };
            self.has_ended = length == 0;
            return Ok(Some(&self.block[..length]));
        }
        Ok(None)
    }
}

/// A file of problems.
pub struct ChunkReader<R> {
    blocks: Blocks<R>,
    chunker: Chunker,
}

impl<R: Read> ChunkReader<R> {
    pub fn new(source: R, arity: Arity, dialect: Dialect) -> Self {
        Self {
            blocks: Blocks::new(source),
            chunker: Chunker::new(arity, dialect),
        }
    }

    /// Returns as soon as a read completes a line, so that typed input is answered at once.
    pub fn next_chunk(&mut self, note: impl Fn(&str)) -> Result<Option<Chunk>, Failure> {
        while let Some(block) = self.blocks.next()? {
            let chunk = self.chunker.push(block);
            self.chunker.take_notes().iter().for_each(|it| note(it));
            if let Some(chunk) = chunk.map_err(Failure::invalid)? {
                return Ok(Some(chunk));
            }
        }
        Ok(None)
    }
}

/// A file that is wanted whole, in whatever encoding.
pub struct TextReader<R> {
    blocks: Blocks<R>,
    decoder: Decoder,
    /// What has been read so far.
    pub text: Vec<u8>,
}

impl<R: Read> TextReader<R> {
    pub fn new(source: R) -> Self {
        Self {
            blocks: Blocks::new(source),
            decoder: Decoder::default(),
            text: Vec::new(),
        }
    }

    /// Reads until the text is longer than `length`, and says whether it is.
    pub fn read_past(&mut self, length: u64) -> Result<bool, Failure> {
        while self.text.len() as u64 <= length {
            let Some(block) = self.blocks.next()? else {
                return Ok(false);
            };
            let text = (self.decoder.decode(block, block.is_empty())).map_err(Failure::invalid)?;
            self.text.extend_from_slice(text);
        }
        Ok(true)
    }
}
