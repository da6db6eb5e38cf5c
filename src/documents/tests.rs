//! What the readers make of good and bad texts, wherever the window's edges fall.

use fastrand::Rng;

use super::xml::markup;
use super::*;
use crate::engines::tree::show::{Notation, Writer};
use crate::engines::tree::testing::{Shape, in_pieces, random_text};
use crate::engines::tree::{Events, Fault, Labels, Node, Normalization, Position, Visitor, Window};

/// The trees in brackets with `!line:column` for each fault, and all else that was said.
#[derive(Default)]
struct Log {
    writer: Writer,
    trees: Vec<u8>,
    rest: Vec<String>,
}

impl Visitor for Log {
    fn open(&mut self, node: Node, window: &Window) {
        self.writer.open(node.label, &mut self.trees);
        let Node { kind, start, ordinal, .. } = node;
        self.rest.push(format!("{kind:?} {start} {ordinal} {:?}", window.position(start)));
    }

    fn close(&mut self, end: u64, _: &Window) {
        self.writer.close(&mut self.trees);
        self.rest.push(end.to_string());
    }

    fn fault(&mut self, fault: Option<Fault>, _: &Window) {
        self.writer.abandon(&mut Vec::new());
        let Some(fault) = fault else { return self.trees.extend(b"!\n") };
        self.trees.extend(format!("!{}:{}\n", fault.position.line, fault.position.column).bytes());
        self.rest.push(fault.cause);
    }

    fn is_done(&self) -> bool {
        false
    }
}

/// Reads the text whole and in pieces, which must agree.
fn read(text: &[u8], random: &mut Rng) -> String {
    read_as(text, FormatHint::None, random)
}

fn read_as(text: &[u8], format: FormatHint, random: &mut Rng) -> String {
    let [mut whole, mut pieces] =
        [(); 2].map(|()| Log { writer: Writer::new(Notation::Brackets), ..Log::default() });
    in_memory(text, format, |document| document.visit(&mut whole));
    in_pieces(text, format, random, |document| document.visit(&mut pieces));
    assert_eq!(
        (&whole.trees, &whole.rest),
        (&pieces.trees, &pieces.rest),
        "{}",
        text.escape_ascii()
    );
    String::from_utf8_lossy(&whole.trees).trim_end().replace("\\{\\}", "O").replace('\n', " ")
}

const XML: &[(&str, &str)] = &[
    ("<?xml version='1.0'?>\n<!-- c --><a/>\n<?p?>\n", "{a}"),
    ("<p:a xmlns='u' xmlns:p='v' z = \"1\" p:b='' b='>'></p:a >", "{a{@b{>}}{@b{}}{@z{1}}}"),
    ("<a> x \r\n y<!-- c -->z <?p?> <![CDATA[ <w> ]]>v<b/> <c>  </c></a>", "{a{x yz <w> v}{b}{c}}"),
    ("<a b='&lt;&#x41;\r\n\t&#9;'>&amp;&#32; &#233;&quot;</a>", "{a{@b{<A  \t}}{& é\"}}"),
    (
        "<!DOCTYPE a [<!-- ]> ' --><!ENTITY e 'x<b c=\"&f;\"/>&f;'><!ENTITY f '&#38;#60;>'>\
         <!ENTITY f 'no'><!ATTLIST a b CDATA '>'>]><a>1&e;2</a>",
        "{a{@b{>}}{1x}{b{@c{<>}}}{<>2}}",
    ),
    (
        "<!DOCTYPE a [<!ENTITY e 'x&#13;&#10;\r\n'><!ATTLIST b p:w CDATA '&e;' t (u|v) #FIXED ' u '\
         xmlns CDATA 'n' i ID #IMPLIED n NOTATION (g) 'g'><!ATTLIST b i CDATA 'no'>]>\
         <a><b/><b n='h' i=' 1  2 ' z=' '/></a>",
        "{a{b{@n{g}}{@t{u}}{@w{x   }}}{b{@i{1 2}}{@n{h}}{@t{u}}{@w{x   }}{@z{ }}}}",
    ),
    ("<!DOCTYPE a [<!ENTITY % p '<!ENTITY e \"x\">'> %p;]><a>&e;</a>", "{a{x}}"),
    ("<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'>]><a>&e;</a>", "{a{&e;}}"),
    ("<!DOCTYPE a SYSTEM 'a[.dtd'><a b='&nbsp;'>&nbsp;</a>", "{a{@b{&nbsp;}}{&nbsp;}}"),
    ("<a>&nbsp;</a>", "{a!1:4"),
    (
        "<!DOCTYPE html SYSTEM 'x' [<!ENTITY copy 'c'>]><a b='&eacute;'>&copy;&fjlig;&LT;&no;&notit;&semi;</a>",
        "{a{@b{é}}{cfj<&no;&notit;;}}",
    ),
    ("<a xmlns='http://www.w3.org/1999/xhtml'>&eacute;</a>", "{a{é}}"),
    (
        "<a xmlns:p='2' xmlns:q='1'><b xmlns:p='0' q:i='q' p:i='p'/><b p:i='p' q:i='q' i=''/></a>",
        "{a{b{@i{p}}{@i{q}}}{b{@i{}}{@i{q}}{@i{p}}}}",
    ),
    ("<a>R & D</a>", "{a!1:6"),
    ("<a>&#0;</a>", "{a!1:4"),
    ("<a>1 < 2</a>", "{a{1}!1:6"),
    ("<a>\n<b>\n</a>", "{a{b!3:1"),
    ("\r<a>\r\n\r<b>\n\r\n </a>", "{a{b!6:2"),
    ("<a><b>x", "{a{b!1:8"),
    ("<a><!-- x", "{a!1:4"),
    ("<a/><b/>", "{a} !1:5"),
    ("<a/>x", "{a} !1:5"),
    ("</a>", "!1:1"),
    ("<!-- c -->", "!1:11"),
    ("<a b='1' c='' b='2'/>", "!1:15"),
    ("<a b=1/>", "!1:6"),
    ("<a b='1'c='2'/>", "!1:9"),
    ("<a b='<'/>", "!1:7"),
    ("<a b='&'/>", "!1:7"),
    ("<!DOCTYPE a [<!ENTITY e '&f;'><!ENTITY f '&e;'>]><a>&e;</a>", "{a!1:53"),
    ("<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</b></a>", "{a{b!1:36"),
    ("<!DOCTYPE a [<!ENTITY % p '&#37;p;&#37;p;'>%p;]><a/>", "!1:1"),
];

const JSON: &[(&str, &str)] = &[
    ("", ""),
    (r#" {"a": [1, -2.5e3, true, null], "": {}} "#, "{O{a{[]{1}{-2.5e3}{true}{null}}}{{O}}}"),
    (r#"["\u00e9\ud83d\ude00\/\"", "\ud83d\\ud83d"]"#, r#"{[]{é😀/"}{�\\ud83d}}"#),
    ("1 \"a\"\r\n\r\n[][]\n{}\n[\n{}\n]", "{1} {a} {[]} {[]} {O} {[]{O}}"),
    ("{\"a\":\n{}}", "{O{a{O}}}"),
    ("1\n{\"a\":\n{}}\n[1,\n[]\n]", "{1} {O{a{O}}} {[]{1}{[]}}"),
    ("[1]\n[2,,]\n[3]", "{[]{1}} {[]{2}!2:4 {[]{3}}"),
    ("[1]\n[2\n[3]\n{\"a\":\n{}\n{\n[4]", "{[]{1}} {[]{2}!2:3 {[]{3}} {O{a!4:6 {O} {O!6:2 {[]{4}}"),
    ("{\"a\":1\n{}\n", "{O{a{1}}!1:7 {O}"),
    ("[\"a\n\n[2]", "{[]!1:4 {[]{2}}"),
    ("cut\"}\n[2]\nx\n3", "!1:1 {[]{2}} ! {3}"),
    ("cut\"}\n[2]\n[]\nx\n3", "!1:1 {[]{2}} {[]} !4:1 {3}"),
    ("[1] a\n[2] b\n\n[3] c", "{[]{1}} !1:5 {[]{2}} ! {[]{3}} !"),
    ("some\nwords\n[1]", "!1:1 {[]{1}}"),
    ("[\n{bad},\n{},\n{}\n]", "{[]{O!2:2"),
    ("{\n \"a\": 1\n \"b\": 2\n}", "{O{a{1}}!3:2"),
    ("// a\n/**/{ // b\n\"a\" /* : */ : /*\n*/ 1/* c */, }// d", "{O{a{1}}}"),
    (
        "{/* a */\"a\": [NaN, Infinity, -Infinity, [],],}",
        "{O{a{[]{NaN}{Infinity}{-Infinity}{[]}}}}",
    ),
    ("[,]", "{[]!1:2"),
    ("{\"a\":}", "{O{a!1:6"),
    ("[1 /* a", "{[]{1}!1:4"),
    ("[1 / 2]", "{[]{1}!1:4"),
    ("[01]", "{[]!1:2"),
    ("[1.]", "{[]!1:2"),
    ("[truex]", "{[]!1:2"),
    (r#"["\x"]"#, "{[]!1:4"),
    ("[1}", "{[]{1}!1:3"),
    ("[1, \n", "{[]{1}!1:4"),
];

const BRACKETS: &[(&str, &str)] = &[
    ("{a{b c}{}}\r\n\n {d {e} }", "{a{b c}{}} {d {e}}"),
    (r"{\{\\{\x\}}}", r"{\{\\{\\x\}}}"),
    ("{a{b}\n{c}x\n{d{e}f}\n{g", "{a{b}!1:6 {c} ! {d{e}! !"),
    ("{a}\n{a{b}\n{c}x\n{d{e}f}\n{g", "{a} {a{b}!2:6 {c} !3:4 {d{e}!4:6 !5:3"),
    ("{a\\nb{C:\\d\\n}{c\\\nd}}\n\\{}", r"{a\nb{C:\\d\\n}{c\nd}} \{}"),
    ("{//a{b}}\n{/*}", r"{//a{b}} \{/*}"),
];

const YAML: &[(&str, &str)] = &[
    ("# nothing\n", ""),
    ("a: 1\nb:\n- x\n- {c: [d]}\n-\ne:", "{O{a{1}}{b{[]{x}{O{c{[]{d}}}}{null}}}{e{null}}}"),
    ("%YAML 1.2\n---\na\n...\n# c\n--- b\n---\n---\r\n- é\r\n", "{a} {b} {null} {[]{é}}"),
    (
        "[~, Null, TRUE, no, 0x1F, 0o17, +1, 007, .5, 1., -1.50e+3, .inf, -.INF, .NaN, 1_0, 1e, .]",
        "{[]{null}{null}{true}{no}{31}{15}{1}{7}{0.5}{1.0}{-1.50e+3}{Infinity}{-Infinity}{NaN}{1_0}{1e}{.}}",
    ),
    ("- !!str ~\n- '~'\n- !!null ''\n- ! ~\n- !Ref x", "{[]{~}{~}{null}{~}{x}}"),
    ("a: |\n  x\n  y\nb: >-\n  x\n  y\nc: \"\\u00e9\"", r"{O{a{x\ny\n}}{b{x y}}{c{é}}}"),
    ("- &a {x: 1, y: 2}\n- &k z\n- {*k : *a}", "{[]{O{x{1}}{y{2}}}{z}{O{z{O{x{1}}{y{2}}}}}}"),
    (
        "- &a {x: 1, y: 2}\n- &b {<<: *a, y: 3}\n- {<<: [*b, {x: 4, z: 5}], '<<': 6}\n- {<<: 7}",
        "{[]{O{x{1}}{y{2}}}{O{x{1}}{y{3}}}{O{x{1}}{y{3}}{z{5}}{<<{6}}}{O{<<{7}}}}",
    ),
    ("- &a {x: 1, y: 2}\n- {<<: *a, z: 3, <<: {x: 4}}", "{[]{O{x{1}}{y{2}}}{O{y{2}}{z{3}}{x{4}}}}"),
    (
        r#"["\ud83d\uDE80 \ud83d", '\ud83d\ude80', "\\ud83d", !a 0x1, ! 0x1, !!int 0x1]"#,
        r"{[]{🚀 �}{\\ud83d\\ude80}{\\ud83d}{0x1}{0x1}{1}}",
    ),
    (
        "é: [!a, '!b', c!, \"\\ud83d\\ude80\"\n]\nk: &k x\n*k: |\n y",
        r"{O{é{[]{}{!b}{c!}{🚀}}}{k{x}}{x{y\n}}}",
    ),
    ("a: [\n]\nb: \"\\", "!3:4"),
    ("a: [\n]\nb: c: d", "!3:5"),
    ("%YAML 1.1\n%TAG !e! tag:yaml.org,2002:\n--- a\n...\n!e!int 0x1\n--- !f!a", "{a} {1} !6:5"),
    ("%TAG !e! e\n--- !e!a a\n--- !e!a b", "{a} !3:5"),
    ("a: 1\n%YAML 1.1\n%TAG !e! e\n--- !e!a b\n--- !e!a c", "{O{a{1}}} {b} {c}"),
    ("? [a, b]\n: c", "{O{[a, b]{c}}}"),
    ("a: 1\n---\né: [\n---\nb: *none\n---\nc: 2", "{O{a{1}}} !4:1 !5:4 {O{c{2}}}"),
    ("&a [*a]", "!1:5"),
    ("é: é: 1", "!1:7"),
];

const HTML: &[(&str, &str)] = &[
    ("", "{html{head}{body}}"),
    (
        "<!doctype html><TITLE>a<b></title><P id=x ID=y hidden>1 &amp;<!-- c --> 2<p>3",
        "{html{head{title{a<b>}}}{body{p{@hidden{}}{@id{x}}{1 & 2}}{p{3}}}}",
    ),
    ("<table>x<td>y</table>", "{html{head}{body{x}{table{tbody{tr{td{y}}}}}}}"),
    ("<b c=1>x<p>y</b>z", "{html{head}{body{b{@c{1}}{x}}{p{b{@c{1}}{y}}{z}}}}"),
    ("<script>a</b></script><template><i>", "{html{head{script{a</b>}}{template{i}}}{body}}"),
    (
        "<svg xmlns=u viewBox=0><a xlink:href=h /><![CDATA[x]]></svg><body k=v><noscript><img>",
        "{html{head}{body{@k{v}}{svg{@viewbox{0}}{a{@href{h}}}{x}}{noscript{img}}}}",
    ),
];

#[test]
fn yaml_and_html_read_as_the_trees_and_faults_that_they_have() {
    let mut random = Rng::with_seed(5);
    for (format, cases) in [(Format::Yaml, YAML), (Format::Html, HTML)] {
        let format = FormatHint::Given(format);
        for (text, expected) in cases {
            assert_eq!(read_as(text.as_bytes(), format, &mut random), *expected, "{text}");
        }
        for _ in 0..5000 {
            read_as(&damaged(&mut random, cases), format, &mut random);
        }
    }
}

#[test]
fn json_reads_alike_as_yaml() {
    let mut random = Rng::with_seed(6);
    for _ in 0..300 {
        let len = random.usize(1..20);
        let text =
            Shape::random(&mut random, len, &["a", "b", "é"]).text(Format::Json, &mut random);
        let [json, yaml] = [Format::Json, Format::Yaml].map(|format| {
            let mut log = Log::default();
            in_memory(text.as_bytes(), Some(format), |document| document.visit(&mut log));
            (log.trees, log.rest)
        });
        assert_eq!(json, yaml, "{text}");
    }
}

#[test]
fn yaml_and_html_nodes_know_their_sources() {
    let sources = |text: &str, format| {
        let format = FormatHint::Given(format);
        let trees =
            read_trees(text.as_bytes(), format, Normalization::default(), &mut Labels::default())
                .unwrap();
        (1..trees[0].len()).map(|node| &text[trees[0].span(node)]).collect::<Vec<_>>().join("¦")
    };
    assert_eq!(
        sources(
            "é: &a 'ü' # é\nl:\n- [1]  # c\n- *a\n-\nn:\nt: |\n  x\n\nm:\n  k: v\n",
            Format::Yaml
        ),
        "é: &a 'ü'¦&a 'ü'¦l:\n- [1]  # c\n- *a\n-¦- [1]  # c\n- *a\n-¦[1]¦1¦*a¦¦n:¦¦t: |\n  x¦|\n  x¦m:\n  k: v¦k: v¦k: v¦v"
    );
    assert_eq!(
        sources("é: [a!, \"\\ud83d\"\n]\nl:\n- !t x\nn:", Format::Yaml),
        "é: [a!, \"\\ud83d\"\n]¦[a!, \"\\ud83d\"\n]¦a!¦\"\\ud83d\"¦l:\n- !t x¦- !t x¦!t x¦n:¦"
    );
    assert_eq!(
        sources(
            "<title> t&lt; </title><ul a = 'x&amp;' b=\"\"><li>é\n<li><br></li></ul>",
            Format::Html
        ),
        "<title> t&lt; </title>¦<title> t&lt; </title>¦t&lt;¦\
         <ul a = 'x&amp;' b=\"\"><li>é\n<li><br></li></ul>¦<ul a = 'x&amp;' b=\"\"><li>é\n<li><br></li></ul>¦\
         a = 'x&amp;'¦x&amp;¦b=\"\"¦¦<li>é¦é¦<li><br></li>¦<br>"
    );
}

#[test]
fn texts_read_as_the_trees_and_faults_that_they_have() {
    let mut random = Rng::with_seed(1);
    for (text, expected) in [XML, JSON, BRACKETS].concat() {
        for _ in 0..if text.contains("&#37;") { 1 } else { 20 } {
            assert_eq!(read(text.as_bytes(), &mut random), expected, "{text}");
        }
    }
    assert_eq!(read(b"<a b = '\xE9'><!--\xFF-->\xE9</a>", &mut random), "{a{@b{�}}{�}}");
}

fn damaged(random: &mut Rng, cases: &[(&str, &str)]) -> Vec<u8> {
    const BYTES: &[u8] = b"<>/&;#!?-[]{}\"'=:,\\u0 \n\ra\xC3";
    let mut text = cases[random.usize(..cases.len())].0.as_bytes().to_vec();
    for _ in 0..random.usize(..3) {
        let at = random.usize(..=text.len());
        let byte = random.bool().then(|| BYTES[random.usize(..BYTES.len())]);
        text.splice(at..text.len().min(at + random.usize(..2)), byte);
    }
    text
}

#[test]
fn the_window_makes_no_difference_to_damaged_texts() {
    let mut random = Rng::with_seed(2);
    let cases = [&XML[..XML.len() - 1], JSON, BRACKETS].concat();
    for _ in 0..30_000 {
        read(&damaged(&mut random, &cases), &mut random);
    }
    for _ in 0..1000 {
        assert!(!read(random_text(&mut random, 20).as_bytes(), &mut random).contains('!'));
    }
}

#[test]
fn json_is_taken_just_when_serde_takes_it() {
    let mut random = Rng::with_seed(3);
    for _ in 0..20_000 {
        let text =
            damaged(&mut random, &[JSON[1], JSON[4], (r#"[[0,"a\n"],{"b":false,"c":1E+2}]"#, "")]);
        let format = FormatHint::Given(Format::Json);
        let trees = read_trees(&text, format, Normalization::default(), &mut Labels::default());
        let by_serde = serde_json::from_str::<serde_json::Value>(&String::from_utf8_lossy(&text));
        let dense: Vec<u8> =
            text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
        if dense.windows(2).any(|pair| matches!(pair, b",]" | b",}" | b"//")) && by_serde.is_err() {
            continue;
        }
        assert_eq!(
            trees.is_ok_and(|all| all.len() == 1),
            by_serde.is_ok(),
            "{}",
            text.escape_ascii()
        );
    }
}

#[test]
fn the_short_way_for_tags_agrees_with_the_parser() {
    let mut random = Rng::with_seed(4);
    let tags = ["<a:b c='1>' d:é=\"&e;'\"\n f=''/>", "<a b='0123456789abcdef0123\t'>", "</a.b>"];
    let mut ours = Vec::new();
    let mut theirs = Vec::new();
    let mut taken = 0;
    for _ in 0..20_000 {
        let tag = damaged(&mut random, &tags.map(|tag| (tag, "")));
        let Some(found) =
            tag.starts_with(b"<").then(|| markup::regular_tag(&tag, &mut ours)).flatten()
        else {
            continue;
        };
        assert_eq!(Ok(found), markup::any_markup(&tag, &mut theirs), "{}", tag.escape_ascii());
        assert!(tag[1] == b'/' || ours == theirs, "{}", tag.escape_ascii());
        taken += 1;
    }
    assert!(taken > 5000, "{taken}");
}

#[test]
fn nodes_know_their_places() {
    let places = |text: &str, canonical_json| {
        let mut labels = Labels::default();
        let options = Normalization { canonical_json, ..Normalization::default() };
        let tree =
            read_trees(text.as_bytes(), FormatHint::None, options, &mut labels).unwrap().remove(0);
        let place = |node| {
            let Position { line, column } = tree.position(node);
            let location = tree.location(node, &labels);
            format!("{line}:{column}:{}={}", location.escape_ascii(), &text[tree.span(node)])
        };
        (1..tree.len()).map(place).collect::<Vec<_>>()
    };
    assert_eq!(
        places("\u{FEFF}<r z='1'\n a='2'> <b><b/></b><c/> x <!----> y <b/></r>", false),
        [
            "2:2:/r[1]/@a=a='2'",
            "2:5:/r[1]/@a=2",
            "1:4:/r[1]/@z=z='1'",
            "1:7:/r[1]/@z=1",
            "2:9:/r[1]/b[1]=<b><b/></b>",
            "2:12:/r[1]/b[1]/b[1]=<b/>",
            "2:20:/r[1]/c[1]=<c/>",
            "2:25:/r[1]/text()[2]=x <!----> y",
            "2:37:/r[1]/b[2]=<b/>",
        ]
    );
    assert_eq!(
        places("{\"b/~\": [7],\n\"a\": 1}", true),
        [
            "2:1:/a=\"a\": 1",
            "2:6:/a=1",
            "1:2:/b~1~0=\"b/~\": [7]",
            "1:9:/b~1~0=[7]",
            "1:10:/b~1~0/0=7"
        ]
    );
}

#[test]
fn cr_lf_and_either_alone_each_end_one_line_of_xml() {
    let mut random = Rng::with_seed(7);
    for _ in 0..300 {
        let blanks: String =
            (0..random.usize(..300)).map(|_| *random.choice(&['\r', '\n', ' ']).unwrap()).collect();
        let lines = blanks.replace("\r\n", "\n").replace('\r', "\n");
        let line = lines.split('\n').count();
        let column = lines.rsplit('\n').next().unwrap().len() + if line == 1 { 4 } else { 1 };
        let text = format!("<a>{blanks}</b>");
        assert_eq!(read(text.as_bytes(), &mut random), format!("{{a!{line}:{column}"));
    }
}
