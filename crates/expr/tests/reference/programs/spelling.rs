//! A tree as text, in spellings that are drawn at random.

use super::generator::Random;
use super::tree::{Limit, Loop, Node, Range, Source};

/// The names of each function that has several, or none that the tree has.
#[rustfmt::skip]
const ALIASES: &[(&str, &[&str])] = &[
    ("log", &["log", "ln"]), ("asin", &["asin", "arcsin"]), ("atan", &["atan", "ArcTan"]), ("asinh", &["asinh", "arcsinh"]),
    ("atanh", &["atanh", "arctanh"]), ("diff", &["diff", "deriv"]), ("int", &["int", "intformal", "integrate"]),
    ("revert", &["revert", "Series_Reversion", "serreverse", "InverseSeries"]), ("csc", &["csc", "cosec"]),
    ("cot", &["cot", "cotan"]), ("csch", &["csch", "cosech"]), ("coth", &["coth", "cotanh"]),
    ("lambertw", &["LambertW", "ProductLog"]), ("hypergeom", &["hypergeom", "HypergeometricPFQ"]),
    ("theta_2", &["theta_2", "theta2"]), ("theta_3", &["theta_3", "theta3"]), ("theta_4", &["theta_4", "theta4"]),
    ("eta", &["eta", "dedekind_eta"]), ("ceiling", &["ceiling", "ceil"]), ("mu", &["mu", "moebius", "mobius", "MoebiusMu"]),
    ("phi", &["phi", "eulerphi"]), ("tau", &["tau", "numdiv", "sigma_0"]), ("sigma", &["sigma", "sigma_1"]),
    ("prime", &["prime", "ithprime"]), ("lucas", &["lucas", "LucasL"]), ("binomial", &["binomial", "Binomial"]),
    ("polynomial_gcd", &["gcd"]),
];

const LABELS: &[(&str, &str)] = &[
    ("", ""),
    ("", ""),
    ("G.f.: ", "."),
    ("O.g.f. (conjectured): ", ". - _A. Author_, Jan 01 2020"),
    ("Expansion of ", " (empirical)."),
];

/// How tightly the outermost operation of a text binds.
const SUM: u8 = 0;
const PRODUCT: u8 = 1;
const POWER: u8 = 2;
const ATOM: u8 = 3;

pub(crate) struct Speller<'a>(pub &'a mut Random);

impl Speller<'_> {
    /// The program, whose last statement is `last` if it has equations.
    pub(crate) fn program(&mut self, source: &Source, last: &str) -> String {
        let equation =
            |[left, right]: &[Node; 2]| format!("{} = {}", self.at(SUM, left), self.at(SUM, right));
        let statements = match source {
            Source::Equations { equations, conditions } => {
                let stated = conditions
                    .iter()
                    .map(|(order, value)| format!("A{}(0) = {value}", "'".repeat(*order)));
                equations.iter().map(equation).chain(stated).chain([last.into()]).collect()
            }
            Source::Recurrence { equation: sides, initial } => {
                let stated =
                    initial.iter().enumerate().map(|(n, value)| format!("a({n}) = {value}"));
                let plain = |node| Self::plain(node);
                return [format!("{} = {}", plain(&sides[0]), plain(&sides[1]))]
                    .into_iter()
                    .chain(stated)
                    .collect::<Vec<_>>()
                    .join("; ");
            }
            Source::Formula { b, value } if value.mentions("B") => {
                let [b, value] = [b, value].map(|node| self.at(SUM, node));
                if self.0.one_in(2) {
                    vec![format!("B = {b}"), value]
                } else {
                    vec![format!("{value}, where B = {b} + 0*x")]
                }
            }
            Source::Formula { value, .. } => vec![self.at(SUM, value)],
        };
        let (label, ending) = self.0.pick(LABELS);
        format!("{label}{}{ending}", statements.join(self.0.pick(&["; ", "\n"])))
    }

    /// A recurrence has only the plain grammar.
    fn plain(node: &Node) -> String {
        match node {
            Node::Negation(operand) => format!("(-{})", Self::plain(operand)),
            Node::Binary(op, pair) => {
                format!("({}{op}{})", Self::plain(&pair[0]), Self::plain(&pair[1]))
            }
            Node::Call("a", index) => {
                format!("a({})", Self::plain(&index[0]).trim_matches(['(', ')']))
            }
            Node::Call(name, arguments) => format!("{name}({})", Self::plain(&arguments[0])),
            _ => Speller(&mut Random(0)).at(ATOM, node),
        }
    }

    /// The text, as an operand that must bind at least so tightly.
    fn at(&mut self, binding: u8, node: &Node) -> String {
        match self.spell(node) {
            (text, own) if own < binding => format!("({text})"),
            (text, _) => text,
        }
    }

    fn spell(&mut self, node: &Node) -> (String, u8) {
        match node {
            Node::Number(value) => (value.to_string(), ATOM),
            Node::Name(name) => (name.to_string(), ATOM),
            Node::Infinity => ("oo".into(), ATOM),
            Node::Negation(operand) => (format!("-{}", self.at(POWER, operand)), SUM),
            Node::Binary(op, operands) => self.binary(*op, operands),
            Node::List(items) => (format!("[{}]", self.list(items)), ATOM),
            Node::Call(name, arguments) => self.call(name, arguments),
            Node::Loop(looped) => self.looped(looped),
        }
    }

    fn list(&mut self, items: &[Node]) -> String {
        items.iter().map(|item| self.at(SUM, item)).collect::<Vec<_>>().join(", ")
    }

    fn binary(&mut self, op: char, [a, b]: &[Node; 2]) -> (String, u8) {
        let style = self.0.below(6);
        match (op, a, b) {
            ('+' | '-', ..) => (format!("{} {op} {}", self.at(SUM, a), self.at(PRODUCT, b)), SUM),
            ('^', ..) if style == 0 => {
                (format!("{}^{{{}}}", self.at(ATOM, a), self.at(SUM, b)), POWER)
            }
            ('^', ..) => (
                format!(
                    "{}{}{}",
                    self.at(ATOM, a),
                    if style == 1 { "**" } else { "^" },
                    self.at(ATOM, b)
                ),
                POWER,
            ),
            (_, Node::Loop(first), Node::Loop(second)) if ends_before(first, second) => {
                (format!("{} {op} {}", self.open_loop(first), self.open_loop(second)), SUM)
            }
            ('/', ..) if style == 0 => {
                (format!("\\frac{{{}}}{{{}}}", self.at(SUM, a), self.at(SUM, b)), POWER)
            }
            ('*', Node::Number(_), Node::Name(_) | Node::Binary('+' | '-', _)) if style < 3 => {
                (format!("{}{}", self.at(ATOM, a), self.at(ATOM, b)), PRODUCT)
            }
            ('*', ..) if style == 3 => (
                format!(
                    "{} {} {}",
                    self.at(PRODUCT, a),
                    self.0.pick(&["·", "\\cdot"]),
                    self.at(POWER, b)
                ),
                PRODUCT,
            ),
            _ => (format!("{}{op}{}", self.at(PRODUCT, a), self.at(POWER, b)), PRODUCT),
        }
    }

    fn call(&mut self, name: &str, arguments: &[Node]) -> (String, u8) {
        let (style, first) = (self.0.below(4), &arguments[0]);
        let text = match (name, arguments, style) {
            ("factorial", _, 1..) => return (format!("{}!", self.at(ATOM, first)), POWER),
            ("double_factorial", ..) => return (format!("{}!!", self.at(ATOM, first)), POWER),
            ("exp", _, 0) => return (format!("e^{}", self.at(ATOM, first)), POWER),
            ("diff", [Node::Name("A")], 1..) => "A'".into(),
            ("diff", [f], 0) => format!("(d/dx ({}))", self.at(SUM, f)),
            ("int", [f], 0) => format!("(Integral {} dx)", self.at(PRODUCT, f)),
            ("sqrt", _, 0) => format!("√({})", self.at(SUM, first)),
            ("sqrt", _, 1) => format!("\\sqrt{{{}}}", self.at(SUM, first)),
            ("mod", [a, b], 0) => format!("({} mod {})", self.at(ATOM, a), self.at(ATOM, b)),
            ("binomial", [a, b], 0) => {
                format!("\\binom{{{}}}{{{}}}", self.at(SUM, a), self.at(SUM, b))
            }
            ("sigma", [n, k], 0 | 1) => format!("sigma[{}]({})", self.at(SUM, k), self.at(SUM, n)),
            _ => {
                let aliases = ALIASES
                    .iter()
                    .find(|entry| entry.0 == name)
                    .map_or(&[name][..], |entry| entry.1)
                    .to_vec();
                let [open, close] =
                    if style == 2 && name.len() > 1 { ['[', ']'] } else { ['(', ')'] };
                format!("{}{open}{}{close}", self.0.pick(&aliases), self.list(arguments))
            }
        };
        (text, ATOM)
    }

    /// As the OEIS has it, with a body that runs on.
    fn open_loop(&mut self, Loop { is_sum, index, range, body }: &Loop) -> String {
        let name = self.0.pick(if *is_sum {
            &["Sum", "Sum", "\\sum", "∑", "Σ"]
        } else {
            &["Product", "Prod", "\\prod", "∏", "Π"]
        });
        let sign = |limit: &Limit| if limit.is_strict { "<" } else { "<=" };
        let range = match range {
            Range::Divisors(n) => format!("{index}|{}", self.at(SUM, n)),
            Range::Between([lower, upper]) => match (&lower.value, &upper.value) {
                (None, None) if self.0.one_in(2) => format!("{index} in Z"),
                (Some(first), None) => {
                    format!("{index}{}{}", sign(lower).replace('<', ">"), self.at(SUM, first))
                }
                (Some(first), Some(last)) if lower.is_strict || upper.is_strict => {
                    format!(
                        "{}{}{index}{}{}",
                        self.at(SUM, first),
                        sign(lower),
                        sign(upper),
                        self.at(SUM, last)
                    )
                }
                _ => format!("{index}={}", self.limits([lower, upper]).join("..")),
            },
        };
        format!("{name}_{{{range}}} {}", self.at(PRODUCT, body))
    }

    fn limits(&mut self, [lower, upper]: [&Limit; 2]) -> [String; 2] {
        let infinity = self.0.pick(&["oo", "infinity", "Infinity", "∞"]);
        [(lower, "-"), (upper, "")].map(|(limit, sign)| match &limit.value {
            Some(node) => self.at(SUM, node),
            None => format!("{sign}{infinity}"),
        })
    }

    fn looped(&mut self, looped: &Loop) -> (String, u8) {
        let (Loop { is_sum, index, range, .. }, style) = (looped, self.0.below(8));
        let name = |sum: &'static str, product| if *is_sum { sum } else { product };
        let body = self.at(SUM, &looped.body);
        let text = match range {
            Range::Divisors(n) if *is_sum && style < 3 => {
                format!("sumdiv({}, {index}, {body})", self.at(SUM, n))
            }
            Range::Between([lower, upper]) if style < 5 && !lower.is_strict && !upper.is_strict => {
                let [first, last] = self.limits([lower, upper]);
                match style {
                    0 if upper.value.is_none() => {
                        format!("{}({index}={first}, {body})", name("suminf", "prodinf"))
                    }
                    0 | 1 => format!("{}({index}={first}, {last}, {body})", name("sum", "prod")),
                    2 => format!("{}({body}, {index}={first}..{last})", name("sum", "product")),
                    3 => format!("{}({body}, {index}={first}..{last})", name("add", "mul")),
                    _ => {
                        format!("{}[{body}, {{{index}, {first}, {last}}}]", name("Sum", "Product"))
                    }
                }
            }
            _ => format!("({})", self.open_loop(looped)),
        };
        (text, ATOM)
    }
}

/// Whether the manual says that the body of the first ends before the second, or that this makes no difference.
fn ends_before(first: &Loop, second: &Loop) -> bool {
    let is_infinite = matches!(&first.range, Range::Between([_, Limit { value: None, .. }]));
    first.index == second.index || first.is_sum || is_infinite
}
