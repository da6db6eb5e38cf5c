//! The readers of YAML and HTML, and the changes between two documents.

use pmgrep::internals::Context;
use pmgrep::internals::documents::{Format, FormatHint, in_memory, read_outline};
use pmgrep::internals::tree::changes::{Change, Changes, Rules};
use pmgrep::internals::tree::{Events, Fault, Node, Visitor, Window};

/// Checks that nodes nest, and that each has a source within the text.
#[derive(Default)]
struct Checker {
    starts: Vec<u64>,
}

impl Visitor for Checker {
    fn open(&mut self, node: Node, window: &Window) {
        assert!(window.position(node.start).column > 0);
        self.starts.push(node.start);
    }

    fn close(&mut self, end: u64, window: &Window) {
        window.text(self.starts.pop().unwrap()..end);
    }

    fn fault(&mut self, _: Option<Fault>, _: &Window) {
        self.starts.clear();
    }

    fn is_done(&self) -> bool {
        false
    }
}

pub fn fuzz(choice: u8, text: &[u8]) {
    let format = if choice & 1 == 0 { Format::Yaml } else { Format::Html };
    let hint = if choice & 2 == 0 { FormatHint::Given(format) } else { FormatHint::Named(format) };
    let mut checker = Checker::default();
    in_memory(text, hint, |document| document.visit(&mut checker));
    assert!(checker.starts.is_empty());

    let rules = Rules::default();
    let outline = |text| read_outline(text, hint, &rules);
    let (Ok(whole), Ok(half)) = (outline(text), outline(&text[..text.len() / 2])) else { return };
    let changes = |other| Changes::new([&whole, other], Context::UNLIMITED).unwrap();
    assert!(changes(&whole).next_change().unwrap().is_none());
    let mut changes = changes(&half);
    while let Some(change) = changes.next_change().unwrap() {
        let (Change::Went(subtree) | Change::Came(subtree) | Change::Changed(subtree, _)) = change;
        assert!(!String::from_utf8_lossy(&subtree.value()).contains(char::is_control));
    }
}
