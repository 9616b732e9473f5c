//! The crate's errors and notes in Python's terms: keywords for settings, and cities counted from 0.

use toursift::message::{Message, Part, Value};

/// A message in which a city is called `noun`.
pub fn worded(message: &Message, noun: &str) -> String {
    let part = |part: Part| match part {
        Part::Text(text) | Part::Quote(text) => text.to_owned(),
        Part::City(city) => format!("{noun} {city}"),
        Part::Setting(name, value) => keyword(&name.replace('-', "_"), value),
        _ => String::new(),
    };
    message.line().map(|line| format!("line {line}: ")).into_iter().chain(message.parts().map(part)).collect()
}

/// Some notes.
pub fn notes(messages: &[Message]) -> Vec<String> {
    messages.iter().map(|message| worded(message, "city")).collect()
}

fn keyword(name: &str, value: Option<Value>) -> String {
    match value {
        Some(Value::Word(word)) => format!("{name}='{word}'"),
        Some(Value::Switch(is_on)) => format!("{name}={}", if is_on { "True" } else { "False" }),
        Some(Value::Columns(columns)) => format!("{name}={columns:?}"),
        _ => format!("`{name}`"),
    }
}
