//! Reading a judge's integers, through a buffer that stays in the cache.

use std::io::{ErrorKind, Read};

use fpseries::{Exponent, Mod998244353, Mod998244353 as P, Modulus, Poly, Residue, Series};
use fpseries_expr::{Integer, integers};

use crate::digits;
use crate::failure::{Failure, Result, quoted};

const BUFFER_BYTES: usize = 1 << 16;

/// The longest operand, so that a product of two is within the library's limit.
const COUNT_MAX: usize = fpseries::MAX_LEN / 2;

pub(super) struct Input {
    source: Box<dyn Read>,
    buffer: Vec<u8>,
    /// The part of the buffer that is still to be read.
    at: usize,
    end: usize,
    tokens_read: usize,
}

impl Input {
    pub(super) fn new(source: Box<dyn Read>) -> Self {
        Self { source, buffer: vec![0; BUFFER_BYTES], at: 0, end: 0, tokens_read: 0 }
    }

    fn peek(&mut self) -> Result<Option<u8>> {
        while self.at == self.end {
            match self.source.read(&mut self.buffer) {
                Ok(0) => return Ok(None),
                Ok(len) => (self.at, self.end) = (0, len),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    return Err(Failure::stopped(format!("cannot read standard input: {error}")));
                }
            }
        }
        Ok(Some(self.buffer[self.at]))
    }

    /// The next token, which is empty at the end.
    fn next_token(&mut self) -> Result<String> {
        self.token_up_to(Exponent::MAX_DIGITS + 1)
    }

    /// The same, cut off once it is longer than `max_len`.
    fn token_up_to(&mut self, max_len: usize) -> Result<String> {
        let mut token = Vec::new();
        while let Some(byte) = self.peek()?.filter(|_| token.len() <= max_len) {
            self.at += 1;
            if !byte.is_ascii_whitespace() {
                token.push(byte);
            } else if !token.is_empty() {
                break;
            }
        }
        self.tokens_read += 1;
        Ok(String::from_utf8_lossy(&token).trim_start_matches('\u{feff}').into())
    }

    fn unexpected(&self, expected: &str, token: &str) -> Failure {
        let found = if token.is_empty() { "the end of the input".into() } else { quoted(token) };
        Failure::malformed(format!(
            "number {} of the input: expected {expected}, found {found}",
            self.tokens_read
        ))
    }

    fn parsed<T: std::str::FromStr>(&mut self, expected: &str) -> Result<T> {
        let token = self.next_token()?;
        token.parse().map_err(|_| self.unexpected(expected, &token))
    }

    pub(super) fn expect_end(&mut self) -> Result<()> {
        let token = self.next_token()?;
        if token.is_empty() { Ok(()) } else { Err(self.unexpected("the end of the input", &token)) }
    }

    /// A length, a degree or an index.
    pub(super) fn count(&mut self) -> Result<usize> {
        match self.natural()? {
            count if count > COUNT_MAX as u128 => {
                Err(Failure::stopped(format!("the count {count} is past the limit of {COUNT_MAX}")))
            }
            count => Ok(count as usize),
        }
    }

    pub(super) fn counts<const N: usize>(&mut self) -> Result<[usize; N]> {
        let mut counts = [0; N];
        counts.iter_mut().try_for_each(|count| self.count().map(|read| *count = read))?;
        Ok(counts)
    }

    pub(super) fn natural(&mut self) -> Result<u128> {
        self.parsed("a whole number that is not negative")
    }

    pub(super) fn exponent(&mut self) -> Result<Exponent> {
        self.parsed(&format!("an exponent of at most {} digits", Exponent::MAX_DIGITS))
    }

    pub(super) fn index(&mut self) -> Result<u64> {
        self.parsed("a whole number from 0 to 2^64 - 1")
    }

    pub(super) fn long_integer(&mut self) -> Result<Integer> {
        let token = self.token_up_to(COUNT_MAX)?;
        let value = (token.len() <= COUNT_MAX).then(|| integers::from_decimal(&token)).flatten();
        value.ok_or_else(|| {
            self.unexpected(&format!("an integer of at most {COUNT_MAX} digits"), &token)
        })
    }

    /// `len` numbers, each made by `small` from a word or by `any` from another integer.
    pub(super) fn numbers<T>(
        &mut self,
        len: usize,
        small: impl Fn(u64) -> Option<T>,
        any: impl Fn(i128) -> Option<T>,
    ) -> Result<Vec<T>> {
        let mut numbers = Vec::new();
        numbers
            .try_reserve_exact(len)
            .map_err(|_| fpseries::Error::OutOfMemory { bytes: len * size_of::<T>() })?;
        while numbers.len() < len {
            let (bytes, before) = (&self.buffer[..self.end], numbers.len());
            self.at = digits::parse_run(bytes, self.at, |is_negative, value, next| {
                let number = match is_negative {
                    _ if numbers.len() == len || !next.is_ascii_whitespace() => None,
                    true => any(-i128::from(value)),
                    false => small(value).or_else(|| any(value.into())),
                };
                number.map(|number| numbers.push(number)).is_some()
            });
            self.tokens_read += numbers.len() - before;
            if numbers.len() < len {
                let token = self.next_token()?;
                numbers.push(
                    token
                        .parse()
                        .ok()
                        .and_then(&any)
                        .ok_or_else(|| self.unexpected("an integer in range", &token))?,
                );
            }
        }
        Ok(numbers)
    }

    pub(super) fn integers(&mut self, len: usize) -> Result<Vec<i64>> {
        self.numbers(len, |value| value.try_into().ok(), |value| value.try_into().ok())
    }

    pub(super) fn residues<M: Modulus<Word: TryFrom<u64>>>(
        &mut self,
        modulus: M,
        len: usize,
    ) -> Result<Vec<M::Word>> {
        self.numbers(
            len,
            |value| M::Word::try_from(value).ok().filter(|_| u128::from(value) < modulus.value()),
            |value| Some(Residue::new(modulus, value).value()),
        )
    }

    /// Residues modulo 998244353, as are those of the readers below.
    pub(super) fn words(&mut self, len: usize) -> Result<Vec<u32>> {
        self.residues(P, len)
    }

    pub(super) fn word(&mut self) -> Result<u32> {
        Ok(self.words(1)?[0])
    }

    pub(super) fn poly(&mut self, len: usize) -> Result<Poly<Mod998244353>> {
        Ok(Poly::new(P, self.words(len)?))
    }

    pub(super) fn series(&mut self, len: usize) -> Result<Series<Mod998244353>> {
        Ok(Series::new(P, self.words(len)?, len)?)
    }

    /// A length, and then that many terms.
    pub(super) fn counted_series(&mut self) -> Result<Series<Mod998244353>> {
        self.count().and_then(|len| self.series(len))
    }

    /// A series of `len` terms, from `count` pairs of an index and a value.
    pub(super) fn sparse_series(
        &mut self,
        len: usize,
        count: usize,
    ) -> Result<Series<Mod998244353>> {
        let mut terms = Series::new(P, [], len)?.into_coefficients();
        for _ in 0..count {
            let index = self.count()?;
            if index >= len {
                return Err(self.unexpected(&format!("an index below {len}"), &index.to_string()));
            }
            terms[index] = self.word()?;
        }
        Ok(Series::new(P, terms, len)?)
    }

    /// A length and a number of pairs, and then the pairs.
    pub(super) fn counted_sparse_series(&mut self) -> Result<Series<Mod998244353>> {
        self.counts().and_then(|[len, count]| self.sparse_series(len, count))
    }
}
