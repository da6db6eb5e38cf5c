//! The shells' completions, made from the same definitions as `--help`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, ValueHint};
use clap_complete::{Generator, Shell};

use crate::input::file_types;

/// The usual ones among the many names that `--encoding` takes.
const ENCODINGS: &str = "auto utf-8 utf-16le utf-16be utf-32le utf-32be latin1 iso-8859-2 iso-8859-15 \
    windows-1250 windows-1251 windows-1252 cp437 cp850 cp866 koi8-r macintosh shift_jis euc-jp euc-kr \
    gbk gb18030 big5";

/// The name that the shell expects the script to have, and the script.
pub fn script(shell: Shell, mut program: Command) -> anyhow::Result<(String, Vec<u8>)> {
    let types = file_types(&[])?;
    // clap keeps only names that live for ever.
    let leaked = |name: &str| &*name.to_owned().leak();
    let type_names: Vec<&str> = types.definitions().iter().map(|it| leaked(it.name())).collect();
    let name = program.get_name().to_owned();
    program.set_bin_name(&name);
    program.build();
    let mut script = Vec::new();
    shell.try_generate(&with_values(program, &type_names), &mut script)?;
    Ok((shell.file_name(&name), script))
}

/// Lists the values of the options that take too many for `--help`, or take others besides.
fn with_values(command: Command, type_names: &[&'static str]) -> Command {
    let offer = |option: Arg| match option.get_long() {
        Some("type" | "type-not" | "type-clear") => {
            option.value_parser(PossibleValuesParser::new(type_names))
        }
        Some("encoding") => option.value_parser(PossibleValuesParser::new(ENCODINGS.split(' '))),
        // Without a hint, a shell offers file names for a number or a pattern.
        Some(_) if takes_free_text(&option) => option.value_hint(ValueHint::Other),
        _ => option,
    };
    command.mut_args(offer).mut_subcommands(|own| with_values(own, type_names))
}

fn takes_free_text(option: &Arg) -> bool {
    option.get_action().takes_values() && option.get_value_hint() == ValueHint::Unknown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_offered_encoding_is_known() {
        for name in ENCODINGS.split(' ') {
            assert!(crate::cli::options::encoding_named(Some(name)).is_ok(), "{name}");
        }
    }
}
