//! All that stands between a file and its lines: archives, codecs, encodings, FASTA and FASTQ.

use pmgrep::internals::{Block, Input, Opener, Reading, Unpack, fastx};

use crate::scratch_file;

const MOST_BYTES: usize = 1 << 20;

pub fn fuzz(choice: u8, input: &[u8]) {
    let file = scratch_file();
    let mut bytes = input.to_vec();
    bytes
        .chunks_exact_mut(512)
        .filter(|block| &block[257..262] == b"ustar")
        .for_each(sum_tar_header);
    sum_7z_headers(&mut bytes);
    std::fs::write(file.path(), bytes).unwrap();
    let mut input = Input::named(file.path()).unwrap();
    input.is_stream = choice & 1 > 0;
    let records = choice & 2 > 0;
    let declares_encoding = choice & 4 > 0;
    let usual = Reading { unpack: Unpack::All, max_line: MOST_BYTES, ..Reading::default() };
    let reading = Reading { records, declares_encoding, ..usual };
    let opener = Opener::new(reading);
    let mut block = Block::default();
    let mut seen = 0;
    let Ok(mut texts) = opener.open(&input, &mut block) else { return };
    while let Some((_, text)) = texts.next(&mut block) {
        let Ok(mut text) = text else { continue };
        while let Ok(true) = text.blocks.next(&mut block) {
            let bytes = block.bytes();
            assert!(block.records.iter().all(|it| fastx::id(&bytes[it.whole.clone()]).len()
                + bytes[it.sequence.clone()].len()
                < it.whole.len()));
            seen += bytes.len();
            if seen > MOST_BYTES {
                return;
            }
        }
    }
}

fn sum_tar_header(header: &mut [u8]) {
    header[148..156].fill(b' ');
    let sum: u32 = header.iter().copied().map(u32::from).sum();
    header[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
}

/// Makes the first header right for whatever follows the offset that it states.
fn sum_7z_headers(file: &mut [u8]) -> Option<()> {
    let (first, rest) = file.split_first_chunk_mut::<32>().filter(|it| it.0.starts_with(b"7z"))?;
    let last = rest.get(usize::from(first[12])..)?;
    first[20..28].copy_from_slice(&(last.len() as u64).to_le_bytes());
    first[28..].copy_from_slice(&crc32fast::hash(last).to_le_bytes());
    let sum = crc32fast::hash(&first[12..]);
    first[8..12].copy_from_slice(&sum.to_le_bytes());
    Some(())
}
