use super::grammars::{Request, Url, Version};
use super::*;

#[test]
fn csv_has_as_many_records_with_a_last_line_break_as_without() {
    let records = [["name", "motto"], ["Petrel", "small, but \"quick\""], ["Tern", ""]];
    assert_eq!(csv::parse_file(SAMPLES[0]).unwrap(), records);
    assert_eq!(csv::parse_file(&format!("{}\r\n", SAMPLES[0])).unwrap(), records);
    assert!(csv::parse_file("").unwrap().is_empty());
    assert_eq!(csv::parse_file("a\n\"b\"c").unwrap_err().span(), 5..6);
}

#[test]
fn an_ini_value_is_the_rest_of_its_line() {
    let (settings, sections) = ini::parse_file(SAMPLES[1]).unwrap();
    assert_eq!(settings, [("port", "8080")]);
    assert_eq!(sections, [("front page", vec![("title", "a = b ; c"), ("footer", "")])]);
    assert_eq!(ini::parse_file("a =\nb = 1").unwrap().0, [("a", ""), ("b", "1")]);
    assert_eq!(ini::parse_file("[a\nb = 1").unwrap_err().to_string(), "1:3: expected `]`, found end of line");
}

#[test]
fn only_a_build_may_have_leading_zeros() {
    let version = Version { numbers: [2, 10, 3], pre_release: vec!["rc", "1"], build: vec!["build", "007"] };
    assert_eq!(semver::parse_file(SAMPLES[2]).unwrap()[1], version);
    for text in ["1.02.3", "1.2.3-01", "1.2", "1.2.3-a..b"] {
        assert!(semver::parse_file(text).is_err(), "{text}");
    }
}

#[test]
fn a_url_is_taken_apart() {
    let urls = url::parse_file(SAMPLES[3]).unwrap();
    let authority = Some((Some("ada:secret@"), Some("example.org"), Some(":8443")));
    let (path, query, fragment) = (Some("/a/b%20c"), Some("?q=1/2"), Some("#top"));
    assert_eq!(urls[0], Url { scheme: "https", authority, path, query, fragment });
    assert_eq!((urls[1].authority, urls[1].path), (None, Some("ada@example.org")));
    assert_eq!(url::parse_file("file:///etc").unwrap()[0].path, Some("/etc"));
    assert!(url::parse_file("http://a:b/").is_err());
}

#[test]
fn a_log_line_has_its_fields() {
    let request = Request {
        client: "192.0.2.7",
        user: "ada",
        time: "09/Mar/2025:14:02:11 +0100",
        line: "GET /a?b=200 HTTP/1.1",
        status: 200,
        size: 512,
        referrer_and_agent: Some(("-", "curl/8")),
    };
    assert_eq!(log::parse_file(SAMPLES[4]).unwrap(), [request]);
    assert_eq!(log::recover_file(&SAMPLES[4].replace(" 200 ", " 2x0 ").repeat(3)).errors.len(), 3);
}
