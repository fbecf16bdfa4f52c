//! xlsx and ods. The two files were written by openpyxl and odfpy, and have the same sheets: a note,
//! a titled table with headers that starts at B3, and two bare tables.

use std::io::{Cursor, Write};

use semicat_formats::Options;

use crate::support::{check, records};

const WORKBOOKS: [&[u8]; 2] =
    [include_bytes!("../samples/workbook.xlsx"), include_bytes!("../samples/workbook.ods")];

#[test]
fn every_sheet_with_a_table_is_read_unless_one_is_chosen() {
    let choosing = |sheet: &str| Options { sheet: Some(sheet.to_owned()), ..Options::default() };
    for workbook in WORKBOOKS {
        check(&Options::default(), [(workbook, "123 223 323 / 11 22 / 12- --2 --3")]);
        check(&choosing("Bare"), [(workbook, "11 22 / 12- --2 --3")]);
        check(&choosing("1"), [(workbook, "error: …holds no table")]);
        check(&choosing("Other"), [(workbook, "error: …only `Notes`, `Flip-flop`, `Bare`")]);
        check(&Options::default(), [(&workbook[..workbook.len() / 2], "error: …damaged…")]);
        let first = &records(workbook, &Options::default())[0];
        assert_eq!((first.label(1).as_str(), first.line), ("α", 3));
    }
}

fn ods(rows: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, "<spreadsheet><table name=\"S\">{rows}</table></spreadsheet>").unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn repeated_cells_are_counted_before_they_are_written_out() {
    let block = |times: u32, value: &str| {
        format!(
            "<table-row number-rows-repeated=\"{times}\"><table-cell number-columns-repeated=\"{times}\" {value}/></table-row>"
        )
    };
    check(
        &Options::default(),
        [
            (ods(&(block(2, "value=\"1\"") + &block(1_000_000, ""))), "11 11"),
            (ods(&block(1_000_000, "value=\"1\"")), "error: …limit…"),
        ],
    );
}
