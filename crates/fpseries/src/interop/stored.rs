//! `serde`: one versioned record for residues, polynomials and series, which is checked as it is read.
//!
//! A binary format may not say how wide its integers are. Version 1 has the writer's own words, so there
//! only a reader with the same words can read it. In version 2 the modulus decides. Text is the same in
//! both, and is still written as version 1. Version 3 is for long moduli, and 4 for extension fields.

use std::fmt;
use std::marker::PhantomData;
use std::ops::RangeInclusive;

use serde::de::{DeserializeOwned, Error, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::modular::Sealed;
use crate::{Mod, Mod64, Modulus, Poly, Residue, Ring, Series, Word};

const NAME: &str = "fpseries";
const FIELDS: &[&str] = &["version", "kind", "modulus", "coefficients"];

/// Comes first, so that a later format is refused by its number and not by what follows.
#[derive(Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize)]
pub(super) struct Version(u32);

impl Version {
    const OWN_WORDS: Self = Self(1);
    const WORDS_BY_MODULUS: Self = Self(2);
    pub(super) const LONG: Self = Self(3);
    pub(super) const FIELD: Self = Self(4);

    /// Refuses a version that is unknown, or that is for another kind of modulus.
    fn checked<E: Error>(self, readable: RangeInclusive<Self>) -> Result<Self, E> {
        let has = match self {
            _ if readable.contains(&self) => return Ok(self),
            Self::OWN_WORDS | Self::WORDS_BY_MODULUS => "a modulus of one word",
            Self::LONG => "a modulus that needs a `BigRing`",
            Self::FIELD => "a modulus that needs a `Field`",
            Self(other) => {
                return Err(E::custom(format!(
                    "this fpseries reads versions 1 to 4, not version {other}"
                )));
            }
        };
        Err(E::custom(format!("a record of version {} has {has}", self.0)))
    }

    /// Whether the coefficients are stored as `u32`, and not as `u64`.
    fn is_narrow<M: Modulus>(self, modulus: M) -> bool {
        if self.0 == Self::OWN_WORDS.0 { M::Word::BITS == 32 } else { modulus.value() <= 1 << 32 }
    }
}

struct Stored<'a, W> {
    terms: &'a [W],
    is_narrow: bool,
}

impl<W: Word> Serialize for Stored<'_, W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let words = self.terms.iter().map(|term| term.wide());
        if self.is_narrow {
            serializer.collect_seq(words.map(|word| word as u32))
        } else {
            serializer.collect_seq(words)
        }
    }
}

fn write<M: Modulus + Serialize, S: Serializer>(
    kind: &str,
    modulus: M,
    terms: &[M::Word],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let version =
        if serializer.is_human_readable() { Version::OWN_WORDS } else { Version::WORDS_BY_MODULUS };
    write_record(
        version,
        kind,
        modulus,
        Stored { terms, is_narrow: version.is_narrow(modulus) },
        serializer,
    )
}

pub(super) fn write_record<S: Serializer>(
    version: Version,
    kind: &str,
    modulus: impl Serialize,
    coefficients: impl Serialize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut record = serializer.serialize_struct(NAME, FIELDS.len())?;
    record.serialize_field("version", &version)?;
    record.serialize_field("kind", kind)?;
    record.serialize_field("modulus", &modulus)?;
    record.serialize_field("coefficients", &coefficients)?;
    record.end()
}

struct Record<M, T> {
    kind: String,
    modulus: M,
    coefficients: Vec<T>,
}

/// What the coefficients of a modulus are read as.
pub(super) trait Coefficient<M>: DeserializeOwned {
    const VERSIONS: RangeInclusive<Version>;

    /// The last field, in a format that may not describe its integers.
    fn next_all<'de, A: SeqAccess<'de>>(
        _: Version,
        _: M,
        fields: &mut A,
    ) -> Result<Option<Vec<Self>>, A::Error> {
        fields.next_element()
    }
}

impl<M: Modulus> Coefficient<M> for u64 {
    const VERSIONS: RangeInclusive<Version> = Version::OWN_WORDS..=Version::WORDS_BY_MODULUS;

    fn next_all<'de, A: SeqAccess<'de>>(
        version: Version,
        modulus: M,
        fields: &mut A,
    ) -> Result<Option<Vec<u64>>, A::Error> {
        if !version.is_narrow(modulus) {
            return fields.next_element();
        }
        let words = fields.next_element::<Vec<u32>>()?;
        Ok(words.map(|words| words.into_iter().map(u64::from).collect()))
    }
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Field {
    Version,
    Kind,
    Modulus,
    Coefficients,
}

struct RecordVisitor<M, T>(PhantomData<(M, T)>);

impl<'de, M: Copy + Deserialize<'de>, T: Coefficient<M>> Visitor<'de> for RecordVisitor<M, T> {
    type Value = Record<M, T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a record of fpseries")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Record<M, T>, A::Error> {
        let version =
            present(fields.next_element::<Version>()?, "version")?.checked(T::VERSIONS)?;
        let kind = present(fields.next_element()?, "kind")?;
        let modulus: M = present(fields.next_element()?, "modulus")?;
        let coefficients = T::next_all(version, modulus, &mut fields)?;
        Ok(Record { kind, modulus, coefficients: present(coefficients, "coefficients")? })
    }

    /// A format that names its fields also describes its integers.
    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Record<M, T>, A::Error> {
        let mut version = None;
        let mut kind = None;
        let mut modulus = None;
        let mut coefficients = None;
        while let Some(field) = fields.next_key()? {
            let at = match field {
                Field::Version => version
                    .replace(fields.next_value::<Version>()?.checked(T::VERSIONS)?)
                    .and(Some(0)),
                Field::Kind => kind.replace(fields.next_value()?).and(Some(1)),
                Field::Modulus => modulus.replace(fields.next_value()?).and(Some(2)),
                Field::Coefficients => coefficients.replace(fields.next_value()?).and(Some(3)),
            };
            if let Some(repeated) = at {
                return Err(Error::duplicate_field(FIELDS[repeated]));
            }
        }
        present(version, "version")?;
        Ok(Record {
            kind: present(kind, "kind")?,
            modulus: present(modulus, "modulus")?,
            coefficients: present(coefficients, "coefficients")?,
        })
    }
}

fn present<T, E: Error>(value: Option<T>, field: &'static str) -> Result<T, E> {
    value.ok_or_else(|| E::missing_field(field))
}

/// A record of the expected kind, whose coefficients are yet to be checked.
pub(super) fn read_record<
    'de,
    M: Copy + Deserialize<'de>,
    T: Coefficient<M>,
    D: Deserializer<'de>,
>(
    expected: &str,
    deserializer: D,
) -> Result<(M, Vec<T>), D::Error> {
    let Record { kind, modulus, coefficients } =
        deserializer.deserialize_struct(NAME, FIELDS, RecordVisitor::<M, T>(PhantomData))?;
    if kind != expected {
        return Err(D::Error::custom(format!("expected a {expected}, but this is a {kind}")));
    }
    Ok((modulus, coefficients))
}

fn read<'de, M: Modulus + Deserialize<'de>, D: Deserializer<'de>>(
    expected: &str,
    deserializer: D,
) -> Result<(M, Vec<M::Word>), D::Error> {
    let (modulus, coefficients) = read_record::<M, u64, D>(expected, deserializer)?;
    match coefficients.iter().position(|&term| u128::from(term) >= modulus.value()) {
        Some(at) => Err(D::Error::custom(format!(
            "coefficient {at} is {}, which is not below the modulus {}",
            coefficients[at],
            modulus.value()
        ))),
        None => Ok((modulus, coefficients.into_iter().map(M::Word::from_low).collect())),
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
    fn ron_reads_back() {
        let text = r#"(version:(1),kind:"series",modulus:"7",coefficients:[1,6,0])"#;
        let series = Series::new(Mod::<7>, [1, 6], 3).unwrap();
        assert_eq!(ron::to_string(&series).unwrap(), text);
        assert_eq!(ron::from_str::<Series<Mod<7>>>(text).unwrap(), series);
    }

    /// A series mod 7 in bincode, whose words have `bytes` each.
    fn fixed_width(version: u8, bytes: usize) -> Vec<u8> {
        let word = |value: u64, len: usize| value.to_le_bytes()[..len].to_vec();
        let text = |text: &str| [word(text.len() as u64, 8), text.into()].concat();
        let terms = [1, 6, 0].map(|term| word(term, bytes)).concat();
        [word(version.into(), 4), text("series"), text("7"), word(3, 8), terms].concat()
    }

    #[test]
    fn a_binary_record_opens_with_either_word() {
        let narrow = Series::new(Ring::<u32>::new(7).unwrap(), [1, 6], 3).unwrap();
        let wide = Series::new(Ring::<u64>::new(7).unwrap(), [1, 6], 3).unwrap();
        let stored = fixed_width(2, 4);
        assert_eq!(bincode::serialize(&narrow).unwrap(), stored);
        assert_eq!(bincode::serialize(&wide).unwrap(), stored);
        for (for_narrow, for_wide) in [(&stored, &stored), (&fixed_width(1, 4), &fixed_width(1, 8))]
        {
            assert_eq!(bincode::deserialize::<Series<Ring<u32>>>(for_narrow).unwrap(), narrow);
            assert_eq!(bincode::deserialize::<Series<Ring<u64>>>(for_wide).unwrap(), wide);
        }
        for modulus in [1 << 32, (1 << 32) + 1, 1 << 64] {
            let largest = Residue::new(Ring::<u64>::new(modulus).unwrap(), -1);
            let stored = bincode::serialize(&largest).unwrap();
            assert_eq!(bincode::deserialize::<Residue<Ring>>(&stored).unwrap(), largest);
        }
    }

    #[test]
    fn a_damaged_record_is_refused_by_its_cause() {
        for (right, wrong, cause) in [
            (r#"1,"kind""#, r#"5,"type""#, "not version 5"),
            (r#""kind""#, r#""sort""#, "unknown field `sort`"),
            (r#""kind""#, r#""version":1,"kind""#, "duplicate field `version`"),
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
