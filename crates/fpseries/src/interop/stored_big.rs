//! `serde` for long moduli: version 3 of the record.
//!
//! A coefficient is a string of decimal digits in text, and its 64-bit limbs, lowest first, in a binary format.

use serde::de::{Error, SeqAccess};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::stored::{Coefficient, Version, read_record, write_record};
use crate::{BigRing, Limbs, Poly, Residue, Series, UBig};

/// Those of 2^65536. Longer text is refused before it is converted.
const MAX_DIGITS: usize = 19_729;

fn digits<'de, D: Deserializer<'de>>(deserializer: D) -> Result<UBig, D::Error> {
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
    const IS_LONG: bool = true;

    fn next_all<'de, A: SeqAccess<'de>>(
        _: Version,
        _: BigRing,
        fields: &mut A,
    ) -> Result<Option<Vec<Self>>, A::Error> {
        fields.next_element()
    }
}

fn read<'de, D: Deserializer<'de>>(
    kind: &str,
    deserializer: D,
) -> Result<(BigRing, Vec<Limbs>), D::Error> {
    let (ring, terms) = read_record::<BigRing, Limbs, D>(kind, deserializer)?;
    let modulus = Limbs::from(ring.value());
    match terms.iter().position(|term| *term >= modulus) {
        Some(at) => Err(D::Error::custom(format!("coefficient {at} is not below the modulus"))),
        None => Ok((ring, terms)),
    }
}

impl Serialize for Residue<BigRing> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_record(
            Version::LONG,
            "residue",
            self.clone().modulus(),
            &[self.clone().value()][..],
            serializer,
        )
    }
}

impl Serialize for Poly<BigRing> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_record(Version::LONG, "polynomial", self.modulus, &self.terms, serializer)
    }
}

impl Serialize for Series<BigRing> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_record(Version::LONG, "series", self.modulus, &self.terms, serializer)
    }
}

impl<'de> Deserialize<'de> for Residue<BigRing> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (modulus, terms) = read("residue", deserializer)?;
        match <[Limbs; 1]>::try_from(terms) {
            Ok([value]) => Ok(Self::of_word(modulus, value)),
            Err(terms) => {
                Err(D::Error::invalid_length(terms.len(), &"the one coefficient of a residue"))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Poly<BigRing> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read("polynomial", deserializer).map(|(modulus, terms)| Self::from_reduced(modulus, terms))
    }
}

impl<'de> Deserialize<'de> for Series<BigRing> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read("series", deserializer).map(|(modulus, terms)| Self { modulus, terms })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{from_str, to_string};

    use super::*;
    use crate::Ring;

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
            (":3,", ":4,", "not version 4"),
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
