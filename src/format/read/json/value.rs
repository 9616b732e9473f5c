//! JSON values that keep the order of their keys, and hold a row of numbers in eight bytes each.

use std::borrow::Cow;
use std::fmt;

use serde_core::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::error::Error;
use crate::format::read::table::sheet::typed;
use crate::format::read::text::fault;
use crate::problem::limits::MAX_EXACT;

/// A value. `null` is an infinite number.
#[derive(Clone, PartialEq)]
pub enum Value {
    Number(f64),
    /// A whole number whose digits a float would change, such as an id.
    Long(i128),
    Text(String),
    /// A list of numbers only.
    Numbers(Vec<f64>),
    List(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Value {
    /// The value under a key, in any letter case.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Object(entries) = self else { return None };
        entries.iter().find(|entry| entry.0.eq_ignore_ascii_case(key)).map(|entry| &entry.1)
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        if let Self::Text(text) = self.get(key)? { Some(text) } else { None }
    }

    /// The value, if it is a number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            Self::Long(number) => Some(number as f64),
            _ => None,
        }
    }

    /// The items of a list of numbers.
    pub fn numbers(&self) -> Option<Cow<'_, [f64]>> {
        match self {
            Self::Numbers(numbers) => Some(numbers.into()),
            Self::List(items) => items.iter().map(Self::number).collect(),
            _ => None,
        }
    }

    /// Whether it is neither a list nor an object.
    pub fn is_single(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Long(_) | Self::Text(_))
    }

    /// The entries of an object.
    pub fn entries(&self) -> &[(String, Self)] {
        if let Self::Object(entries) = self { entries } else { &[] }
    }

    /// The items of a list that holds more than numbers.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// The value as a cell of a table, in which a number stays that number whatever the decimal separator.
    pub fn typed(&self) -> String {
        self.number().filter(|number| number.fract().abs() > 0.0).map_or_else(|| self.cell(), typed)
    }

    /// The value as text.
    pub fn cell(&self) -> String {
        match self {
            Self::Number(f64::INFINITY) | Self::Object(_) => String::new(),
            Self::Number(number) => number.to_string(),
            Self::Long(number) => number.to_string(),
            Self::Text(text) => text.clone(),
            Self::Numbers(numbers) => {
                numbers.iter().map(|&number| Self::Number(number).cell()).collect::<Vec<_>>().join(", ")
            }
            Self::List(items) => items.iter().map(Self::cell).collect::<Vec<_>>().join(", "),
        }
    }
}

/// Reads a text. Several values, one after the other, are a list.
pub fn parse(text: &str) -> Result<Value, Error> {
    let all = |text: &str| serde_json::Deserializer::from_str(text).into_iter().collect::<Result<Vec<Value>, _>>();
    let first = if text.split(':').skip(1).any(|rest| long_digits(rest) > 0) { all(&amended(text)) } else { all(text) };
    match first.or_else(|error| all(&amended(text)).map_err(|_| error)) {
        Ok(mut values) if values.len() == 1 => Ok(values.remove(0)),
        Ok(values) => Ok(Value::List(values)),
        Err(error) => fault(error.line().max(1), format!("this is not JSON: {error}")),
    }
}

/// The bytes of the whole number after a colon, if it has more digits than 64 bits hold.
fn long_digits(rest: &str) -> usize {
    let digits = rest.trim_start().bytes().take_while(u8::is_ascii_digit).count();
    let end = rest.len() - rest.trim_start().len() + digits;
    if digits >= 20 && !rest[end..].starts_with(['.', 'e', 'E']) { end } else { 0 }
}

/// Python writes `Infinity` and `NaN`, which JSON lacks: outside strings they become `null`. An id that is too
/// long for the parser becomes a string.
fn amended(text: &str) -> String {
    let (mut plain, mut in_string) = (String::new(), false);
    for part in text.split_inclusive('"') {
        plain += &match part.split_once(':').map(|(before, rest)| (before, rest.split_at(long_digits(rest)))) {
            _ if in_string => part.into(),
            Some((before, (digits, rest))) if !digits.is_empty() => {
                format!("{before}:\"{}\"{rest}", digits.trim_start())
            }
            _ => part.replace("Infinity", "null").replace("NaN", "null"),
        };
        let escapes = part.trim_end_matches('"').bytes().rev().take_while(|&byte| byte == b'\\').count();
        in_string ^= escapes % 2 == 0;
    }
    plain
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Builder)
    }
}

/// The greatest integers stand for missing edges, and are no ids.
fn whole(value: i128) -> Value {
    // A cast from 128 bits is a slow call.
    let number = i64::try_from(value).map_or_else(|_| value as f64, |value| value as f64);
    let is_plain = number.abs() < MAX_EXACT || [i64::MAX.into(), u64::MAX.into()].contains(&value);
    if is_plain || number.to_string() == value.to_string() { Value::Number(number) } else { Value::Long(value) }
}

struct Builder;

impl<'de> Visitor<'de> for Builder {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Number(f64::INFINITY))
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(Value::Text(value.to_string()))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(whole(value.into()))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(whole(value.into()))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(Value::Number(value))
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(Value::Text(value.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let (mut numbers, mut items) = (Vec::new(), Vec::new());
        while let Some(item) = list.next_element()? {
            match item {
                Value::Number(number) if items.is_empty() => numbers.push(number),
                other => items.extend(numbers.drain(..).map(Value::Number).chain([other])),
            }
        }
        Ok(if items.is_empty() { Value::Numbers(numbers) } else { Value::List(items) })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Value::Object)
    }
}
