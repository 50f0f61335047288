//! `serde` for long moduli, and what extension fields share with them: versions 3 and 4 of the record.
//!
//! A coefficient is a string of decimal digits in text, and its 64-bit limbs, lowest first, in a binary format.

use std::ops::RangeInclusive;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::stored::{Coefficient, Version, read_record, write_record};
use crate::domain::Linear;
use crate::{BigRing, Domain, Limbs, UBig};

/// Those of 2^65536. Longer text is refused before it is converted.
const MAX_DIGITS: usize = 19_729;

pub(super) fn digits<'de, D: Deserializer<'de>>(deserializer: D) -> Result<UBig, D::Error> {
    let text = String::deserialize(deserializer)?;
    if text.len() > MAX_DIGITS {
        return Err(D::Error::custom("a number is past the limit of 2^65536"));
    }
    let number = text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()));
    number.ok_or_else(|| D::Error::custom(format!("{text:?} is not a string of digits")))
}

impl Serialize for Limbs {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(self)
        } else {
            self.as_limbs().serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Limbs {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            digits(deserializer).map(Self::from)
        } else {
            Vec::deserialize(deserializer).map(|limbs| Self::from_limbs(&limbs))
        }
    }
}

impl Serialize for BigRing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.value())
    }
}

impl<'de> Deserialize<'de> for BigRing {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(digits(deserializer)?).map_err(D::Error::custom)
    }
}

impl Coefficient<BigRing> for Limbs {
    const VERSIONS: RangeInclusive<Version> = Version::LONG..=Version::LONG;
}

pub(super) fn read<'de, M, D>(kind: &str, deserializer: D) -> Result<(M, Vec<M::Element>), D::Error>
where
    M: Domain<Element: Coefficient<M>> + Deserialize<'de>,
    D: Deserializer<'de>,
{
    let (modulus, terms) = read_record::<M, M::Element, D>(kind, deserializer)?;
    let reduced = modulus.algebra().reduced(&terms);
    match terms.iter().zip(&*reduced).position(|(term, reduced)| term != reduced) {
        Some(at) => {
            Err(D::Error::custom(format!("coefficient {at} is not below the modulus or the order")))
        }
        None => Ok((modulus, terms)),
    }
}

/// Implements the records of a residue, a polynomial and a series.
macro_rules! records {
    ($domain:ty, $version:expr) => {
        impl Serialize for crate::Residue<$domain> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                write_record(
                    $version,
                    "residue",
                    self.modulus,
                    std::slice::from_ref(&self.value),
                    serializer,
                )
            }
        }

        impl Serialize for crate::Poly<$domain> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                write_record($version, "polynomial", self.modulus, &self.terms, serializer)
            }
        }

        impl Serialize for crate::Series<$domain> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                write_record($version, "series", self.modulus, &self.terms, serializer)
            }
        }

        impl<'de> Deserialize<'de> for crate::Residue<$domain> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let (modulus, terms) = read::<$domain, D>("residue", deserializer)?;
                match &terms[..] {
                    [value] => Ok(Self::of_word(modulus, value.clone())),
                    _ => Err(D::Error::invalid_length(
                        terms.len(),
                        &"the one coefficient of a residue",
                    )),
                }
            }
        }

        impl<'de> Deserialize<'de> for crate::Poly<$domain> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                read("polynomial", deserializer)
                    .map(|(modulus, terms)| Self::from_reduced(modulus, terms))
            }
        }

        impl<'de> Deserialize<'de> for crate::Series<$domain> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                read("series", deserializer).map(|(modulus, terms)| Self { modulus, terms })
            }
        }
    };
}

#[cfg(feature = "fields")]
pub(super) use records;

records!(BigRing, Version::LONG);

#[cfg(test)]
mod tests {
    use serde_json::{from_str, to_string};

    use super::*;
    use crate::{Poly, Residue, Ring, Series};

    const SERIES: &str = r#"{"version":3,"kind":"series","modulus":"18446744073709551629","coefficients":["1","18446744073709551628","0"]}"#;

    fn series() -> Series<BigRing> {
        Series::from_signed(BigRing::new((1u128 << 64) + 13).unwrap(), &[1, -1], 3).unwrap()
    }

    #[test]
    fn version_3_is_written_and_read() {
        assert_eq!(to_string(&series()).unwrap(), SERIES);
        assert_eq!(from_str::<Series<BigRing>>(SERIES).unwrap(), series());
        let words =
            |words: &[u64]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
        let text = |text: &str| [words(&[text.len() as u64]), text.into()].concat();
        let stored = [
            vec![3, 0, 0, 0],
            text("series"),
            text("18446744073709551629"),
            words(&[3, 1, 1, 2, 12, 1, 0]),
        ]
        .concat();
        assert_eq!(bincode::serialize(&series()).unwrap(), stored);
        assert_eq!(bincode::deserialize::<Series<BigRing>>(&stored).unwrap(), series());
        let longest = BigRing::new(UBig::ONE << BigRing::MAX_BITS).unwrap();
        let (residue, poly) = (Residue::new(longest, -1), series().to_poly());
        assert_eq!(from_str::<Residue<BigRing>>(&to_string(&residue).unwrap()).unwrap(), residue);
        assert_eq!(ron::from_str::<Poly<BigRing>>(&ron::to_string(&poly).unwrap()).unwrap(), poly);
    }

    #[test]
    fn a_damaged_or_foreign_record_is_refused_by_its_cause() {
        for (right, wrong, cause) in [
            (":3,", ":5,", "not version 5"),
            (":3,", ":1,", "has a modulus of one word"),
            ("series", "polynomial", "this is a polynomial"),
            ("18446744073709551629", "7", "must be above 2^64"),
            ("628", "629", "coefficient 1 is not below"),
            (r#""0""#, r#""+0""#, "is not a string of digits"),
            ("628", &"9".repeat(20_000), "past the limit"),
        ] {
            let error = from_str::<Series<BigRing>>(&SERIES.replace(right, wrong)).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
        assert!(from_str::<Series<Ring>>(SERIES).unwrap_err().to_string().contains("`BigRing`"));
    }
}
