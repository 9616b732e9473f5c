//! JSON values that keep the order of their keys, and hold a row of numbers in eight bytes each.

use std::fmt;

use serde_core::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::error::Error;
use crate::format::read::text::fault;

/// A value. `null` is an infinite number.
#[derive(Clone, PartialEq)]
pub enum Value {
    Number(f64),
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

    pub fn number(&self, key: &str) -> Option<f64> {
        if let Self::Number(number) = self.get(key)? { Some(*number) } else { None }
    }

    /// The items of a list that holds more than numbers.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// The value as a cell of a table.
    pub fn cell(&self) -> String {
        match self {
            Self::Number(f64::INFINITY) | Self::Object(_) => String::new(),
            Self::Number(number) => number.to_string(),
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
    match all(text).or_else(|error| all(&without_infinities(text)).map_err(|_| error)) {
        Ok(mut values) if values.len() == 1 => Ok(values.remove(0)),
        Ok(values) => Ok(Value::List(values)),
        Err(error) => fault(error.line().max(1), format!("this is not JSON: {error}")),
    }
}

/// Python writes `Infinity` and `NaN`, which JSON lacks. Outside strings they become `null`.
fn without_infinities(text: &str) -> String {
    let (mut plain, mut in_string) = (String::new(), false);
    for part in text.split_inclusive('"') {
        plain += &if in_string { part.into() } else { part.replace("Infinity", "null").replace("NaN", "null") };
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
        Ok(Value::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(Value::Number(value as f64))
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
