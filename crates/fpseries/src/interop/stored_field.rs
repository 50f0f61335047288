//! `serde` for extension fields: version 4 of the record. Numbers are stored as long residues are.

use std::ops::RangeInclusive;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::stored::{Coefficient, Version, write_record};
use super::stored_big::{read, records};
use crate::{Field, FieldNumber, Limbs, UBig};

impl Serialize for FieldNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Limbs::from(UBig::from(self)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for FieldNumber {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Limbs::deserialize(deserializer).map(|number| Self::from_limbs(number.as_limbs()))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Field", deny_unknown_fields)]
struct Stored {
    characteristic: Limbs,
    polynomial: Vec<FieldNumber>,
}

impl Serialize for Field {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Stored { characteristic: self.prime().into(), polynomial: self.modulus().terms }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { characteristic, polynomial } = Stored::deserialize(deserializer)?;
        let field = Self::with_modulus(characteristic, polynomial.iter().map(UBig::from))
            .map_err(D::Error::custom)?;
        let is_as_written = field.modulus().terms == polynomial;
        is_as_written
            .then_some(field)
            .ok_or_else(|| D::Error::custom("the polynomial is not monic and reduced"))
    }
}

impl Coefficient<Field> for FieldNumber {
    const VERSIONS: RangeInclusive<Version> = Version::FIELD..=Version::FIELD;
}

records!(Field, Version::FIELD);

#[cfg(test)]
mod tests {
    use serde_json::{from_str, to_string};

    use super::*;
    use crate::{BigRing, Poly, Residue, Series};

    const SERIES: &str = r#"{"version":4,"kind":"series","modulus":{"characteristic":"2","polynomial":["1","1","1"]},"coefficients":["3","0"]}"#;

    #[test]
    fn version_4_is_written_and_read() {
        let series = Series::new(Field::new(2, 2).unwrap(), [3u64.into()], 2).unwrap();
        assert_eq!(to_string(&series).unwrap(), SERIES);
        assert_eq!(from_str::<Series<Field>>(SERIES).unwrap(), series);
        let words =
            |words: &[u64]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
        let stored = [
            vec![4, 0, 0, 0],
            words(&[6]),
            "series".into(),
            words(&[1, 2, 3, 1, 1, 1, 1, 1, 1, 2, 1, 3, 0]),
        ];
        assert_eq!(bincode::serialize(&series).unwrap(), stored.concat());
        assert_eq!(bincode::deserialize::<Series<Field>>(&stored.concat()).unwrap(), series);
        let element = Field::new(3, 100).unwrap().generator().inv().unwrap();
        assert_eq!(from_str::<Residue<Field>>(&to_string(&element).unwrap()).unwrap(), element);
        assert_eq!(
            from_str::<Poly<Field>>(&to_string(&series.to_poly()).unwrap()).unwrap(),
            series.to_poly()
        );
    }

    #[test]
    fn a_damaged_or_foreign_record_is_refused_by_its_cause() {
        for (right, wrong, cause) in [
            (":4,", ":3,", "`BigRing`"),
            (r#""3""#, r#""4""#, "coefficient 0 is not below"),
            (r#""2""#, r#""4""#, "must be prime"),
            (r#""1","1","1""#, r#""1","0","1""#, "must be irreducible"),
            (r#""1","1","1""#, r#""1","3","1""#, "not monic and reduced"),
        ] {
            let error = from_str::<Series<Field>>(&SERIES.replace(right, wrong)).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
        assert!(from_str::<Series<BigRing>>(SERIES).unwrap_err().to_string().contains("`Field`"));
    }
}
