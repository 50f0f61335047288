//! `serde`: one versioned record for residues, polynomials and series, which is checked as it is read.

use std::borrow::Cow;

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::modular::Sealed;
use crate::{Mod, Mod64, Modulus, Poly, Residue, Ring, Series, Word};

/// Comes first, so that a later format is refused by its number and not by what follows.
#[derive(Serialize, Deserialize)]
#[serde(try_from = "u32")]
struct Version(u32);

const VERSION: u32 = 1;

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        let refusal = || format!("this fpseries reads version {VERSION}, not version {version}");
        (version == VERSION).then_some(Self(version)).ok_or_else(refusal)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "fpseries", deny_unknown_fields)]
struct Record<'a, M, W: Clone> {
    version: Version,
    kind: Cow<'a, str>,
    modulus: M,
    coefficients: Cow<'a, [W]>,
}

fn write<M: Modulus<Word: Serialize> + Serialize, S: Serializer>(
    kind: &str,
    modulus: M,
    terms: &[M::Word],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let version = Version(VERSION);
    Record { version, kind: kind.into(), modulus, coefficients: terms.into() }.serialize(serializer)
}

fn read<'de, M: Modulus<Word: DeserializeOwned> + Deserialize<'de>, D: Deserializer<'de>>(
    expected: &str,
    deserializer: D,
) -> Result<(M, Vec<M::Word>), D::Error> {
    let Record { kind, modulus, coefficients, .. } =
        Record::<M, M::Word>::deserialize(deserializer)?;
    if kind != expected {
        return Err(D::Error::custom(format!("expected a {expected}, but this is a {kind}")));
    }
    match coefficients.iter().position(|&term| term > modulus.ring().minus_one()) {
        Some(at) => Err(D::Error::custom(format!(
            "coefficient {at} is {}, which is not below the modulus {}",
            coefficients[at].wide(),
            modulus.value()
        ))),
        None => Ok((modulus, coefficients.into_owned())),
    }
}

impl<M: Modulus<Word: Serialize> + Serialize> Serialize for Residue<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write("residue", self.modulus(), &[self.value()], serializer)
    }
}

impl<M: Modulus<Word: Serialize> + Serialize> Serialize for Poly<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write("polynomial", self.modulus, &self.terms, serializer)
    }
}

impl<M: Modulus<Word: Serialize> + Serialize> Serialize for Series<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write("series", self.modulus, &self.terms, serializer)
    }
}

impl<'de, M: Modulus<Word: DeserializeOwned> + Deserialize<'de>> Deserialize<'de> for Residue<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (modulus, terms) = read::<M, D>("residue", deserializer)?;
        match terms[..] {
            [value] => Ok(Self::of_word(modulus, value)),
            _ => Err(D::Error::invalid_length(terms.len(), &"the one coefficient of a residue")),
        }
    }
}

impl<'de, M: Modulus<Word: DeserializeOwned> + Deserialize<'de>> Deserialize<'de> for Poly<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read("polynomial", deserializer).map(|(modulus, terms)| Self::from_reduced(modulus, terms))
    }
}

impl<'de, M: Modulus<Word: DeserializeOwned> + Deserialize<'de>> Deserialize<'de> for Series<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read("series", deserializer).map(|(modulus, terms)| Self { modulus, terms })
    }
}

/// A modulus is a string of digits, since 2^64 is past the integers of many formats.
impl<W: Word> Serialize for Ring<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.value())
    }
}

impl<'de, W: Word> Deserialize<'de> for Ring<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let digits = String::deserialize(deserializer)?;
        let refusal = |_| D::Error::custom(format!("{digits:?} is not a modulus"));
        Self::new(digits.parse().map_err(refusal)?).map_err(D::Error::custom)
    }
}

macro_rules! constant_modulus {
    ($type:ident, $value:ty) => {
        impl<const M: $value> Serialize for $type<M> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.ring().serialize(serializer)
            }
        }

        impl<'de, const M: $value> Deserialize<'de> for $type<M> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                match Ring::<u64>::deserialize(deserializer)?.value() {
                    found if found == Self.value() => Ok(Self),
                    found => Err(D::Error::custom(format!("the modulus is {found}, not {M}"))),
                }
            }
        }
    };
}

constant_modulus!(Mod, u64);
constant_modulus!(Mod64, u128);

#[cfg(test)]
mod tests {
    use serde_json::{from_str, to_string};

    use super::*;

    const SERIES: &str = r#"{"version":1,"kind":"series","modulus":"7","coefficients":[1,6,0]}"#;

    #[test]
    fn version_1_is_written_and_read() {
        let series = Series::new(Mod::<7>, [1, 6], 3).unwrap();
        assert_eq!(to_string(&series).unwrap(), SERIES);
        assert_eq!(from_str::<Series<Mod<7>>>(SERIES).unwrap(), series);
        assert_eq!(from_str::<Series<Ring>>(SERIES).unwrap().coefficients(), [1, 6, 0]);
        let poly = SERIES.replace("series", "polynomial");
        assert_eq!(from_str::<Poly<Mod<7>>>(&poly).unwrap(), series.to_poly());
        assert_eq!(to_string(&series.to_poly()).unwrap(), poly.replace(",0]", "]"));
        let largest = Residue::new(Ring::<u64>::new(1 << 64).unwrap(), -1);
        let text = r#"{"version":1,"kind":"residue","modulus":"18446744073709551616","coefficients":[18446744073709551615]}"#;
        assert_eq!(to_string(&largest).unwrap(), text);
        assert_eq!(from_str::<Residue<Ring>>(text).unwrap(), largest);
    }

    #[test]
    fn a_damaged_record_is_refused_by_its_cause() {
        for (right, wrong, cause) in [
            (r#"1,"kind""#, r#"2,"type""#, "not version 2"),
            ("series", "polynomial", "this is a polynomial"),
            (r#""7""#, r#""11""#, "is 11, not 7"),
            (r#""7""#, r#""1""#, "must be from 2"),
            (r#""7""#, r#""seven""#, "is not a modulus"),
            (",6,", ",7,", "coefficient 1 is 7"),
            (r#""version":1,"#, "", "missing field `version`"),
        ] {
            let error = from_str::<Series<Mod<7>>>(&SERIES.replace(right, wrong)).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
        assert!(from_str::<Residue<Ring>>(&SERIES.replace("series", "residue")).is_err());
    }
}
