//! Undoes the filters that xz and 7z apply before they compress: those for the jumps in programs,
//! and differences. The library's own readers lose the bytes that they hold at a fault.

use std::io::{self, Read};

use lzma_rust2::filter::StreamFilter;
use lzma_rust2::{FilterConfig, FilterType};

use crate::sys::faults::damaged;

/// The filter that has this number in xz.
pub fn prefilter(id: u64, settings: &[u8]) -> io::Result<StreamFilter> {
    let unknown = || damaged("it has a filter that is not supported");
    let filter_type = FilterType::try_from(id).map_err(|()| unknown())?;
    let property = match (filter_type, settings) {
        (FilterType::Delta, &[distance]) => u32::from(distance) + 1,
        (FilterType::Delta, _) => return Err(unknown()),
        (_, []) => 0,
        (_, start) => u32::from_le_bytes(start.try_into().map_err(|_| unknown())?),
    };
    StreamFilter::new(&FilterConfig { filter_type, property }).map_err(|_| unknown())
}

pub struct Unfiltered<R> {
    pub input: R,
    /// In the order in which they are undone, each with how much of `held` it has finished.
    filters: Vec<(StreamFilter, usize)>,
    held: Vec<u8>,
    given: usize,
    /// The end or the fault of the input, once that has been met.
    end: Option<io::Result<usize>>,
}

impl<R: Read> Unfiltered<R> {
    pub fn new(input: R, filters: impl IntoIterator<Item = StreamFilter>) -> Self {
        let filters = filters.into_iter().map(|filter| (filter, 0)).collect();
        Self { input, filters, held: Vec::new(), given: 0, end: None }
    }

    fn fill(&mut self) {
        const STEP: u64 = 16 << 10;
        let given = std::mem::take(&mut self.given);
        self.held.drain(..given);
        self.end = match (&mut self.input).take(STEP).read_to_end(&mut self.held) {
            Ok(read) if read as u64 == STEP => None,
            end => Some(end.map(|_| 0)),
        };
        let mut ready = self.held.len();
        for (filter, finished) in &mut self.filters {
            *finished -= given;
            *finished += filter.decode(&mut self.held[*finished..ready]);
            // The last bytes are too few to be a jump, and stay as they are.
            if self.end.is_some() {
                *finished = ready;
            }
            ready = *finished;
        }
    }
}

impl<R: Read> Read for Unfiltered<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(&(_, ready)) = self.filters.last() {
            if self.given < ready {
                return (&self.held[self.given..ready]).read(into).inspect(|it| self.given += it);
            } else if let Some(end) = &mut self.end {
                return std::mem::replace(end, Ok(0));
            }
            self.fill();
        }
        self.input.read(into)
    }
}
