//! Pieces of railroad track, and the ways to join them, as SVG.

use crate::markup::escape;
use unicode_width::UnicodeWidthStr;

/// The radius of a bend, which is also the space between two boxes.
const BEND: i32 = 10;

/// Half the height of a box.
const HALF_BOX: i32 = 12;

/// The space between two tracks that run side by side.
const GAP: i32 = 8;

/// The width of a character of the diagrams' monospaced font, in tenths of a pixel.
const CHARACTER: usize = 79;

/// A drawing that is entered at (0, 0) and left at (`width`, 0).
#[derive(Default)]
pub struct Track {
    width: i32,
    /// How far it reaches above that line.
    up: i32,
    /// And below it.
    down: i32,
    svg: String,
}

impl Track {
    /// A box of a class of the style sheet. Those of tokens are round.
    pub fn station(text: &str, class: &str, link: Option<String>) -> Track {
        let width = (text.width() * CHARACTER / 20) as i32 * 2 + 2 * HALF_BOX;
        let (radius, height, middle) = (if class == "rule" { 3 } else { HALF_BOX }, 2 * HALF_BOX, width / 2);
        let shape = format!(
            r#"<rect class="{class}" y="-{HALF_BOX}" width="{width}" height="{height}" rx="{radius}"/><text x="{middle}" y="4">{}</text>"#,
            escape(text)
        );
        let svg = link.map_or_else(|| shape.clone(), |id| format!(r##"<a href="#{}">{shape}</a>"##, escape(&id)));
        Track { width, up: HALF_BOX, down: HALF_BOX, svg }
    }

    /// One after the other.
    pub fn sequence(parts: impl IntoIterator<Item = Track>) -> Track {
        let mut whole = Track::default();
        for part in parts {
            if whole.width > 0 {
                whole.draw(&format!("M{} 0h{BEND}", whole.width));
                whole.width += BEND;
            }
            whole.place(&part, whole.width, 0);
            whole.width += part.width;
        }
        whole
    }

    /// Any one of `branches`. The first runs straight on.
    pub fn choice(mut branches: Vec<Track>) -> Track {
        if branches.len() == 1 {
            return branches.remove(0);
        }
        let inner = branches.iter().map(|branch| branch.width).max().unwrap_or(0);
        let mut whole = Track { width: inner + 4 * BEND, ..Track::default() };
        for (position, branch) in branches.iter().enumerate() {
            let (rest, end) = (inner - branch.width, 2 * BEND + branch.width);
            if position == 0 {
                whole.draw(&format!("M0 0h{}M{end} 0h{}", 2 * BEND, rest + 2 * BEND));
                whole.place(branch, 2 * BEND, 0);
                continue;
            }
            let y = whole.next_line(branch);
            let (drop, b) = (y - 2 * BEND, BEND);
            whole.draw(&format!(
                "M0 0q{b} 0 {b} {b}v{drop}q0 {b} {b} {b}M{end} {y}h{rest}q{b} 0 {b} -{b}v-{drop}q0 -{b} {b} -{b}"
            ));
            whole.place(branch, 2 * BEND, y);
        }
        whole
    }

    /// It, or nothing.
    pub fn optional(self) -> Track {
        Track::choice(vec![Track::default(), self])
    }

    /// It once or more, with `separator` on the way back.
    pub fn repeated(self, separator: &Track) -> Track {
        let inner = self.width.max(separator.width).max(2 * BEND);
        let mut whole = Track { width: inner + 2 * BEND, ..Track::default() };
        let [start, back] = [&self, separator].map(|part| BEND + (inner - part.width) / 2);
        whole.draw(&format!("M0 0H{start}M{} 0H{}", start + self.width, whole.width));
        whole.place(&self, start, 0);
        let y = whole.next_line(separator);
        let (drop, b, right) = (y - 2 * BEND, BEND, inner + BEND);
        whole.draw(&format!("M{right} 0q{b} 0 {b} {b}v{drop}q0 {b} -{b} {b}H{}", back + separator.width));
        whole.draw(&format!("M{back} {y}H{b}q-{b} 0 -{b} -{b}v-{drop}q0 -{b} {b} -{b}M-3 {}l3 -5l3 5", y / 2 + 3));
        whole.place(separator, back, y);
        whole.down = whole.down.max(y + 2);
        Track::sequence([Track::line(), whole, Track::line()])
    }

    /// A whole diagram, with a buffer at each end. `prelude` goes first inside it.
    pub fn into_svg(self, title: &str, prelude: &str) -> String {
        let (margin, up, down) = (2 * BEND, self.up.max(BEND) + 2, self.down.max(BEND) + 2);
        let (width, height, end) = (self.width + 2 * margin, up + down, self.width);
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="diagram" width="{width}" height="{height}" viewBox="-{margin} -{up} {width} {height}" aria-label="{}">{prelude}<path d="M-15 -7v14m0 -7H0M{end} 0h15m0 -7v14"/>{}</svg>"#,
            escape(title),
            self.svg
        )
    }

    /// Hardly more than a point, which keeps a loop clear of its neighbours.
    fn line() -> Track {
        Track { width: 1, svg: r#"<path d="M0 0h1"/>"#.to_owned(), ..Track::default() }
    }

    /// Where `part` can run, below all that has been placed.
    fn next_line(&self, part: &Track) -> i32 {
        (self.down + GAP + part.up).max(2 * BEND)
    }

    fn draw(&mut self, path: &str) {
        self.svg.push_str(&format!(r#"<path d="{path}"/>"#));
    }

    fn place(&mut self, part: &Track, x: i32, y: i32) {
        if !part.svg.is_empty() {
            self.svg.push_str(&format!(r#"<g transform="translate({x} {y})">{}</g>"#, part.svg));
        }
        self.up = self.up.max(part.up - y);
        self.down = self.down.max(y + part.down);
    }
}
