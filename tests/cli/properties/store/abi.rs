//! As much of the Solidity ABI as the Store's events need.

pub enum Parameter {
    Number(usize),
    Word(Vec<u8>),
    Bytes(Vec<u8>),
    /// A `bytes32[]`, end to end.
    Words(Vec<u8>),
}

fn number(value: usize) -> Vec<u8> {
    [&[0; 24][..], &(value as u64).to_be_bytes()].concat()
}

pub fn right_padded(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(32), 0);
    bytes
}

pub fn encode(parameters: Vec<Parameter>) -> Vec<u8> {
    let head_size = parameters.len() * 32;
    let (mut head, mut tail) = (Vec::new(), Vec::new());
    for parameter in parameters {
        let mut point_to = |count: usize, content: Vec<u8>| {
            let offset = number(head_size + tail.len());
            tail.extend([number(count), right_padded(content)].concat());
            offset
        };
        head.extend(match parameter {
            Parameter::Number(value) => number(value),
            Parameter::Word(word) => word,
            Parameter::Bytes(bytes) => point_to(bytes.len(), bytes),
            Parameter::Words(words) => point_to(words.len() / 32, words),
        });
    }
    [head, tail].concat()
}

/// One `string[]`.
pub fn encode_strings(strings: Vec<String>) -> Vec<u8> {
    let count = number(strings.len());
    let elements = strings.into_iter().map(|string| Parameter::Bytes(string.into())).collect();
    [number(32), count, encode(elements)].concat()
}
