//! The sizes at which line search changes its method. None of them changes an answer.

use super::budget::{MICROSECOND, Picoseconds};

#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// No engine may fall further than this behind the one after it, whatever its own slack.
    pub max_credit: Picoseconds,
    /// The ends in a shorter line are sought by an engine that takes one character at a time.
    pub short_line_len: usize,
    /// The memory of a lazy DFA, for each thread.
    pub dfa_cache_bytes: usize,
    /// The Four-Russians engine for errors remembers this many table entries, for each thread.
    pub table_cache_len: usize,
    /// Literals that are expected more often than this get no filter.
    pub max_finds_per_byte: f64,
    /// How far a search for literals may fall behind the engine after it before it stands down.
    pub filter_slack: Picoseconds,
    /// The bytes that a search for literals or pieces reads between two looks at its budget.
    pub chunk_len: usize,
    /// The filter copies shorter lines together for the engine, and leaves longer ones in place.
    pub max_gathered_len: usize,
    /// A list of regexes is searched rule by rule if this many rules have a rare literal.
    pub min_rules: usize,
    /// Those rules must also have this many positions together.
    pub min_rule_positions: u64,
    /// A list of this many strings may be searched as a hash set.
    pub min_hashed_strings: usize,
    /// With errors, a list of this many strings for whole lines is searched by length and piece.
    pub min_whole_values: usize,
    /// Strings with this many positions together get no filter and no automaton, if a hash set will do.
    pub min_huge_positions: u64,
    /// The entries in the full rows of Aho and Corasick's automaton, about a second-level cache.
    pub max_dense_entries: usize,
    /// How far from its start the span finder remembers the states of a try. A power of two.
    pub trail_len: usize,
    /// A pattern of a list is tried by backtracking if a repeat of it has this many optional turns.
    pub min_backtracked_count: u32,
    pub max_backtracking_steps: u64,
    /// If a key leaves its rule more starts than this, the rule is run once to see if they need tries.
    pub max_unchecked_starts: usize,
    /// The span finder runs bit streams only if a block's selected lines have this many bytes.
    pub min_streamed_len: usize,
    /// From this many bytes on, approximate search cuts a line into stretches.
    pub long_line_len: usize,
    pub stretch_len: usize,
    /// A long line is shared among threads if it is expected to take longer than this.
    pub min_shared_cost: Picoseconds,
}

impl Thresholds {
    pub const SHIPPED: Self = Self {
        max_credit: Picoseconds::MAX,
        short_line_len: 256,
        dfa_cache_bytes: 8 << 20,
        table_cache_len: 1 << 15,
        max_finds_per_byte: 0.02,
        filter_slack: 50 * MICROSECOND,
        chunk_len: 32 << 10,
        max_gathered_len: 16 << 10,
        min_rules: 4,
        min_rule_positions: 200,
        min_hashed_strings: 500,
        min_whole_values: 64,
        min_huge_positions: 1 << 20,
        max_dense_entries: 1 << 19,
        trail_len: 4096,
        min_backtracked_count: 16,
        max_backtracking_steps: 4096,
        max_unchecked_starts: 512,
        min_streamed_len: 256,
        long_line_len: 32 << 10,
        stretch_len: 256 << 10,
        min_shared_cost: 420 * MICROSECOND,
    };

    /// Lets a text of a few hundred bytes cross every threshold.
    #[cfg(test)]
    pub const SMALL: Self = Self {
        max_credit: 2 * MICROSECOND,
        short_line_len: 10,
        dfa_cache_bytes: 1 << 12,
        table_cache_len: 1 << 6,
        max_finds_per_byte: 0.45,
        filter_slack: MICROSECOND,
        chunk_len: 50,
        max_gathered_len: 40,
        min_rules: 2,
        min_rule_positions: 1,
        min_hashed_strings: 3,
        min_whole_values: 2,
        min_huge_positions: 40,
        max_dense_entries: 40,
        trail_len: 8,
        min_backtracked_count: 1,
        max_backtracking_steps: 40,
        max_unchecked_starts: 8,
        min_streamed_len: 1,
        long_line_len: 100,
        stretch_len: 30,
        min_shared_cost: 0,
    };
}
