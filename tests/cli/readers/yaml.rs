//! Writes a value through a port of libyaml, with a random style for each node.

use fastrand::Rng;
use libyaml_safer::{Emitter, Encoding, Event, MappingStyle, ScalarStyle, SequenceStyle};
use serde_json::Value;

use super::{WORDS, shuffled};

const STYLES: [ScalarStyle; 5] = [
    ScalarStyle::Plain,
    ScalarStyle::SingleQuoted,
    ScalarStyle::DoubleQuoted,
    ScalarStyle::Literal,
    ScalarStyle::Folded,
];

pub(super) fn write(rng: &mut Rng, document: &Value) -> String {
    let mut text = Vec::from("# Characters beyond ASCII shift all that follows: é😀\n");
    let mut emitter = Emitter::new();
    emitter.set_output(&mut text);
    emitter.set_indent(rng.i32(2..6));
    emitter.set_width(rng.i32(20..100));
    emitter.set_unicode(rng.bool());
    let mut writer = Writer {
        events: vec![
            Event::stream_start(Encoding::Utf8),
            Event::document_start(None, &[], rng.bool()),
        ],
        rng,
        anchored: Vec::new(),
    };
    writer.value(document);
    let end = [Event::document_end(writer.rng.bool()), Event::stream_end()];
    for event in writer.events.into_iter().chain(end) {
        emitter.emit(event).unwrap();
    }
    drop(emitter);
    String::from_utf8(text).unwrap()
}

struct Writer<'r> {
    rng: &'r mut Rng,
    events: Vec<Event>,
    /// The anchor of each of these values is its index.
    anchored: Vec<Value>,
}

impl Writer<'_> {
    fn value(&mut self, value: &Value) {
        if let Some(index) = self.anchored.iter().position(|anchored| anchored == value) {
            return self.events.push(Event::alias(&index.to_string()));
        }
        let anchor = (self.rng.u8(..4) == 0).then(|| self.anchored.len().to_string());
        self.anchored.extend(anchor.as_ref().map(|_| value.clone()));
        let anchor = anchor.as_deref();
        let is_flow = self.rng.u8(..5) == 0;
        match value {
            Value::String(text) => self.string(anchor, text),
            Value::Array(items) => {
                let style = [SequenceStyle::Block, SequenceStyle::Flow][usize::from(is_flow)];
                self.events
                    .push(Event::sequence_start(anchor, None, true, style));
                items.iter().for_each(|item| self.value(item));
                self.events.push(Event::sequence_end());
            }
            Value::Object(members) => {
                let style = [MappingStyle::Block, MappingStyle::Flow][usize::from(is_flow)];
                self.events
                    .push(Event::mapping_start(anchor, None, true, style));
                for (name, member) in shuffled(self.rng, members) {
                    self.string(None, name);
                    self.value(member);
                }
                self.events.push(Event::mapping_end());
            }
            _ => {
                let text = value.to_string();
                self.events.push(Event::scalar(
                    anchor,
                    None,
                    &text,
                    true,
                    false,
                    ScalarStyle::Plain,
                ));
            }
        }
    }

    /// The emitter falls back on quotes where a style cannot hold the text.
    fn string(&mut self, anchor: Option<&str>, text: &str) {
        // The emitter loses a line break when it folds two in a row.
        let styles = STYLES.len() - usize::from(text.contains("\n\n"));
        let style = STYLES[self.rng.usize(..styles)];
        let is_tagged = self.rng.u8(..8) == 0;
        let tag = is_tagged.then_some("tag:yaml.org,2002:str");
        let may_be_bare = !is_tagged && WORDS.iter().any(|word| text.starts_with(word));
        self.events.push(Event::scalar(
            anchor,
            tag,
            text,
            may_be_bare,
            !is_tagged,
            style,
        ));
    }
}
