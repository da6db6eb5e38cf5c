//! The options that say which files are searched, and how they are read.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{ArgAction, ArgMatches, Args, ValueEnum, ValueHint};

use super::dialect::Dialect;
use super::faults::fault_of;
use super::ignore_options::IgnoreOptions;
use super::options::{encoding_named, parse_size};
use super::patterns::read_list;
use crate::api::driver::Binary;
use crate::input::{
    self, ArgumentOptions, Detection, Devices, Directories, FilterOptions, Filters, Inputs,
    NameRule, NulRule, Order, Preprocessor, Reading, SortKey, TypeRule, Unpack, WalkOptions,
};
use crate::sys::stdio;

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Files")]
pub struct FileOptions {
    /// Walk only the files that match this glob, or with a leading ! skip them; may be repeated
    #[arg(short = 'g', long, value_name = "GLOB")]
    glob: Vec<String>,
    /// Like -g, in any case
    #[arg(long, value_name = "GLOB")]
    iglob: Vec<String>,
    /// Walk only the files of this type, such as rust, c or py; may be repeated
    #[arg(short = 't', long = "type", value_name = "TYPE")]
    types: Vec<String>,
    /// Skip the files of this type in a walk; may be repeated
    #[arg(short = 'T', long, value_name = "TYPE")]
    type_not: Vec<String>,
    /// Walk hidden files and directories too
    #[arg(short = '.', long)]
    hidden: bool,
    /// Walk the files that .gitignore and .ignore exclude too
    #[arg(long = "no-ignore", id = "no_ignore")]
    _no_ignore: bool,
    /// Once is --no-ignore, twice adds --hidden, and three times --search-binary
    #[arg(short = 'u', long = "unrestricted", id = "unrestricted", action = ArgAction::Count)]
    _unrestricted: u8,
    /// Open the compressed files and archives in a walk too, as named ones always are
    #[arg(short = 'z', long)]
    search_zip: bool,
    /// Search binary files as text
    #[arg(short = 'a', long, overrides_with_all = ["skip_binary", "binary_files"])]
    text: bool,
    /// With no PATH, search the current directory and not standard input
    #[arg(short = 'r', long)]
    recursive: bool,
    /// Like -r, and follow symbolic links in directories
    #[arg(short = 'R', long, alias = "follow")]
    dereference_recursive: bool,
    /// Walk only this many levels below each PATH
    #[arg(long, alias = "maxdepth", value_name = "N")]
    max_depth: Option<usize>,
    /// Skip the files in a walk that are larger than this
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_filesize: Option<usize>,
    /// Search files in this order
    #[arg(long, value_name = "KEY", overrides_with = "sortr")]
    sort: Option<SortBy>,
    /// Search files in the reverse of this order
    #[arg(long, value_name = "KEY")]
    sortr: Option<SortBy>,
    /// Search the paths in this list too: one on each line, or each ended by a NUL
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files_from: Option<PathBuf>,
    /// Name each file, folder and member that is passed over, and why, on standard error
    #[arg(long)]
    show_skipped: bool,
    #[command(flatten)]
    filters: MoreFilters,
    #[command(flatten)]
    ignore: IgnoreOptions,
    /// The encoding of inputs that have no byte-order mark, such as latin1; none searches the bytes
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    encoding: Option<String>,
    /// Read CR as an ordinary character, and decomposed letters as they are spelled
    #[arg(short = 'U', long = "binary", help_heading = "Reading")]
    pub verbatim: bool,
    /// The name to show for standard input
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub label: Option<OsString>,
    #[command(flatten)]
    reading: ReadingOptions,
    #[arg(skip)]
    pub dialect: Dialect,
    /// Whether the files are only listed, so that standard input is never meant.
    #[arg(skip)]
    pub are_only_listed: bool,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "More filters")]
struct MoreFilters {
    /// Search only the files whose name matches
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Skip the files whose name matches
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// Take an --exclude from each line of this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    exclude_from: Vec<PathBuf>,
    /// Skip the directories whose name matches
    #[arg(long, value_name = "GLOB")]
    exclude_dir: Vec<String>,
    /// Read every -g as --iglob
    #[arg(long)]
    glob_case_insensitive: bool,
    /// Add to a type, as in web:*.vue or src:include:c,py; may be repeated
    #[arg(long, value_name = "TYPE:GLOB")]
    type_add: Vec<String>,
    /// Forget the globs of a type
    #[arg(long, value_name = "TYPE")]
    type_clear: Vec<String>,
    /// Keep each walk on the file system where it starts
    #[arg(long)]
    one_file_system: bool,
    /// What to do with a PATH that is a directory; read is an error [default: recurse]
    #[arg(short = 'd', long, value_name = "ACTION", value_parser = ["recurse", "skip", "read"])]
    directories: Option<String>,
    /// What to do with pipes, sockets and devices [default: read the named ones]
    #[arg(short = 'D', long, value_name = "ACTION", value_parser = ["read", "skip"])]
    devices: Option<String>,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Reading")]
struct ReadingOptions {
    /// Skip binary files, even named ones
    #[arg(short = 'I', long, overrides_with = "binary_files")]
    skip_binary: bool,
    /// Search the binary files in a walk too, and say which match
    #[arg(long)]
    search_binary: bool,
    /// text is -a, without-match is -I, and binary is neither
    #[arg(long, value_name = "TYPE", value_parser = ["binary", "text", "without-match"])]
    binary_files: Option<String>,
    /// Search compressed files and archives as the bytes that they are
    #[arg(long, conflicts_with = "search_zip")]
    raw: bool,
    /// Search what COMMAND prints when it is given each file's path
    #[arg(long, value_name = "COMMAND", value_hint = ValueHint::CommandName)]
    pre: Option<OsString>,
    /// Run --pre only on the files that match this glob; may be repeated
    #[arg(long, value_name = "GLOB")]
    pre_glob: Vec<String>,
    /// Refuse a line, record or tree label that is longer than this
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = parse_size)]
    max_line_size: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum SortBy {
    None,
    Path,
    Modified,
    Accessed,
    Created,
}

impl FileOptions {
    pub fn has_list(&self) -> bool {
        self.files_from.is_some()
    }

    /// `implies_zip` stands for `-z`.
    pub fn reading(&self, implies_zip: bool) -> anyhow::Result<Reading> {
        let encoding = self.encoding.as_deref();
        Ok(Reading {
            encoding: encoding_named(encoding.filter(|&name| name != "none"))?,
            detection: match encoding {
                Some("none") => Detection::None,
                _ => self.dialect.detection,
            },
            max_line: self.reading.max_line_size,
            unpack: match self {
                _ if self.reading.raw || self.dialect.unpacks_by_name => Unpack::None,
                _ if self.search_zip || implies_zip => Unpack::All,
                _ => Unpack::Named,
            },
            ..Reading::default()
        })
    }

    /// `ripgrep_maps` says whether ripgrep would map the files into memory.
    pub fn binary(&self, ripgrep_maps: bool) -> Binary {
        let ReadingOptions { skip_binary, search_binary, .. } = self.reading;
        let kind = self.reading.binary_files.as_deref();
        if self.text || kind == Some("text") {
            Binary::AsText
        } else if skip_binary || kind == Some("without-match") {
            Binary::Skipped
        } else if self.dialect.watches_for_nuls {
            let walked = if search_binary { NulRule::EndsLine } else { NulRule::EndsText };
            let rules = Binary::Watched { named: NulRule::EndsLine, walked };
            let is_decoded =
                self.encoding.as_deref().is_some_and(|it| it != "auto" && it != "none");
            if ripgrep_maps && !is_decoded { rules.for_whole_texts() } else { rules }
        } else if search_binary {
            Binary::Searched
        } else {
            Binary::Guarded
        }
    }

    pub fn inputs(
        &self,
        mut paths: Vec<PathBuf>,
        matches: &ArgMatches,
        unpack: Unpack,
        suffixes: &[&str],
    ) -> anyhow::Result<Inputs> {
        let mut starts_here = false;
        match &self.files_from {
            Some(list) => {
                paths.extend(input::read_paths(list).map_err(|error| fault_of(list, &error))?)
            }
            None if !paths.is_empty() => {}
            None if self.starts_here(matches) => starts_here = true,
            None => paths.push("-".into()),
        }
        let devices = match self.filters.devices.as_deref() {
            Some("read") => Devices::All,
            Some(_) => Devices::None,
            None => Devices::Named,
        };
        let options = WalkOptions {
            follow_links: self.dereference_recursive,
            hidden: self.hidden,
            ignore: self.ignore.sources(self.dialect.walking),
            unpacks: unpack == Unpack::All,
            filters: self.filters(matches, unpack, suffixes)?.into(),
            max_depth: self.max_depth,
            max_size: self.max_filesize.map(|size| size as u64),
            one_file_system: self.filters.one_file_system,
            devices,
            shows_skipped: self.show_skipped,
        };
        let program = self.reading.pre.clone().filter(|program| !program.is_empty());
        let preprocessor = program.map(|it| Preprocessor::new(it, &self.reading.pre_glob));
        let mut inputs = Inputs::new((!starts_here).then_some(paths), options);
        let recursion = ["recursive", "dereference_recursive"].map(|id| given_at(matches, id));
        let is_recursion_last = recursion.iter().any(|&at| at > given_at(matches, "directories"));
        inputs.options = ArgumentOptions {
            directories: match self.filters.directories.as_deref() {
                _ if is_recursion_last => Directories::Walked,
                Some("skip") => Directories::Skipped,
                Some("read") => Directories::Refused,
                _ => Directories::Walked,
            },
            order: self.order(),
            preprocessor: preprocessor.transpose()?.map(Into::into),
            decompresses_by_name: self.dialect.unpacks_by_name && self.search_zip,
        };
        Ok(inputs)
    }

    /// Whether, with no path, the current directory is searched and not standard input.
    fn starts_here(&self, matches: &ArgMatches) -> bool {
        if self.recursive
            || self.are_only_listed
            || self.filters.directories.as_deref() == Some("recurse")
        {
            return true;
        }
        if !self.dialect.probes_stdin {
            return self.dereference_recursive || std::io::stdin().is_terminal();
        }
        let mut pattern_lists = matches.get_raw("file").into_iter().flatten();
        !stdio::stdin_has_data() || pattern_lists.any(|path| path == "-")
    }

    fn order(&self) -> Option<Order> {
        let is_reversed = self.sortr.is_some();
        let key = match self.sort.or(self.sortr)? {
            SortBy::None => return None,
            // A walk is in this order anyway, and ripgrep leaves the arguments as they are given.
            SortBy::Path if !is_reversed && self.dialect.keeps_given_order => return None,
            SortBy::Path => SortKey::Path,
            SortBy::Modified => SortKey::Modified,
            SortBy::Accessed => SortKey::Accessed,
            SortBy::Created => SortKey::Created,
        };
        Some(Order { key, is_reversed })
    }

    pub fn type_rules(&self, matches: &ArgMatches) -> Vec<(TypeRule, String)> {
        let mut rules = in_given_order(
            matches,
            [
                ("types", TypeRule::Select, self.types.clone()),
                ("type_not", TypeRule::Skip, self.type_not.clone()),
                ("type_add", TypeRule::Add, self.filters.type_add.clone()),
                ("type_clear", TypeRule::Clear, self.filters.type_clear.clone()),
            ],
        );
        if !self.dialect.keeps_given_order {
            // A type that is skipped stays so, wherever it stands.
            rules.sort_by_key(|&(rule, _)| rule == TypeRule::Skip);
        }
        rules
    }

    fn filters(
        &self,
        matches: &ArgMatches,
        unpack: Unpack,
        suffixes: &[&str],
    ) -> anyhow::Result<Filters> {
        let more = &self.filters;
        let lists = more.exclude_from.iter().map(|path| read_list(path, false));
        let names = in_given_order(
            matches,
            [
                ("include", (NameRule::Include, false), more.include.clone()),
                ("exclude", (NameRule::Exclude, false), more.exclude.clone()),
                ("exclude_from", (NameRule::Exclude, true), lists.collect::<Result<_, _>>()?),
                ("exclude_dir", (NameRule::ExcludeDir, false), more.exclude_dir.clone()),
            ],
        );
        let mut name_rules = Vec::new();
        for ((rule, is_list), text) in &names {
            match is_list {
                true => name_rules.extend(text.lines().map(|glob| (*rule, glob))),
                false => name_rules.push((*rule, text.as_str())),
            }
        }
        let options = FilterOptions {
            name_rules,
            globs: &self.glob,
            globs_ignore_case: more.glob_case_insensitive,
            caseless_globs: &self.iglob,
            type_rules: &self.type_rules(matches),
            default_suffixes: suffixes,
            unpacks: unpack == Unpack::All,
        };
        Filters::new(&options).map_err(anyhow::Error::from_boxed)
    }
}

/// Where a switch or a value stands on the command line, if it does.
fn given_at(matches: &ArgMatches, id: &str) -> Option<usize> {
    matches.index_of(id).filter(|_| matches.value_source(id) == Some(ValueSource::CommandLine))
}

/// The values of several options in the order of the command line, each with its option's kind.
fn in_given_order<Kind: Copy>(
    matches: &ArgMatches,
    options: [(&str, Kind, Vec<String>); 4],
) -> Vec<(Kind, String)> {
    let mut all = Vec::new();
    for (id, kind, values) in options {
        let places = matches.indices_of(id).into_iter().flatten();
        all.extend(places.zip(values).map(|(place, value)| (place, kind, value)));
    }
    all.sort_by_key(|&(place, ..)| place);
    all.into_iter().map(|(_, kind, value)| (kind, value)).collect()
}
