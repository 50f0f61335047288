//! The functions of an index, exactly.

use dashu_base::{Abs, BitTest, Gcd, Signed, UnsignedAbs};

use crate::limits::MAX_EXPONENT_BITS;
use crate::numbers::bits;
use crate::text::syntax::Arithmetic;
use crate::{Error, Integer, Natural, Rational, Result};

/// Numbers below this are factored by a table, and those below its square by trial division.
const SIEVE_MAX: usize = 1 << 22;

/// The largest `n` of `prime(n)`.
const PRIMES_MAX: i64 = 1 << 21;

#[derive(Default)]
pub(crate) struct Tables {
    /// The least prime factor of each number.
    least_factors: Vec<u32>,
    primes: Vec<u32>,
}

pub(super) fn too_large() -> Error {
    Error::limit(format!("this number is too large: the limit here is {MAX_EXPONENT_BITS} bits"))
}

impl Tables {
    /// Extends the tables to at least this length.
    fn sieve(&mut self, len: usize) {
        if len <= self.least_factors.len() {
            return;
        }
        let len = len.next_power_of_two().max(256);
        (self.least_factors, self.primes) = (vec![0; len], Vec::new());
        for n in 2..len {
            if self.least_factors[n] == 0 {
                self.least_factors[n] = n as u32;
                self.primes.push(n as u32);
            }
            let least = self.least_factors[n];
            for &p in self.primes.iter().take_while(|&&p| p <= least && (p as usize) * n < len) {
                self.least_factors[p as usize * n] = p;
            }
        }
    }

    /// Folds `step(total, prime, exponent)` over the factors of a positive number.
    fn fold_factors<T>(
        &mut self,
        n: i64,
        mut total: T,
        mut step: impl FnMut(T, i64, u32) -> Option<T>,
    ) -> Option<T> {
        let mut n = u64::try_from(n).ok().filter(|&n| n > 0 && n.isqrt() < SIEVE_MAX as u64)?;
        let largest = if n < SIEVE_MAX as u64 { n } else { n.isqrt() };
        self.sieve(1 + largest as usize);
        let mut trials = self.primes.iter().map(|&p| u64::from(p));
        while n > 1 {
            let tabled = self.least_factors.get(n as usize).map(|&p| u64::from(p));
            let p = tabled.or_else(|| trials.find(|&p| n % p == 0)).unwrap_or(n);
            let mut exponent = 0;
            while n % p == 0 {
                (n, exponent) = (n / p, exponent + 1);
            }
            total = step(total, p as i64, exponent)?;
        }
        Some(total)
    }

    /// A function of one integer, if it is defined there and its value fits in a word.
    pub(super) fn small(&mut self, function: Arithmetic, n: i64) -> Option<i64> {
        match function {
            Arithmetic::Abs => n.checked_abs(),
            Arithmetic::Moebius => {
                self.fold_factors(n, 1, |mu, _, exponent| Some(if exponent > 1 { 0 } else { -mu }))
            }
            Arithmetic::Totient => self.fold_factors(n, n, |phi, p, _| Some(phi / p * (p - 1))),
            Arithmetic::Sigma(power) => self.fold_factors(n, 1i64, |sigma, p, exponent| {
                let ratio = p.checked_pow(power.into())?;
                sigma.checked_mul(
                    (0..exponent)
                        .try_fold(1i64, |sum, _| sum.checked_mul(ratio)?.checked_add(1))?,
                )
            }),
            Arithmetic::Prime if (1..=PRIMES_MAX).contains(&n) => {
                while self.primes.len() < n as usize {
                    self.sieve(self.least_factors.len() + 1);
                }
                Some(self.primes[n as usize - 1].into())
            }
            _ => None,
        }
    }

    pub(super) fn divisors(&mut self, n: &Rational) -> Result<Vec<i64>> {
        let with_prime = |mut all: Vec<i64>, p: i64, exponent: u32| {
            for at in 0..all.len() * exponent as usize {
                all.push(all[at] * p);
            }
            Some(all)
        };
        self.fold_factors(positive(n)?, vec![1], with_prime).ok_or_else(too_far)
    }

    pub(crate) fn apply(
        &mut self,
        function: Arithmetic,
        arguments: &[Rational],
    ) -> Result<Rational> {
        let (a, b) = (&arguments[0], arguments.get(1));
        let second = || b.cloned().unwrap_or_default();
        Ok(match function {
            Arithmetic::Floor => a.floor().into(),
            Arithmetic::Ceiling => a.ceil().into(),
            Arithmetic::Abs => a.clone().abs(),
            Arithmetic::Mod if second().is_zero() => {
                return Err(fpseries::Error::DivisionByZero.into());
            }
            Arithmetic::Mod => a - second() * (a / second()).floor(),
            Arithmetic::Gcd | Arithmetic::Lcm => {
                let (a, b) = (whole(a)?.unsigned_abs(), whole(&second())?.unsigned_abs());
                let gcd = if a.is_zero() || b.is_zero() { &a + &b } else { (&a).gcd(&b) };
                if function == Arithmetic::Gcd || gcd.is_zero() {
                    gcd.into()
                } else {
                    (a * b / gcd).into()
                }
            }
            Arithmetic::Factorial | Arithmetic::DoubleFactorial => {
                let step = if function == Arithmetic::Factorial { 1 } else { 2 };
                if whole(a)? < Integer::from(1 - step) {
                    return Err(Error::no_answer(format!(
                        "the negative number {a} has no factorial"
                    )));
                }
                falling(a, step, &(a / Rational::from(step)).ceil())?
            }
            Arithmetic::Binomial => binomial(a, &whole(&second())?)?,
            Arithmetic::Fibonacci | Arithmetic::Lucas => {
                let n = i64::try_from(whole(a)?)
                    .ok()
                    .filter(|n| n.unsigned_abs() <= MAX_EXPONENT_BITS as u64)
                    .ok_or_else(too_large)?;
                let [this, next] = fibonacci(n.unsigned_abs());
                let is_lucas = function == Arithmetic::Lucas;
                let value = if is_lucas { 2 * next - this } else { this };
                if n < 0 && (n % 2 != 0) == is_lucas { (-value).into() } else { value.into() }
            }
            Arithmetic::Sigma(own) => {
                let power = isize::try_from(b.map_or(Ok(own.into()), whole)?).ok();
                let power = power
                    .filter(|power| {
                        power.unsigned_abs().saturating_mul(bits(a)) <= MAX_EXPONENT_BITS
                    })
                    .ok_or_else(too_large)?;
                self.divisors(a)?
                    .into_iter()
                    .fold(Rational::ZERO, |sum, d| sum + Rational::from(d).pow(power))
            }
            Arithmetic::Moebius | Arithmetic::Totient | Arithmetic::Prime => {
                self.small(function, positive(a)?).ok_or_else(too_far)?.into()
            }
        })
    }
}

fn too_far() -> Error {
    Error::limit(format!(
        "this argument is past the limit: 2^44 for a number to factor, and {PRIMES_MAX} for prime"
    ))
}

fn whole(value: &Rational) -> Result<Integer> {
    if value.is_int() {
        return Ok(value.numerator().clone());
    }
    let shown = if bits(value) < 128 { value.to_string() } else { "a fraction".into() };
    Err(Error::no_answer(format!("this function needs a whole number, and not {shown}")))
}

fn positive(value: &Rational) -> Result<i64> {
    if whole(value)? < Integer::ONE {
        let shown = if value.is_zero() { "0" } else { "a negative one" };
        let message =
            format!("a function of divisors or primes needs a positive number, and not {shown}");
        return Err(Error::no_answer(message));
    }
    value.numerator().try_into().map_err(|_| too_far())
}

/// `top · (top − step) ⋯`, for `count` factors.
fn falling(top: &Rational, step: i64, count: &Integer) -> Result<Rational> {
    fn product(factor: &impl Fn(usize) -> Integer, first: usize, end: usize) -> Integer {
        let middle = first.midpoint(end);
        if end - first > 8 {
            product(factor, first, middle) * product(factor, middle, end)
        } else {
            (first..end).map(factor).product()
        }
    }
    let count = usize::try_from(count).ok();
    let size = |count: usize| bits(top).saturating_sub(3).max(count.bit_len().saturating_sub(2));
    let count = count
        .filter(|&count| count.saturating_mul(size(count)) <= MAX_EXPONENT_BITS)
        .ok_or_else(too_large)?;
    let (numerator, denominator) = (top.numerator(), top.denominator());
    let factor = |k: usize| numerator - Integer::from(step) * k * denominator;
    Ok(Rational::from_parts(product(&factor, 0, count), denominator.pow(count)))
}

/// For any upper argument. It is zero for a negative lower one.
fn binomial(top: &Rational, bottom: &Integer) -> Result<Rational> {
    let is_natural = top.is_int() && !top.is_negative();
    let count =
        if is_natural { bottom.clone().min(top.numerator() - bottom) } else { bottom.clone() };
    if count.is_negative() {
        return Ok(Rational::ZERO);
    }
    let (above, below) = (falling(top, 1, &count)?, falling(&count.clone().into(), 1, &count)?);
    Ok(if top.is_int() { (above.numerator() / below.numerator()).into() } else { above / below })
}

/// `F(n)` and `F(n + 1)`, from `F(2k) = F(k)·(2F(k+1) − F(k))` and `F(2k+1) = F(k)² + F(k+1)²`.
fn fibonacci(n: u64) -> [Integer; 2] {
    (0..Natural::from(n).bit_len()).rev().fold([Integer::ZERO, Integer::ONE], |[a, b], bit| {
        let (even, odd) = (&a * (2 * &b - &a), &a * &a + &b * &b);
        if n >> bit & 1 == 1 { [odd.clone(), even + odd] } else { [even, odd] }
    })
}
