//! From expressions back to text, with every `*` and every bracket that matters.

use std::collections::HashSet;
use std::ops::Range;

use dashu_base::Signed;

use super::builtin::{Arithmetic, Builtin, Special};
use super::function::Function;
use super::names::is_variable;
use super::tree::{Binary, Binder, Condition, Expr, Fold, Side, Syntax};
use crate::Rational;

/// How tightly the outermost operation of a text binds.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Negation,
    Power,
    Factorial,
    #[default]
    Atom,
}

#[derive(Default)]
struct Printed {
    text: String,
    binding: Binding,
    /// Whether it is a series' name, with any primes.
    takes_prime: bool,
}

impl Printed {
    fn new(text: String, binding: Binding) -> Self {
        Self { text, binding, takes_prime: false }
    }

    /// The text, as an operand that must bind at least so tightly.
    fn within(self, binding: Binding) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text }
    }
}

pub(crate) struct Printer<'a> {
    syntax: &'a Syntax<'a>,
    /// The names in the program, which may hide built-in ones.
    taken: HashSet<&'a str>,
    /// The expressions whose spelling drew a warning, and that get one which does not.
    pub doubtful: HashSet<usize>,
    /// The variable that the series is in.
    pub variable: &'a str,
    /// A parameter that stands for that variable.
    pub alias: Option<&'a str>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(syntax: &'a Syntax<'a>) -> Self {
        let taken = syntax.exprs.iter().filter_map(|(expr, _)| match *expr {
            Expr::Name(name) | Expr::Loop { binder: Binder { index: name, .. }, .. } => Some(name),
            _ => None,
        });
        let taken = taken.chain(syntax.series.iter().copied()).collect();
        Self { syntax, taken, doubtful: HashSet::new(), variable: "x", alias: None }
    }

    pub(crate) fn side(&self, Side { exprs, ending, .. }: &Side) -> String {
        let known = self.expression(exprs);
        match ending {
            None => known,
            Some(power) if power.is_empty() => known + " + ...",
            Some(power) => format!("{known} + O({})", self.expression(power)),
        }
    }

    pub(crate) fn condition(&self, Condition { name, order, exprs, .. }: &Condition) -> String {
        format!("{name}{}(0) = {}", "'".repeat(*order), self.expression(exprs))
    }

    /// The last of these expressions, which is made of the others.
    pub(crate) fn expression(&self, exprs: &Range<usize>) -> String {
        let mut done = Vec::<Printed>::new();
        for at in exprs.clone() {
            let take = |expr: usize| std::mem::take(&mut done[expr - exprs.start]);
            let operands = self.syntax.exprs[at].0.operands().into_iter().map(take).collect();
            done.push(self.print(at, operands));
        }
        done.pop().unwrap_or_default().text
    }

    fn print(&self, at: usize, mut operands: Vec<Printed>) -> Printed {
        let is_doubtful = self.doubtful.contains(&at);
        match &self.syntax.exprs[at].0 {
            Expr::Number(value) => number(value),
            &Expr::Name(name) => {
                let takes_prime = !is_variable(name) || self.syntax.series.contains(name);
                let name = if self.alias == Some(name) { self.variable } else { name };
                Printed { text: name.into(), binding: Binding::Atom, takes_prime }
            }
            Expr::Index { name, .. } => Printed::new(name.to_string(), Binding::Atom),
            Expr::Infinity => Printed::new(self.spelled("oo"), Binding::Atom),
            Expr::Dots => Printed::new("...".into(), Binding::Atom),
            Expr::Binary(op, ..) => binary(*op, operands.remove(0), operands.remove(0)),
            Expr::Pow(..) => {
                let (base, exponent) = (operands.remove(0), operands.remove(0));
                // Before a slash, a bare 1 would draw a warning.
                let exponent = if exponent.text == "1" {
                    "(1)".into()
                } else {
                    exponent.within(Binding::Atom)
                };
                let text = base.within(Binding::Factorial) + "^" + &exponent;
                Printed::new(text, Binding::Power)
            }
            Expr::Call(builtin, _) => self.builtin(*builtin, operands, is_doubtful),
            Expr::Apply(..) if operands.len() == 2 && (is_doubtful || !operands[0].takes_prime) => {
                call(&self.spelled(Function::Compose.name()), operands)
            }
            Expr::Apply(..) => call(&operands.remove(0).text, operands),
            Expr::Loop { binder, .. } => self.looped(binder, operands),
        }
    }

    /// A built-in name, in a letter case that the program has not taken.
    fn spelled(&self, name: &str) -> String {
        let capitals = |count: usize| name[..count].to_uppercase() + &name[count..];
        let mut spellings = (0..=name.len()).map(capitals);
        spellings.find(|spelling| !self.taken.contains(&spelling[..])).unwrap_or(name.into())
    }

    fn builtin(&self, builtin: Builtin, mut arguments: Vec<Printed>, is_doubtful: bool) -> Printed {
        let name = |builtin: Builtin| self.spelled(builtin.name().unwrap_or("O"));
        let variable = Printed::new(self.variable.into(), Binding::Atom);
        match (builtin, &mut arguments[..]) {
            (Builtin::Arithmetic(Arithmetic::Factorial), [n]) => suffixed(n, "!"),
            (Builtin::Arithmetic(Arithmetic::DoubleFactorial), [n]) => suffixed(n, "!!"),
            (Builtin::DIFF, [f]) if f.takes_prime && !is_doubtful => {
                Printed { text: format!("{}'", f.text), ..*f }
            }
            (Builtin::DIFF | Builtin::INT, [_]) if is_doubtful => {
                arguments.push(variable);
                call(&name(builtin), arguments)
            }
            (Builtin::Special(Special::Hypergeom), [count, f, parameters @ ..]) => {
                let (upper, lower) = parameters.split_at(count.text.parse().unwrap_or(0));
                let (name, upper, lower) = (name(builtin), list(upper), list(lower));
                Printed::new(format!("{name}([{upper}], [{lower}], {})", f.text), Binding::Atom)
            }
            (Builtin::Special(Special::Eta), _) if is_doubtful => {
                call(&name(Builtin::Special(Special::DedekindEta)), arguments)
            }
            (Builtin::Special(Special::Theta(_)), _) if is_doubtful => {
                arguments.insert(0, call(&name(builtin), vec![variable]));
                call(&self.spelled(Function::Compose.name()), arguments)
            }
            _ => call(&name(builtin), arguments),
        }
    }

    /// As PARI has it, which no other reading of the limits is known for.
    fn looped(&self, Binder { fold, index, .. }: &Binder, operands: Vec<Printed>) -> Printed {
        let name = self.spelled(if *fold == Fold::Sum { "sum" } else { "prod" });
        let text = match &operands[..] {
            [multiple, body] => format!("{name}({index}|{}, {})", multiple.text, body.text),
            _ => format!("{name}({index}={})", list(&operands)),
        };
        Printed::new(text, Binding::Atom)
    }
}

fn number(value: &Rational) -> Printed {
    let binding = match value {
        _ if !value.is_int() => Binding::Product,
        _ if value.is_negative() => Binding::Negation,
        _ => Binding::Atom,
    };
    Printed::new(value.to_string(), binding)
}

fn binary(op: Binary, a: Printed, b: Printed) -> Printed {
    // A minus sign is parsed as a factor of −1, which no other text gives as a bare number.
    if op == Binary::Mul && a.text == "-1" && b.binding >= Binding::Power {
        return Printed::new(format!("-{}", b.text), Binding::Negation);
    }
    let (sign, binding, tighter) = match op {
        Binary::Add => (" + ", Binding::Sum, Binding::Product),
        Binary::Sub => (" - ", Binding::Sum, Binding::Product),
        Binary::Mul => ("*", Binding::Product, Binding::Power),
        Binary::Div => ("/", Binding::Product, Binding::Power),
    };
    let right = if b.text.starts_with('-') { b.within(Binding::Power) } else { b.within(tighter) };
    Printed::new(a.within(binding) + sign + &right, binding)
}

fn suffixed(operand: &mut Printed, suffix: &str) -> Printed {
    Printed::new(std::mem::take(operand).within(Binding::Atom) + suffix, Binding::Factorial)
}

fn list(items: &[Printed]) -> String {
    items.iter().map(|item| &item.text[..]).collect::<Vec<_>>().join(", ")
}

fn call(name: &str, arguments: Vec<Printed>) -> Printed {
    Printed::new(format!("{name}({})", list(&arguments)), Binding::Atom)
}
