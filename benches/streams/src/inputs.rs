//! Seeded inputs of each kind.

use fastrand::Rng;

/// About how many bytes each has.
const SIZE: usize = 8 << 20;

const BROWSER: &str =
    "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0 Safari/537.36";

fn repeat(size: usize, mut item: impl FnMut(&mut Rng) -> String) -> String {
    let (mut text, rng) = (String::new(), &mut Rng::with_seed(1));
    while text.len() < size {
        text += &item(rng);
    }
    text
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(3..12)).map(|_| rng.lowercase()).collect()
}

fn words(rng: &mut Rng, most: usize, separator: &str) -> String {
    (0..rng.usize(1..=most)).map(|_| word(rng)).collect::<Vec<_>>().join(separator)
}

/// Records of eight fields, of which one may be empty, and one is quoted now and then.
pub fn csv() -> String {
    repeat(SIZE, |rng| {
        let [name, town, remark] = [2, 1, 6].map(|most| words(rng, most, " "));
        let remark = if rng.u8(..5) == 0 { format!("\"{remark}, \"\"{}\"\"\"", word(rng)) } else { remark };
        let (count, date) = (if rng.bool() { rng.u16(..).to_string() } else { String::new() }, rng.u8(10..29));
        format!(
            "{},{name},{town},{count},2024-05-{date},{:.6},{:.4},{remark}\n",
            rng.u32(..),
            rng.f64() * 90.0,
            rng.f64()
        )
    })
}

pub fn log() -> String {
    repeat(SIZE, |rng| {
        let (host, path, size) = (rng.u8(..), words(rng, 4, "/"), rng.u16(..));
        format!(
            "192.0.2.{host} - - [10/Oct/2024:13:55:36 +0000] \"GET /{path} HTTP/1.1\" 200 {size} \"-\" \"{BROWSER}\"\n"
        )
    })
}

/// One JSON object on each line.
pub fn json_lines() -> String {
    repeat(SIZE, |rng| {
        let (id, name, tags, score) = (rng.u32(..), words(rng, 3, " "), words(rng, 4, "\", \""), rng.f32());
        format!(
            "{{\"id\": {id}, \"name\": \"{name}\", \"tags\": [\"{tags}\"], \"at\": {{\"x\": {score}, \"ok\": true}}}}\n"
        )
    })
}

/// Request heads one after another, each with these many of a browser's fields.
pub fn heads(fields: usize) -> String {
    repeat(SIZE / 16, |rng| {
        let all = [
            format!("Host: www.{}.example", word(rng)),
            format!("User-Agent: {BROWSER}"),
            "Accept: text/html,application/xhtml+xml,application/xml;q=0.9,image/webp,*/*;q=0.8".to_owned(),
            "Accept-Language: en-GB,en;q=0.5".to_owned(),
            "Accept-Encoding: gzip, deflate, br".to_owned(),
            "Connection: keep-alive".to_owned(),
            format!("Referer: https://www.{}.example/{}", word(rng), words(rng, 4, "/")),
            "Upgrade-Insecure-Requests: 1".to_owned(),
            format!("Cookie: session={}", words(rng, 30, "; id=")),
        ];
        format!("GET /{} HTTP/1.1\r\n{}\r\n\r\n", words(rng, 6, "/"), all[..fields].join("\r\n"))
    })
}
