use super::grid::{MOST_COLUMNS, MOST_LINES};
use super::*;

fn table(text: &str) -> Result<Table, InputError> {
    parse("t.csv", text.into(), &Request { sheet: None, sheet_option: "", is_name: &|name| ["a", "b"].contains(&name) })
}

fn second_column(text: &str) -> Result<Vec<f64>, InputError> {
    Ok(table(text)?.numbers(1)?.values.into_iter().flatten().collect())
}

#[test]
fn rows_remember_their_lines() {
    let table = table("sep=;\nTitle\n\na;b;note\n1;2;\"two\nlines\"\n\n# it is;\"odd\n;;\n3;4\n").unwrap();
    assert_eq!((table.rows(), table.line(0), table.line(1)), (2, 5, 10));
}

#[test]
fn numbers_read_in_any_spelling() {
    for text in [
        "a,b\n1,-0.5\n2,1234\n",
        "a,b\n1,-.5\n2,\"1,234\"\n",
        "a;b\n1;−0,5\n2;1.234\n",
        "a;b\n1;-5,0E-01\n2;1 234,0\n",
        "a|b\n1|-5e-1\n2|+1'234\n",
        "a b\n1 -0,5\n2 1234,0\n",
    ] {
        assert_eq!(second_column(text).unwrap(), [-0.5, 1234.0], "{text}");
    }
}

#[test]
fn doubt_is_an_error_with_its_line() {
    for (text, cause) in [
        ("a\tb\n1\t5\n2\t1,234\n", "could be 1234 or 1.234"),
        ("a,b\n1,5\n2,1,5\n", "3 cells"),
        ("a,b,c\n1,5,x\n2,6,\"y\n3,7,z\n", "quotation mark"),
        ("a b c\n1 5 6\n2 7\n3 8 9\n", "lacks a value"),
        ("a,b\n1,5\n2,inf\n3,6\n", "not a number"),
    ] {
        let error = second_column(text).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("line 3"), "{error}");
    }
}

#[test]
fn refuses_past_its_limits() {
    for text in ["1,".repeat(MOST_COLUMNS + 1), "\n".repeat(MOST_LINES + 1), "1".repeat(1_000_001)] {
        assert!(table(&text).unwrap_err().to_string().contains("limit"));
    }
}
