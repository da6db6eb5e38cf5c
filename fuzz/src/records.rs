//! Reads any bytes as records of each format, and as times.

use pmgrep::{CountBy, Hit, Query, QueryBuilder, RecordFormat};

fn hits(settings: QueryBuilder, text: &[u8]) -> Option<Vec<Hit>> {
    let search = settings.build().ok()?.search_reader("input", std::io::Cursor::new(text.to_vec()));
    let mut hits = Vec::new();
    let keep = |hit| {
        hits.push(hit);
        std::ops::ControlFlow::Continue(())
    };
    search.threads(1).binary_files(true).for_each(keep).ok().map(|_| hits)
}

/// The first line is a test. Whatever the raw filter does, each record passes it or its opposite.
pub fn fuzz_fields(choice: u8, input: &[u8]) {
    use RecordFormat::{Access, Csv, Json, Logfmt};
    let Some((test, text)) = crate::pattern_and_text(input) else { return };
    let settings =
        Query::builder().record_format([Json, Csv, Logfmt, Access][usize::from(choice % 4)]);
    let settings = settings.has_header(choice & 4 == 0).delimiter(b',').select("1").select("path");
    let name = ["1", "path"][usize::from(choice >> 3 & 1)];
    let operator = ["=", "~"][usize::from(choice >> 4 & 1)];
    let count = |settings| hits(settings, text).map(|all| all.len());
    let [passed, failed] =
        ["", "!"].map(|not| count(settings.clone().test(format!("{name}{not}{operator}{test}"))));
    if let (Some(passed), Some(failed), Some(all)) = (passed, failed, count(settings.clone())) {
        assert_eq!(passed + failed, all);
    }
    for hit in hits(settings.field(name).pattern("a|b.|$"), text).unwrap_or_default() {
        assert!(hit.matches().iter().all(|found| hit.bytes().get(found.range()).is_some()));
    }
}

/// The first line is a format of times, if the choice is odd. Minutes add up to days.
pub fn fuzz_times(choice: u8, input: &[u8]) {
    let Some((format, text)) = crate::pattern_and_text(input) else { return };
    let settings =
        if choice & 1 == 1 { Query::builder().time_format(format) } else { Query::builder() };
    let [minutes, days] = [CountBy::Minute, CountBy::Day].map(|period| {
        let query = settings.clone().entries(choice & 2 != 0).count_by(period).build().ok()?;
        let rows =
            query.search_reader("input", std::io::Cursor::new(text.to_vec())).tally().ok()?;
        Some(rows.iter().map(|row| row.0).sum::<u64>())
    });
    assert_eq!(minutes, days);
}
