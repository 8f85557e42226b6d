//! The hex in which a user writes a marker or a mask.

use hensel_code::Error;

/// The bytes of `text`, which may have `0x` prefixes and separators. `name` is what they are for.
pub(crate) fn parse(name: &str, text: &str) -> Result<Vec<u8>, Error> {
    let refuse = |cause: String| {
        let advice = "write whole bytes in hex, such as 1acffc1d";
        Error::InvalidInput(format!("the {name} {cause}; {advice}"))
    };
    let mut bytes = Vec::new();
    for group in text.split(|c: char| c.is_whitespace() || matches!(c, ',' | ':' | '_')) {
        let digits = group.strip_prefix("0x").or(group.strip_prefix("0X"));
        let digit = |c: char| (c.to_digit(16)).ok_or_else(|| refuse(format!("holds {c:?}")));
        let digits = digits.unwrap_or(group).chars().map(digit);
        let digits = digits.collect::<Result<Vec<_>, _>>()?;
        let (pairs, []) = digits.as_chunks::<2>() else {
            return Err(refuse("has an odd number of digits".into()));
        };
        bytes.extend(pairs.iter().map(|[high, low]| (high << 4 | low) as u8));
    }
    match bytes.is_empty() {
        true => Err(refuse("is empty".into())),
        false => Ok(bytes),
    }
}
