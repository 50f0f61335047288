//! Writing code that recurs with variations as calls of macros. This undoes most of the expansion
//! of the library's own, now that it is pruned, and finds other patterns too.
//!
//! A call expands to the very tokens that it replaces, so the compiled code is the same.

mod sites;
mod template;

use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::ops::Range;

use super::names::{LETTERS, LOWER, UPPER, identifiers};
use super::token::{Token, words};
use sites::Site;
use template::{Filling, Hole, Part, Template, Text};

/// No call is much shorter than this.
const SITE_BYTES_MIN: usize = 20;

/// Sites are sorted by their spelling, and each is compared with those so far after it.
const PARTNERS: [usize; 5] = [1, 2, 4, 9, 19];

/// A site that a template fits.
struct Call<'a> {
    site: &'a Site,
    /// The holes that are passed, and one stretch that fills each.
    arguments: Vec<(Hole, Range<usize>)>,
}

fn contains(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

impl<'a> Call<'a> {
    fn new(site: &'a Site, template: &Template, filling: Filling) -> Self {
        let holes = template.holes.iter().zip(filling).filter(|(hole, _)| **hole != Hole::Private);
        Self { site, arguments: holes.map(|(&hole, all)| (hole, all[0].clone())).collect() }
    }

    /// Two calls must be apart, or one must be within an argument of the other.
    fn allows(&self, other: &Self) -> bool {
        let (own, others) = (&self.site.range, &other.site.range);
        let passes = |call: &Self, range| {
            call.arguments.iter().any(|(_, it)| contains(it, range) && *it != call.site.range)
        };
        own.end <= others.start
            || others.end <= own.start
            || passes(self, others)
            || passes(other, own)
    }

    fn saving(&self, text: &Text) -> usize {
        let argument =
            |(hole, range): &(Hole, _)| text.bytes(range) + 1 + usize::from(*hole == Hole::Many);
        let call = "A!".len()
            + self.site.brackets.len()
            + self.arguments.iter().map(argument).sum::<usize>();
        text.bytes(&self.site.range).saturating_sub(call)
    }
}

/// The definitions of some macros, and the code with calls of them.
pub(super) fn with_templates(code: &[Token]) -> (Vec<String>, Vec<Token>) {
    let (text, mut sites) = (Text::new(code), sites::sites(code));
    sites.retain(|site| text.bytes(&site.range) >= SITE_BYTES_MIN);
    let candidates = candidates(&text, &sites);
    let (mut definitions, mut chosen) = (Vec::new(), Vec::<(String, Call)>::new());
    let mut names = identifiers(UPPER);
    // A template can only save less as others are chosen, so an old figure is an upper bound.
    let mut queue: BinaryHeap<_> = (0..candidates.len()).map(|at| (usize::MAX, at)).collect();
    while let Some((_, at)) = queue.pop() {
        let (template, kin) = &candidates[at];
        let mut calls = Vec::<Call>::new();
        for site in kin {
            if let Some(call) =
                text.fill(template, site.range.clone()).map(|it| Call::new(site, template, it))
                && call.saving(&text) > 0
                && chosen
                    .iter()
                    .map(|(_, other)| other)
                    .chain(&calls)
                    .all(|other| other.allows(&call))
            {
                calls.push(call);
            }
        }
        let rule = rule(&text, template);
        let cost = "macro_rules!A{}".len() + super::spacing::join(&rule).len();
        let saving =
            calls.iter().map(|call| call.saving(&text)).sum::<usize>().saturating_sub(cost);
        if saving > 0 && queue.peek().is_some_and(|&(bound, _)| bound > saving) {
            queue.push((saving, at));
        } else if let Some(name) = (saving > 0).then(|| names.next()).flatten() {
            definitions
                .extend([words(&format!("macro_rules ! {name} {{")), rule, words("}")].concat());
            chosen.extend(calls.into_iter().map(|call| (name.clone(), call)));
        }
    }
    chosen.sort_by_key(|(_, call)| (call.site.range.start, std::cmp::Reverse(call.site.range.end)));
    let mut out = Vec::new();
    write(code, 0..code.len(), &chosen, &mut out);
    (definitions, out)
}

/// Templates that fit two sites, each with the sites that start as those do.
fn candidates<'a>(text: &Text, sites: &'a [Site]) -> Vec<(Template, Vec<&'a Site>)> {
    let spelling = |at: usize| text.tokens[at].variable.is_none().then_some(text.spellings[at]);
    let mut families = BTreeMap::<_, Vec<_>>::new();
    for site in sites {
        families.entry(spelling(site.range.start)).or_default().push(site);
    }
    let mut candidates = Vec::new();
    for mut kin in families.into_values() {
        kin.sort_by_cached_key(|site| site.range.clone().map(spelling).collect::<Vec<_>>());
        let pairs = PARTNERS.iter().flat_map(|&step| kin.iter().zip(kin.iter().skip(step)));
        let promising = |(a, b): (&&'a Site, &&'a Site)| {
            let template = text.common(a.range.clone(), b.range.clone());
            let call = Call::new(a, &template, text.fill(&template, a.range.clone())?);
            (call.saving(text) >= SITE_BYTES_MIN / 2).then_some(template)
        };
        let templates: BTreeSet<_> = pairs.filter_map(promising).collect();
        for template in templates {
            let fits = |site: &&Site| text.fill(&template, site.range.clone()).is_some();
            let fitting = kin.iter().copied().filter(fits).collect();
            candidates.push((template, fitting));
        }
    }
    candidates
}

/// A template as the one rule of a macro.
fn rule(text: &Text, template: &Template) -> Vec<String> {
    let (mut pattern, mut uses) = (Vec::new(), Vec::new());
    let (mut parameters, mut variables) = (identifiers(LETTERS), identifiers(LOWER));
    for &hole in &template.holes {
        let name = if hole == Hole::Private { variables.next() } else { parameters.next() };
        let name = name.unwrap_or_default();
        uses.push(words(&match hole {
            Hole::Private => name,
            Hole::Single => {
                pattern.extend(words(&format!("${name} : tt")));
                format!("${name}")
            }
            Hole::Many => {
                pattern.extend(words(&format!("[ $ ( ${name} : tt ) * ]")));
                format!("$ ( ${name} ) *")
            }
        }));
    }
    let mut rule = [words("("), pattern, words(") => {")].concat();
    write_parts(text, &template.parts, &uses, &mut rule);
    [rule, words("}")].concat()
}

fn write_parts(text: &Text, parts: &[Part], holes: &[Vec<String>], out: &mut Vec<String>) {
    for part in parts {
        match part {
            Part::Fixed(at) => out.push(text.tokens[*at].text.clone()),
            Part::Group(at, parts) => {
                out.push(text.tokens[*at].text.clone());
                write_parts(text, parts, holes, out);
                out.push(text.closing(*at).text.clone());
            }
            Part::Single(hole) | Part::Many(hole) => out.extend_from_slice(&holes[*hole]),
        }
    }
}

/// Writes a stretch of the code, with the calls that are in it. They are in order, outermost first.
fn write(code: &[Token], mut rest: Range<usize>, calls: &[(String, Call)], out: &mut Vec<Token>) {
    for (at, (name, call)) in calls.iter().enumerate() {
        if !contains(&rest, &call.site.range) {
            continue;
        }
        out.extend_from_slice(&code[rest.start..call.site.range.start]);
        out.extend([name, "!", call.site.brackets[0]].map(Token::new));
        for (hole, range) in &call.arguments {
            out.extend((*hole == Hole::Many).then(|| Token::new("[")));
            write(code, range.clone(), &calls[at + 1..], out);
            out.extend((*hole == Hole::Many).then(|| Token::new("]")));
        }
        out.extend(call.site.brackets[1..].iter().copied().map(Token::new));
        rest.start = call.site.range.end;
    }
    out.extend_from_slice(&code[rest]);
}
