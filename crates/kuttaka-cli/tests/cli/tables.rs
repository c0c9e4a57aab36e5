//! Titles, headers and `--columns`.

use crate::support::{Finished, feed, kuttaka};

fn piped(arguments: &str, input: impl AsRef<[u8]>) -> Finished {
    feed(&mut kuttaka(arguments), input)
}

#[test]
fn lines_above_the_data_are_skipped_with_a_note() {
    let file = "Exported 2024-01-31 10:30\n\n1st,2nd,gcd(a,b)\x1b\n12,18,6\nx,y\n";
    let found = piped("gcd", file);
    found.expect(2, "6\nerror\n", "line 5: not a number");
    assert!(found.stderr.starts_with(
        "kuttaka: line 1: skipped as a title or header: Exported 2024-01-31 10:30\n\
         kuttaka: line 3: skipped as a title or header: 1st,2nd,gcd(a,b)\\u{1b}\n"
    ));
    assert_eq!(piped("gcd --quiet", "a,b\n12,18\n").answers(), "6\n");
    piped("gcd", "word\n".repeat(25) + "4 6").expect(0, "2\n", "15 more above line 26");
}

#[test]
fn a_file_of_nothing_but_titles_is_an_error() {
    piped("gcd", "Pairs\na,b\n\n").expect(2, "", "no row of numbers");
    piped("eval", "x").expect(2, "", "no row of numbers");
    piped("factor", "y\n".repeat(5000) + "6").expect(2, "", "reach line 1000");
    assert_eq!(piped("gcd", "# nothing\n\n,,\n").answers(), "");
}

#[test]
fn a_header_shows_whether_commas_separate() {
    let found = piped("factor", "a,b\n2,101\n5,007,\n3,1,009\n");
    found.expect(
        2,
        "2: 2\n101: 101\n5: 5\n7: 7\nerror\n",
        "line 4: these commas",
    );
    piped("gcd", "a,b\n1,234,5\n4,6\n").expect(2, "error\n2\n", "line 2: these commas");
    piped("gcd", "a,b,c\n10,000,005\n").expect(0, "5\n", "");
    piped("gcd", "a;b\n4;6\n12,8\n").expect(2, "2\nerror\n", "line 3");
    // These are titles, and say nothing.
    piped("gcd", "Pairs,,\n12,180,240\n").expect(0, "12\n", "");
    piped("gcd", "Pairs; sorted\n12,18\n").expect(0, "6\n", "");
}

#[test]
fn row_numbers_under_no_name_are_not_taken_for_operands() {
    for file in [",a,b\n1,12,18\n", "\"\",\"a\",\"b\"\n\"1\",12,18\n"] {
        piped("gcd", file).expect(2, "", "--columns");
        piped("gcd --columns a,b", file).expect(0, "6\n", "");
    }
    piped("gcd", ",a,b\n,12,18\n").expect(0, "6\n", "");
}

#[test]
fn the_columns_that_are_not_read_may_hold_anything() {
    let file = "Name,Big N,Note,m\n\
                \"Doe, J.\",3,\"said \"\"hi\"\"\r\n9,9,9,9\",7\n\
                5\" disk,5,order #5; :(,7 # checked\n\
                ,2,,7\n\
                x,,,7\n\
                x,3,a, b,7\n";
    for columns in ["big_n,m", "2,4", "bign,4"] {
        let found = piped(&format!("inv --columns {columns}"), file);
        found.expect(2, "5\n3\n4\nerror\nerror\n", "line 6: column 2 is empty");
        assert!(found.stderr.contains("line 7: this row has 5 fields"));
    }
}

#[test]
fn each_column_is_a_problem_for_factor() {
    let found = piped("factor --columns 3,1", "4\tx\t6\n\n9\t\t\n\t\t5\n");
    found.expect(2, "6: 2 3\n4: 2 2\nerror\n9: 3 3\n5: 5\nerror\n", "line 4");
}

#[test]
fn a_named_header_is_found_wherever_people_put_it() {
    for file in [
        "Numbers below 100\nid,n\n1,9\n",
        "# n is odd\n# id,n\n1,9\n",
        "#,n\n1,9\n",
        "n,2024\n9,1\n",
        "N,n\n1,9\n",
        "id;n\n-;kg\n1;9\n",
        "n\n9\n",
    ] {
        piped("phi --columns n", file).expect(0, "6\n", "");
    }
    feed(kuttaka("phi --columns").arg("my number"), "My number\n9\n").expect(0, "6\n", "");
    feed(kuttaka("phi --columns").arg("\"2\""), "2,x\n9,5\n").expect(0, "6\n", "");
}

#[test]
fn a_column_that_cannot_be_found_is_an_error() {
    let rows = "1,2\n".repeat(50);
    let found = piped("phi --columns n", format!("a,b\n{rows}"));
    found.expect(2, "", "no column is named 'n' in the header on line 1: a,b");
    assert_eq!(found.stderr.lines().count(), 1);
    piped("phi --columns n", "1,2\n").expect(2, "", "no header");
    piped("phi --columns n", "n,n\n1,2\n").expect(2, "", "several columns");
}

#[test]
fn digit_groups_shift_no_column_unnoticed() {
    for file in [
        "1,000,003,5\n",
        "1 000 003 5\n",
        "a,b\n1,234,5\n",
        "a,b,note\n1,234,5,\n",
        "a b c\n1 5\n",
    ] {
        let columns = if file.starts_with('a') { "b" } else { "2" };
        piped(&format!("phi --columns {columns}"), file).expect(2, "error\n", "");
    }
}

#[test]
fn a_column_of_text_is_refused_with_the_way_out() {
    let found = piped("gcd", "574,252,checked\n");
    found.expect(2, "error\n", "pick the others with --columns");
}
