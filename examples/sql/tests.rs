use super::*;
use grammar_runtime::ErrorKind;

/// Also checks that the normal form is its own.
#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(normalize(text).unwrap(), expected);
    assert_eq!(normalize(expected).unwrap(), expected);
}

#[test]
fn the_sample_has_a_normal_form() {
    let expected = "WITH paid AS (SELECT * FROM orders WHERE ((status IN ('paid', 'sent')) AND \
        (total BETWEEN 1 AND 1e6))) SELECT c.first, c.last AS \"Family \"\"name\"\"\", count(*) AS orders, \
        sum((p.total * (1 - p.discount))) AS total FROM (shop.customers AS c LEFT JOIN paid AS p ON \
        (p.customer = c.id)) WHERE ((NOT (c.city LIKE 'Köln%')) AND (NOT EXISTS (SELECT 1 FROM bans AS b WHERE \
        (b.customer = c.id)))) GROUP BY c.first, c.last HAVING (count(DISTINCT p.id) > 2) \
        ORDER BY total DESC NULLS LAST LIMIT 10 OFFSET 0;";
    check(SAMPLE, expected);
}

#[test]
fn keywords_have_any_case_and_soft_ones_are_names_too() {
    check("sElEcT First Last FROM offset", "SELECT first AS last FROM offset;");
    check(
        "select 1 order by nulls NULLS first limit offset offset 1",
        "SELECT 1 ORDER BY nulls NULLS FIRST LIMIT offset OFFSET 1;",
    );
    check("select `from`, \"a b\".* from selection", "SELECT \"from\", \"a b\".* FROM selection;");
    assert!(normalize("select from from t").is_err());
}

#[test]
fn operators_bind_as_declared() {
    check("select a or b and not c = -d * 2 + 1", "SELECT (a OR (b AND (NOT (c = (((- d) * 2) + 1)))));");
    check("select a not between 1 and 2 and b is null", "SELECT ((NOT (a BETWEEN 1 AND 2)) AND (b IS NULL));");
    check(
        "select case a when ? then cast(b as numeric(9,2)) else f() end",
        "SELECT CASE a WHEN ? THEN CAST(b AS numeric(9, 2)) ELSE f() END;",
    );
    assert!(normalize("select a < b < c").is_err());
}

#[test]
fn intersect_binds_tighter_than_union() {
    let queries = sql::parse_script("select 1 union all select 2 intersect select 3").unwrap();
    assert!(matches!(queries[0].rows, ast::Rows::Combined { operator: "union", is_all: true, .. }));
}

#[test]
fn joins_and_subqueries_nest() {
    check(
        "select (select 1) from a join b using (id) cross join (select 2) c, d where x in (select 3); select 4",
        "SELECT (SELECT 1) FROM ((a INNER JOIN b USING (id)) CROSS JOIN (SELECT 2) AS c), d WHERE (x IN (SELECT 3));\n\
         SELECT 4;",
    );
}

#[test]
fn the_dialect_of_postgres_extends_the_core() {
    check("select -a::numeric(9, 2) * 2", "SELECT ((- CAST(a AS numeric(9, 2))) * 2);");
    check("select a not ilike 'B%'", "SELECT (NOT (lower(a) LIKE lower('B%')));");
}

#[test]
fn the_dialect_of_mysql_is_there_only_with_its_feature() {
    let text = "select 1 + a mod 2 * 3 limit 20, 10 # the third page";
    if cfg!(feature = "mysql") {
        check(text, "SELECT (1 + ((a % 2) * 3)) LIMIT 10 OFFSET 20;");
    } else {
        assert_eq!(normalize(text).unwrap_err()[0].column(), 18);
        check("select a mod", "SELECT a AS mod;");
    }
}

#[test]
fn errors_name_rules() {
    assert_eq!(
        sql::parse_script("select 1 +").err().unwrap().to_string(),
        "1:11: expected an expression, found end of input"
    );
    assert_eq!(sql::parse_script("select 1 from 2").err().unwrap().to_string(), "1:15: expected a table, found `2`");
}

#[test]
fn every_error_is_reported() {
    let errors = normalize("select a, from t;\nselect (1 + 2 from u;\nselect * from v order a;").unwrap_err();
    assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn nesting_has_a_limit() {
    let sum = |terms| format!("select 0{}", " + 1".repeat(terms));
    assert!(normalize(&sum(490)).is_ok());
    assert_eq!(normalize(&sum(100_000)).unwrap_err()[0].kind(), ErrorKind::TooDeep);
}
