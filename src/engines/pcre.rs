//! Search by PCRE2, for look-around and back-references.
//!
//! It backtracks, so its time has no useful bound, and it may give up on a line. To spare it most
//! lines, a string that every match holds is looked for first, if the pattern plainly has one.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, OnceLock};

use pcre2::bytes::{CaptureLocations, Regex, RegexBuilder};

use super::exact::{Engine, Exact};
use super::matcher::{
    Automaton, Extra, GiveUp, GroupFinder, Groups, Locate, Matcher, PatternHit, Picking, Scanner,
    Select, Span, SpanSink, pick_by_finds, push_to,
};
use super::{Determinised, Plan};
use crate::pattern::alphabet::decode;
use crate::pattern::{Bounds, Case, Error, Node, Options, Pattern, Syntax, perl_syntax};
use crate::sys::simd::Level;

/// A pattern that needs more than the small stack that PCRE2 starts with gets this much, as in ripgrep.
const STACK_SIZE: usize = 10 << 20;

pub struct Pcre {
    /// One for each pattern, so that each has its own numbers for its groups.
    regexes: Vec<BoundedRegex>,
    /// Matches every line that they do.
    filter: Exact,
    has_filter: bool,
    group_names: Vec<Option<String>>,
    /// Whether a text that is searched across lines is one subject, whatever NULs it has.
    crosses_nuls: bool,
    bytes_searched: AtomicU64,
}

impl Pcre {
    pub fn new(patterns: &[&str], options: Options, level: Level) -> Result<Self, Error> {
        let ignore_case = match options.case {
            Case::Smart => !patterns.iter().any(|pattern| perl_syntax::has_uppercase(pattern)),
            case => case == Case::Insensitive,
        };
        let regexes = patterns.iter().map(|pattern| compile(pattern, options, ignore_case));
        let regexes: Vec<BoundedRegex> = regexes.collect::<Result<_, _>>()?;
        let required: Option<Vec<String>> =
            patterns.iter().map(|it| perl_syntax::required_string(it)).collect();
        let has_filter = required.is_some();
        let required = required.unwrap_or_else(|| vec![String::new()]);
        let has_cr =
            patterns.iter().any(|pattern| pattern.contains('\r') || pattern.contains(r"\r"));
        let filter_options = Options {
            syntax: Syntax::Fixed,
            case: if ignore_case { Case::Insensitive } else { Case::Sensitive },
            bounds: Bounds::Anywhere,
            verbatim: options.verbatim || has_cr,
            ..options
        };
        let mut filter = Pattern::new(&required, filter_options)?;
        filter.has_non_ascii = !patterns.iter().all(|pattern| pattern.is_ascii());
        let names = regexes.iter().flat_map(|it| &it.regex.capture_names()[1..]).cloned();
        Ok(Self {
            group_names: [None].into_iter().chain(names).collect(),
            regexes,
            filter: Exact::new(filter, Engine::Auto, level)?,
            has_filter,
            crosses_nuls: options.crosses_nuls(),
            bytes_searched: AtomicU64::new(0),
        })
    }

    fn cursor(&self) -> Cursor<'_> {
        Cursor {
            regexes: &self.regexes,
            locations: self.regexes.iter().map(|it| it.regex.capture_locations()).collect(),
            ahead: Vec::new(),
            from: 0,
            last_end: None,
        }
    }

    /// The line of `text` that has this offset, as the search had it.
    fn line_around(&self, text: &[u8], at: usize) -> Range<usize> {
        if self.crosses_nuls {
            return 0..text.len();
        }
        let ending = self.pattern().alphabet.line_end().byte;
        let start = memchr::memrchr(ending, &text[..at]).map_or(0, |before| before + 1);
        start..memchr::memchr(ending, &text[at..]).map_or(text.len(), |len| at + len)
    }
}

/// One pattern, with the assertions of `-w` or `-x` around it.
struct BoundedRegex {
    regex: Regex,
    /// How to compile it with a large stack, and the result.
    deep: (RegexBuilder, OnceLock<Option<Regex>>),
    /// The assertion at the end by itself, if `(*ACCEPT)` could end a match before it is reached.
    end: Option<Regex>,
}

fn compile(pattern: &str, options: Options, ignore_case: bool) -> Result<BoundedRegex, Error> {
    let has_inner_lines = options.multiline || options.rules.heeds_line_feeds;
    let mut builder = RegexBuilder::new();
    builder.ucp(!options.ascii).caseless(ignore_case).crlf(options.sees_crs_of_endings());
    builder.multi_line(has_inner_lines);
    builder.dotall(
        options.dot_matches_line_end || (options.null_data && !options.rules.heeds_line_feeds),
    );
    builder.jit_if_available(true);
    let build = |text: &str| {
        builder.build(text).map_err(|error| {
            let message = error.to_string();
            let cause = message.splitn(3, ": ").last().unwrap_or_default();
            Error::syntax(pattern, error.offset().unwrap_or(0).min(pattern.len()), cause)
        })
    };
    // It is compiled as written first, so that a fault has its true column.
    let plain = build(pattern)?;
    let deep = (builder.clone().max_jit_stack_size(Some(STACK_SIZE)).clone(), OnceLock::new());
    let bounds = match options.bounds {
        Bounds::Anywhere => return Ok(BoundedRegex { regex: plain, deep, end: None }),
        Bounds::Word => [r"(?<!\w)", r"(?!\w)"],
        Bounds::Line if has_inner_lines => ["^", "$"],
        Bounds::Line => ["^", r"\z"],
    };
    // A call of the whole pattern must not meet the bounds again.
    let [start, end] = bounds.map(|bound| match perl_syntax::may_recurse(pattern) {
        true => format!("(?(R0)|{bound})"),
        false => bound.to_owned(),
    });
    let (settings, body) = perl_syntax::split_settings(pattern);
    // The pattern may stop within `\Q`. If it stops within a comment, only a line end closes that.
    let closed_by = |ending| build(&format!(r"{settings}{start}(?:{body}\E{ending}){end}"));
    let may_accept = body.contains("(*ACCEPT");
    Ok(BoundedRegex {
        regex: closed_by("").or_else(|_| closed_by("\r\n")).or_else(|_| closed_by("\0"))?,
        deep,
        end: may_accept.then(|| build(&format!(r"\G{end}"))).transpose()?,
    })
}

impl BoundedRegex {
    /// A match that runs out of stack is tried again with a large one, which `locations` then keep.
    fn first_match<'l>(
        &self,
        locations: &mut CaptureLocations,
        line: &'l [u8],
        from: usize,
    ) -> Result<Option<pcre2::bytes::Match<'l>>, pcre2::Error> {
        const OUT_OF_STACK: i32 = -46;
        let error = match self.regex.captures_read_at(locations, line, from) {
            Err(error) if error.code() == OUT_OF_STACK => error,
            result => return result,
        };
        // The crate panics if it gets no stack, so the room is asked for first, by one thread at a time.
        static TURN: Mutex<()> = Mutex::new(());
        let turn = crate::sys::threads::lock(&TURN);
        let deep = self.deep.1.get_or_init(|| self.deep.0.build(self.regex.as_str()).ok()).as_ref();
        let Some(deep) = deep.filter(|_| memmap2::MmapMut::map_anon(2 * STACK_SIZE).is_ok()) else {
            return Err(error);
        };
        *locations = deep.capture_locations();
        drop(turn);
        self.regex.captures_read_at(locations, line, from)
    }

    /// The first match from offset `from` on.
    fn find(
        &self,
        locations: &mut CaptureLocations,
        line: &[u8],
        mut from: usize,
    ) -> Result<Option<Range<usize>>, pcre2::Error> {
        while from <= line.len()
            && let Some(found) = self.first_match(locations, line, from)?
        {
            // With `\K` in a look-around it could end before it starts.
            let end = found.end().max(from);
            let start = found.start().clamp(from, end);
            if self.end.as_ref().map_or(Ok(true), |bound| bound.is_match_at(line, end))? {
                return Ok(Some(start..end));
            }
            from = resume_after(&(start..start), line);
        }
        Ok(None)
    }
}

/// Goes through the matches of all the patterns in one line, from left to right.
struct Cursor<'a> {
    regexes: &'a [BoundedRegex],
    /// Each pattern's next match and its groups are kept until the search has passed its start.
    ahead: Vec<Option<Range<usize>>>,
    locations: Vec<CaptureLocations>,
    from: usize,
    last_end: Option<usize>,
}

impl Cursor<'_> {
    fn restart(&mut self) {
        self.ahead.clear();
        self.ahead.resize(self.regexes.len(), Some(0..0));
        (self.from, self.last_end) = (0, None);
    }

    fn next(&mut self, line: &[u8]) -> Result<Option<Span>, pcre2::Error> {
        while self.from <= line.len() {
            let from = self.from;
            for (pattern, ahead) in self.ahead.iter_mut().enumerate() {
                if ahead.as_ref().is_some_and(|it| it.start < from || from == 0) {
                    *ahead =
                        self.regexes[pattern].find(&mut self.locations[pattern], line, from)?;
                }
            }
            let found =
                self.ahead.iter().enumerate().filter_map(|(index, it)| Some((index, it.clone()?)));
            let Some((pattern, bytes)) = found.min_by_key(|(_, bytes)| bytes.start) else { break };
            self.from = resume_after(&bytes, line);
            if self.last_end.replace(bytes.end) != Some(bytes.end) {
                return Ok(Some(Span { bytes, pattern, cost: None }));
            }
        }
        Ok(None)
    }

    fn is_match(&mut self, line: &[u8]) -> Result<bool, pcre2::Error> {
        for (regex, locations) in self.regexes.iter().zip(&mut self.locations) {
            if regex.find(locations, line, 0)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Goes on to `span` of `text`, in the `line` of it that is being read. Returns whether it is there.
    fn reaches(&mut self, text: &[u8], line: &Range<usize>, span: &Span) -> bool {
        let wanted = span.bytes.start - line.start..span.bytes.end - line.start;
        while self.from <= wanted.start
            && let Ok(Some(found)) = self.next(&text[line.clone()])
        {
            if found.bytes == wanted && found.pattern == span.pattern {
                return true;
            }
        }
        false
    }
}

/// Where to look for the match after `found`.
fn resume_after(found: &Range<usize>, line: &[u8]) -> usize {
    match found.is_empty() {
        true if found.end < line.len() => found.end + decode(line, found.end).1,
        is_empty => found.end + usize::from(is_empty),
    }
}

impl Matcher for Pcre {
    fn pattern(&self) -> &Pattern {
        self.filter.pattern()
    }

    fn forward_patterns(&self) -> usize {
        self.regexes.len()
    }

    fn required_tree(&self) -> Node {
        self.filter.required_tree()
    }

    fn plan(&self) -> Plan {
        let filter = if self.has_filter { "a string that each pattern needs" } else { "none" };
        Plan::new("pcre2", "the patterns are in its syntax").with("filter", filter)
    }

    fn bytes_by_engine(&self) -> Vec<(&'static str, u64)> {
        let mut counts = self.filter.bytes_by_engine();
        counts.push(("pcre2", self.bytes_searched.load(Relaxed)));
        counts
    }

    fn automaton(&self) -> Option<Automaton<'_>> {
        None
    }

    fn determinised(&self) -> Option<Box<dyn Determinised + '_>> {
        None
    }

    fn scanner(&self) -> Box<dyn Scanner + '_> {
        Box::new(PcreScanner {
            pcre: self,
            filter: self.filter.scanner(),
            cursor: self.cursor(),
            candidates: Vec::new(),
            given_up: Vec::new(),
        })
    }
}

struct PcreScanner<'a> {
    pcre: &'a Pcre,
    filter: Box<dyn Scanner + 'a>,
    cursor: Cursor<'a>,
    candidates: Vec<usize>,
    given_up: Vec<usize>,
}

impl Scanner for PcreScanner<'_> {
    fn extra(&mut self) -> Extra<'_> {
        Extra::Backtracking(self)
    }
}

impl Select for PcreScanner<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>) {
        let line_end = self.pcre.pattern().alphabet.line_end();
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.clear();
        self.filter.select(block, &mut candidates);
        let mut bytes_searched = 0;
        for line in candidates.iter().map(|&end| line_end.line_before(block, end)) {
            bytes_searched += line.len() as u64;
            match self.cursor.is_match(line_end.content(&block[line.clone()])) {
                Ok(is_match) => hits.extend(is_match.then_some(line.end)),
                Err(_) => self.given_up.push(line.start),
            }
        }
        self.pcre.bytes_searched.fetch_add(bytes_searched, Relaxed);
        self.candidates = candidates;
    }
}

impl Locate for PcreScanner<'_> {
    fn spans(&mut self, line: &[u8], offset: Option<usize>, sink: SpanSink) {
        self.cursor.restart();
        while let Some(found) = self.cursor.next(line).transpose() {
            let Ok(span) = found else { return self.given_up.push(offset.unwrap_or(0)) };
            if sink(span).is_break() {
                break;
            }
        }
    }

    fn pick(
        &mut self,
        line: &[u8],
        offset: Option<usize>,
        picking: Picking,
        spans: &mut Vec<Span>,
    ) {
        if picking == Picking::default() {
            return self.spans(line, offset, &mut push_to(spans));
        }
        let Cursor { regexes, locations, .. } = &mut self.cursor;
        let mut find = |pattern: usize, from| {
            let found = regexes[pattern].find(&mut locations[pattern], line, from);
            found.inspect_err(|_| self.given_up.push(offset.unwrap_or(0))).ok()?
        };
        pick_by_finds(line, 0..regexes.len(), picking, &mut find, spans);
    }

    fn patterns(&mut self, line: &[u8], offset: Option<usize>, hits: &mut Vec<PatternHit>) {
        let Cursor { regexes, locations, .. } = &mut self.cursor;
        for (pattern, (regex, locations)) in regexes.iter().zip(locations).enumerate() {
            match regex.find(locations, line, 0) {
                Ok(found) => hits.extend(found.map(|_| PatternHit { pattern, cost: None })),
                Err(_) => self.given_up.push(offset.unwrap_or(0)),
            }
        }
    }

    /// A backtracking search knows only the ends of the matches that it chooses.
    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(usize, u32)) {
        self.spans(line, None, &mut |span| {
            sink(span.bytes.end, 0);
            ControlFlow::Continue(())
        });
    }
}

impl GiveUp for PcreScanner<'_> {
    fn take_given_up(&mut self) -> Vec<usize> {
        std::mem::take(&mut self.given_up)
    }
}

impl Groups for Pcre {
    fn names(&self) -> &[Option<String>] {
        &self.group_names
    }

    /// With `\K` or `\G` a span does not tell where its match began, so the line's search is repeated.
    fn finder(&self) -> GroupFinder<'_> {
        let mut cursor = self.cursor();
        // The text that the cursor is in, by its addresses, and the line of it.
        let mut place = None;
        let mut line = 0..0;
        Box::new(move |text, span, groups| {
            let is_in_line = place.replace(text.as_ptr_range()) == Some(text.as_ptr_range())
                && (line.start <= span.bytes.start && span.bytes.end <= line.end);
            let is_found = (is_in_line && cursor.reaches(text, &line, span))
                // A record is searched whole, even if it has what ends a line elsewhere.
                || [self.line_around(text, span.bytes.start), 0..text.len()].into_iter().any(|it| {
                    line = it;
                    cursor.restart();
                    cursor.reaches(text, &line, span)
                });
            if is_found {
                let before = self.regexes[..span.pattern].iter();
                groups
                    .resize(1 + before.map(|it| it.regex.captures_len() - 1).sum::<usize>(), None);
                let locations = &cursor.locations[span.pattern];
                let in_text =
                    |(start, end): (usize, usize)| line.start + start..line.start + end.max(start);
                groups.extend((1..locations.len()).map(|group| locations.get(group).map(in_text)));
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::sys::simd;
    use crate::testing::rounds;

    /// Parts of patterns with blanks between them. Many make sense only beside others.
    const SYNTAX: &str = r"| . ^ $ * + ? *? +? ++ ?+ {0} {2} {0,1} {,1} {1,} { } {a} ( ) [ ] [^ - : #
        (a) (b|) (?:ab) (?=a) (?!b) (?<=a) (?<!b) (?>a) (?|(a)|(b)) (?<n>a) (?'m'b) (?P<o>a) (?*a) (?<*a)
        (?: (?= (?<n> (?i) (?-i) (?x) (?xx) (?^) (?s) (?U) (?J) (?i:a) (?#) (?#() (?#|) (?C1) (?C'|')
        (?R)? (?1) (?-1) (?&n) (?P>o) (?P=o) (?(1)a|b) (?(?=a)a|b) (?(DEFINE)(a)) (?(R)a) (?[[a]])
        (*ACCEPT) (*COMMIT) (*PRUNE) (*SKIP) (*THEN) (*F) (*:a) (*MARK:() (*pla:a) (*atomic:a) (*sr:a)
        [ab] [^a] []a] [^]a] [a\]] [|] [(] [[] [[:alpha:]] [[:^digit:]a] [[:<:]] [[:>:]] [[:a] [\Q]\E]
        [\E]a] [\c]] [a[.] \Q \E \Qa|\E \Q\E \ca \c| \c( \x61 \x{62} \x \141 \0 \o{141} \N \N{2} \N{U+61}
        \1 \2 \11 \g1 \g-1 \g{1} \g{-1} \g<1> \g'1' \g<0>? \k<n> \k'm' \k{n} \pL \PL \p{Ll} \p{^Lu} \p{L&}
        \d \D \w \W \s \S \h \H \v \V \R \X \b \B \A \Z \z \G \K \a \e \f \n \r \t \. \| \( \[ \{ \\ \é";
    const SETTINGS: [&str; 7] =
        ["(*UTF)", "(*UCP)", "(*CR)", "(*NUL)", "(*NOTEMPTY)", "(*LIMIT_MATCH=9999)", "(?x)"];
    const LETTERS: [&str; 16] =
        ["a", "a", "a", "b", "b", "b", "A", "k", "K", "é", " ", "1", "]", "|", "{", "<"];

    fn selects(pcre: &Pcre, text: &str) -> Vec<usize> {
        let mut hits = Vec::new();
        pcre.scanner().select(text.as_bytes(), &mut hits);
        hits
    }

    #[test]
    fn the_filter_drops_no_line_that_pcre2_matches() {
        let syntax: Vec<&str> = SYNTAX.split_whitespace().collect();
        let mut filtered_hits = 0;
        'patterns: for seed in rounds(6000) {
            let mut random = Rng::with_seed(seed);
            let mut pattern = SETTINGS.get(random.usize(..60)).map_or("", |it| it).to_owned();
            for _ in 0..random.usize(2..7) {
                let parts: &[&str] = if random.bool() { &syntax } else { &LETTERS };
                pattern += parts[random.usize(..parts.len())];
            }
            let case = if random.u8(..4) == 0 { Case::Insensitive } else { Case::Sensitive };
            let options = Options { case, ascii: random.u8(..8) == 0, ..Options::default() };
            let mut builder = RegexBuilder::new();
            builder.ucp(!options.ascii).caseless(case == Case::Insensitive).jit_if_available(true);
            let Ok(oracle) = builder.build(&pattern) else { continue };
            for bounds in [Bounds::Word, Bounds::Line] {
                let bounded = compile(&pattern, Options { bounds, ..options }, false).unwrap();
                assert_eq!(bounded.regex.captures_len(), oracle.captures_len(), "{pattern}");
            }
            if perl_syntax::required_string(&pattern).is_none() {
                continue;
            }
            let mut text = String::new();
            let mut expected = Vec::new();
            for _ in 0..100 {
                // What is left of the pattern's own characters is likely to match.
                let kept = random.u8(2..9);
                let mut line: String = pattern.chars().filter(|_| random.u8(..8) < kept).collect();
                if random.bool() {
                    line = (0..5).map(|_| LETTERS[random.usize(..LETTERS.len())]).collect();
                }
                text += &format!("{line}\n");
                let Ok(is_match) = oracle.is_match(line.as_bytes()) else { continue 'patterns };
                expected.extend(is_match.then_some(text.len()));
            }
            let pcre = Pcre::new(&[&pattern], options, simd::level()).unwrap();
            assert_eq!(selects(&pcre, &text), expected, "{pattern} in {text}");
            filtered_hits += expected.len() as u64;
        }
        assert!(filtered_hits > rounds(6000).end, "{filtered_hits}");
    }

    #[test]
    fn bounds_leave_the_meaning_of_a_pattern_alone() {
        for (pattern, matched, unmatched) in [
            ("(*UTF)(*LIMIT_MATCH=99)ab", "ab", "abc"),
            ("(*COMMIT)ab|c", "ab", "cd"),
            (r"a\Q+)", "a+)", "a+)b"),
            ("(?x) a b # (c", "ab", "abc"),
            ("(*CR)(?x)ab#", "ab", "abc"),
            ("(*NUL)(?x)ab#", "ab", "abc"),
            ("a(?R)?b", "aabb", "aab"),
            (r"a\g<0>?b", "aabb", "abb"),
            ("ab(*ACCEPT)c", "ab", "abc"),
            ("(?=a(*ACCEPT)c)ab", "ab", "abc"),
        ] {
            for bounds in [Bounds::Word, Bounds::Line] {
                let options = Options { bounds, ..Options::default() };
                let pcre = Pcre::new(&[pattern], options, simd::level()).unwrap();
                let hits = selects(&pcre, &format!("{matched}\n{unmatched}\n"));
                assert_eq!(hits, [matched.len() + 1], "{pattern} with {bounds:?}");
            }
        }
    }
}
