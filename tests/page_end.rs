//! No kernel reads past the end of its text, at any length.
#![cfg(unix)]

mod guarded;

use guarded::Guarded;
use pmgrep::{ApproxRegex, Case, DistanceBuilder, Regex, Subsequence, Tree};

#[test]
fn searches_stay_within_their_text() {
    let (word, class) = (Regex::new("needle").unwrap(), Regex::new(r"\b\w{6}$").unwrap());
    let typo = ApproxRegex::new("neddle", 1).unwrap();
    let letters = Subsequence::new("ndle", Case::Smart).unwrap();
    let mut distance = DistanceBuilder::new().build().unwrap();
    for filler in ["- ", "ж "] {
        for count in (0..80).chain(2030..2060) {
            let text = Guarded::new((filler.repeat(count) + "needle").as_bytes());
            for mut searcher in
                [word.searcher(), class.searcher(), typo.searcher(), letters.searcher()]
            {
                assert_eq!(searcher.matches(&text)[0].range(), text.len() - 6..text.len());
            }
            assert_eq!(distance.between(&*text, "needle"), 2 * count as u64);
        }
    }
}

#[test]
fn tree_readers_stay_within_their_text() {
    let (name, blanks) = ("n".repeat(40), " ".repeat(40));
    for document in [
        format!("<{name}>{blanks}<b {name}='{name}'/>{name}</{name}>"),
        format!("{{{blanks}\"{name}\": [1.5,{blanks}\"{name}\"]}}"),
        format!("{{{name}{{{name}}}}}"),
    ] {
        for len in 0..=document.len() {
            let parsed = Tree::parse(&*Guarded::new(&document.as_bytes()[..len]));
            assert_eq!(parsed.is_ok(), len == document.len(), "{}", &document[..len]);
        }
    }
}
