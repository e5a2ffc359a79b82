//! A line that is lost, half typed, or no part of the text at all.

use super::edit::{Edit, Reason};
use super::indentation::{Outside, Suspects};
use super::lookahead::Point;
use super::proposal::Proposals;
use super::{completion, text};
use crate::set::Set;
use alloc::{vec, vec::Vec};
use grammar_tables::TokenKind;

/// How many lines before that of the error may be at fault, and how many of each kind of suspect are tried.
const LINES_BACK: usize = 3;

/// The most tokens that are looked through for those lines.
const FURTHEST_BACK: usize = 300;

/// The most tokens that finish a line.
const MOST_INSERTED: usize = 8;

/// Dearer than two edits, and cheaper than three.
pub(super) const COST_OF_A_LINE: u32 = 28;

/// Proposes to give up the line of the error, or one just before it.
pub(super) fn drop_line(proposals: &mut Proposals) {
    let text = proposals.parse.sentence.text;
    for (count, first) in recent_lines(proposals).into_iter().enumerate() {
        let parse = &mut *proposals.parse;
        let start = parse.first_text_from(first);
        // A text of one line has nothing that this would save.
        let Some(line) = text::line(text, start).filter(|line| line.len() + 2 < text.len() && start < line.end) else {
            continue;
        };
        let back = parse.taken() - parse.before_indentation(first);
        // Where a line break is a token, it may have to go too.
        for end in [line.end, line.end + if text[line.end..].starts_with(b"\r\n") { 2 } else { 1 }] {
            if end <= text.len() && back <= proposals.parse.kept {
                proposals.propose(
                    back,
                    &[Edit::Cut { end, is_line: true }],
                    COST_OF_A_LINE + count as u32,
                    Reason::StrayLine,
                );
            }
        }
    }
}

/// Proposes to close each construct where the indentation leaves it.
pub(super) fn close_constructs(proposals: &mut Proposals, suspects: &Suspects) {
    let (all, taken) = (&suspects.outside, proposals.parse.taken());
    // A construct that lacks its closer takes that of the one around it, so the first of a chain is the one at fault.
    for (count, &Outside { opener, line }) in all.iter().enumerate() {
        if (count < LINES_BACK || count + LINES_BACK >= all.len()) && taken - line <= proposals.parse.kept {
            finish(
                proposals,
                taken - line,
                &[],
                6 + count.min(LINES_BACK) as u32,
                Reason::Unfinished { opener: Some(opener) },
            );
        }
    }
}

/// Proposes to give up the first closer that does not line up with its opener, or the last.
pub(super) fn drop_closers(proposals: &mut Proposals, suspects: &Suspects) {
    for &closer in suspects.stray_closers.first().into_iter().chain(suspects.stray_closers.last()) {
        let back = proposals.parse.taken() - closer;
        if back <= proposals.parse.kept {
            proposals.propose(back, &[Edit::Delete], 10, Reason::Edits);
            // It may have brought a separator along.
            proposals.propose(back, &[Edit::Delete; 2], 11, Reason::Edits);
        }
    }
}

/// Proposes to finish each of the last few lines, or to let it open what the next ones seem to be in.
pub(super) fn finish_lines(proposals: &mut Proposals, suspects: &Suspects) {
    let (taken, kept, reason) = (proposals.parse.taken(), proposals.parse.kept, Reason::Unfinished { opener: None });
    let recent = (0..=kept.min(FURTHEST_BACK)).filter(|&back| proposals.parse.ends_line(taken - back));
    for (count, back) in (0..).zip(recent.take(LINES_BACK).collect::<Vec<_>>()) {
        finish(proposals, back, &[], 12 + count, reason);
    }
    let unopened = suspects.unopened.iter().rev().take(LINES_BACK).chain(suspects.unopened.first());
    for &next in unopened {
        let end = (next.saturating_sub(LINES_BACK)..=next).rfind(|&at| proposals.parse.ends_line(at));
        if let Some(back) = end.map(|at| taken - at).filter(|&back| back <= kept && proposals.bound > 14) {
            open(proposals, back, reason);
        }
    }
}

/// Proposes to leave the mode that the error is in.
pub(super) fn leave_mode(proposals: &mut Proposals) {
    if proposals.parse.input.scanner.open_mode(proposals.parse.cursor).is_some() {
        finish(proposals, 0, &[], 10, Reason::Edits);
    }
}

/// The position of the first terminal of the error's line, and of the few before it.
fn recent_lines(Proposals { parse, .. }: &Proposals) -> Vec<usize> {
    let taken = parse.taken();
    let own = parse.input.is_indentation(parse.next.kind);
    let firsts = (taken - parse.kept.min(FURTHEST_BACK)..=taken).rev().filter(|&at| parse.starts_line(at));
    own.then_some(taken).into_iter().chain(firsts).take(1 + LINES_BACK).collect()
}

/// Proposes `begun`, and then each part of the shortest way to finish. A closer may take a separator with it.
fn finish(proposals: &mut Proposals, back: usize, begun: &[Edit], cost: u32, reason: Reason) {
    let Some(mut point) = proposals.parse.after(back, begun).filter(|_| cost < proposals.bound) else { return };
    let (grammar, mut edits) = (&proposals.parse.tables.grammar, begun.to_vec());
    let is_separator = |&token: &TokenKind| begun.is_empty() && [",", ";"].contains(&grammar.samples.get(token.into()));
    let separators: Vec<_> = proposals.parse.insertable.iter().copied().filter(is_separator).collect();
    let way = completion::nearby(proposals.parse, point.frontier);
    for (count, &token) in (0..).zip(way.iter().take(MOST_INSERTED).take_while(|&&token| grammar.has_text(token))) {
        let Some((next, _)) = proposals.parse.edited(&point, Edit::Insert(token)) else { return };
        edits.push(Edit::Insert(token));
        proposals.propose(back, &edits, cost + count, reason);
        for &separator in &separators {
            proposals.propose(back, &[&edits[..], &[Edit::Insert(separator)]].concat(), cost + count + 1, reason);
        }
        point = next;
    }
}

/// Proposes up to three tokens that need not be on the shortest way, and a part of that way after them. Of those that leave
/// the same to be done, only the first is tried.
fn open(proposals: &mut Proposals, back: usize, reason: Reason) {
    let mut seen = Set::default();
    let mut starts: Vec<(Vec<Edit>, Point)> = vec![(Vec::new(), proposals.parse.point_before(back))];
    let mut next = 0;
    while let Some((begun, point)) =
        starts.get(next).filter(|start| start.0.len() < 3 && !proposals.is_spent()).cloned()
    {
        for at in 0..proposals.parse.insertable.len() {
            let edit = Edit::Insert(proposals.parse.insertable[at]);
            let Some((point, _)) = proposals.parse.edited(&point, edit) else { continue };
            let way = completion::nearby(proposals.parse, point.frontier);
            let hash = way.iter().fold(0u32, |hash, &token| hash.wrapping_mul(0x9e37_79b9).wrapping_add(token.into()));
            if seen.insert_pair(hash, way.len() as u32) {
                let (edits, cost) = ([&begun[..], &[edit]].concat(), 14 + 2 * begun.len() as u32);
                proposals.propose(back, &edits, cost, reason);
                finish(proposals, back, &edits, cost + 1, reason);
                starts.push((edits, point));
            }
        }
        next += 1;
    }
}
