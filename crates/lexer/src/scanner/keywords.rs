//! Takes out of the DFA the literals that a pattern also matches, to be looked up once that has matched.
//!
//! A name then costs one run and one probe of a perfect hash table, where a trie would branch on every letter.

use crate::pattern::Matcher;
use crate::{Dfa, DfaState, Lexer, accepts, literals};
use grammar_cfg::{Collect, IndexVec, Map, Pattern, TokenId, sort_by_key, sorted_set};
use grammar_tables::keywords::{Key, MAX_LENGTH};
use grammar_tables::{END, TokenKind};

/// The most keywords that are hashed in one step. More take a second, through a bucket's displacement.
const MAX_UNDISPLACED: usize = 32;

/// How many seeds are tried before the keywords are left in the DFA.
const MAX_SEEDS: u64 = 500;

/// The keywords among the matches of one pattern.
pub type Keywords = grammar_tables::keywords::Keywords<Vec<u8>>;

/// The tables, and the DFA without their keywords if there are any.
pub(super) fn extract(lexer: &Lexer) -> (Vec<Keywords>, Option<Dfa>) {
    let literals = || lexer.lexables().filter(|(_, token)| !token.pattern.is_regex);
    let mut spellings: Map<String, usize> = Map::default();
    literals().for_each(|(_, token)| *spellings.or_insert(token.pattern.text.to_lowercase(), 0) += 1);

    let mut by_host: Map<TokenId, Vec<(TokenId, &Pattern)>> = Map::default();
    for (id, token) in literals().filter(|(_, token)| spellings.get(&token.pattern.text.to_lowercase()) == Some(&1)) {
        if let Some(host) = host(lexer, id) {
            by_host.or_insert(host, Vec::new()).push((id, &token.pattern));
        }
    }
    let mut is_taken_out = IndexVec::filled(false, lexer.tokens.len());
    let mut tables = Vec::new();
    for (&host, keywords) in by_host.sorted() {
        let ignores_case = keywords.iter().filter(|(_, pattern)| pattern.ignore_case).count() * 2 > keywords.len();
        let keywords =
            keywords.iter().copied().filter(|(_, pattern)| pattern.ignore_case == ignores_case).collect_vec();
        if let Some(table) = table(host, ignores_case, &keywords) {
            keywords.iter().for_each(|&(keyword, _)| is_taken_out[keyword] = true);
            tables.push(table);
        }
    }
    let rest = lexer.lexables().map(|(id, _)| id).filter(|&id| !is_taken_out[id]).collect_vec();
    let Some(Ok(mut dfa)) = (!tables.is_empty()).then(|| literals::overlay(lexer, &[rest])) else {
        return (Vec::new(), None);
    };
    accepts::drop_losers(&mut dfa, &lexer.tokens);
    (tables, Some(dfa))
}

/// The one pattern that would take every spelling of `literal`, if `literal` did not.
fn host(lexer: &Lexer, literal: TokenId) -> Option<TokenId> {
    let token = lexer.token(literal);
    let Matcher::Literal(spelling) = &token.matcher else { return None };
    if !token.pattern.text.is_ascii() || spelling.len() > MAX_LENGTH {
        return None;
    }
    let mut states: Vec<(DfaState, DfaState)> = vec![(lexer.dfa.starts[0], lexer.patterns.starts[0])];
    for classes in spelling {
        let mut next = Vec::new();
        for &(whole, under) in &states {
            next.append(&mut classes.iter().map_vec(|&c| (lexer.dfa.next(whole, c), lexer.patterns.next(under, c))));
        }
        states = sorted_set(next);
    }
    let host = |&(whole, under): &(DfaState, DfaState)| {
        let best = *lexer.patterns.accepts[under].iter().max_by_key(|&&id| lexer.token(id).rank)?;
        let is_tied = |&other: &TokenId| other != best && lexer.token(other).rank == lexer.token(best).rank;
        let is_sound = lexer.token(best).is_plain() && !lexer.patterns.accepts[under].iter().any(is_tied);
        (is_sound && lexer.plain_token(whole) == Some(literal)).then_some(best)
    };
    host(&states[0]).filter(|&first| states.iter().all(|state| host(state) == Some(first)))
}

/// A keyword as the table holds it.
type Entry = (Key, TokenKind);

fn entry(&(token, pattern): &(TokenId, &Pattern)) -> Entry {
    let text = if pattern.ignore_case { pattern.text.to_ascii_lowercase() } else { pattern.text.clone() };
    let packed = |bytes: &[u8]| bytes.iter().take(8).rev().fold(0, |packed, &byte| packed << 8 | u64::from(byte));
    let tail = if text.len() > 8 { packed(&text.as_bytes()[text.len() - 8..]) } else { 0 };
    (Key { head: packed(text.as_bytes()), tail, length: text.len() }, token.0 as TokenKind)
}

fn table(host: TokenId, ignores_case: bool, keywords: &[(TokenId, &Pattern)]) -> Option<Keywords> {
    let keys = keywords.iter().map_vec(entry);
    let (bucket_count, slot_count) = match keys.len() {
        count @ ..=MAX_UNDISPLACED => (0, count.next_power_of_two() * 4),
        count => ((count / 2).next_power_of_two(), (count + count / 8).next_power_of_two().min(1 << 16)),
    };
    let mut seeds = (1..=MAX_SEEDS).map(|number| number.wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let (seed, (displacements, placed)) =
        seeds.find_map(|seed| Some((seed, displace(&keys, seed, bucket_count, slot_count)?)))?;

    let slots = placed.into_iter().map(|entry| entry.unwrap_or((Key::default(), END)));
    let slots = slots.map_vec(|(key, token)| key.slot(token)).concat();
    let displacements = displacements.into_iter().map_vec(u16::to_le_bytes).into_flattened();
    let has_long = keys.iter().any(|(key, _)| key.length > 8);
    Some(Keywords { host: host.0 as TokenKind, ignores_case, has_long, seed, displacements, slots })
}

/// Hash and displace: from the fullest bucket on, finds a displacement that puts all its keys in free slots.
fn displace(
    keys: &[Entry],
    seed: u64,
    bucket_count: usize,
    slot_count: usize,
) -> Option<(Vec<u16>, Vec<Option<Entry>>)> {
    let mut buckets: Vec<Vec<(usize, Entry)>> = vec![Vec::new(); bucket_count.max(1)];
    for &key in keys {
        let ((bucket, slot), count) = (key.0.hash(seed), buckets.len());
        let (bucket, slot) = (&mut buckets[bucket % count], slot % slot_count);
        if bucket.iter().any(|&(other, _)| other == slot) {
            return None;
        }
        bucket.push((slot, key));
    }
    let mut order = (0..buckets.len()).collect_vec();
    sort_by_key(&mut order, |&bucket| std::cmp::Reverse(buckets[bucket].len()));
    let (mut displacements, mut slots) = (vec![0; buckets.len()], vec![None; slot_count]);
    for bucket in order {
        let fits = |&displacement: &usize| buckets[bucket].iter().all(|(slot, _)| slots[slot ^ displacement].is_none());
        let displacement = (0..slot_count).find(fits)?;
        buckets[bucket].iter().for_each(|&(slot, key)| slots[slot ^ displacement] = Some(key));
        displacements[bucket] = displacement as u16;
    }
    displacements.truncate(bucket_count);
    Some((displacements, slots))
}
