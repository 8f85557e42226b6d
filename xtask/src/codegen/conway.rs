//! The table of default moduli.

use std::collections::BTreeMap;
use std::fmt::Write;

use anyhow::{Context, Result, bail, ensure};
use xshell::Shell;

use super::{BANNER, Generated};

const SOURCE: &str = "xtask/data/conway.txt";

const HEAD: &str = "
//! Conway polynomials, from Frank Lübeck's table.

/// Each entry is p and the degree + 1 coefficients from the constant term up.
/// Entries are sorted by p, then by degree.
#[rustfmt::skip]
pub(crate) static CONWAY: &[(u32, &[u32])] = &[
";

pub(super) fn generate(sh: &Shell) -> Result<Generated> {
    let mut text = format!("{BANNER}{HEAD}");
    for ((prime, _), coefficients) in parse(&sh.read_file(SOURCE)?)? {
        writeln!(text, "    ({prime}, &{coefficients:?}),")?;
    }
    text.push_str("];\n");
    Ok(Generated {
        path: "crates/hensel-ring/src/generated/conway.rs".into(),
        text,
    })
}

/// The coefficients for each prime and degree.
type Table = BTreeMap<(u32, u32), Vec<u32>>;

fn parse(source: &str) -> Result<Table> {
    let mut table = Table::new();
    for (line, number) in source.lines().zip(1..) {
        if !line.starts_with('#') && !line.trim().is_empty() {
            insert(&mut table, line).with_context(|| format!("{SOURCE}, line {number}"))?;
        }
    }
    Ok(table)
}

fn insert(table: &mut Table, line: &str) -> Result<()> {
    let numbers = line.split_whitespace().map(str::parse);
    let numbers: Vec<u32> = numbers.collect::<Result<_, _>>()?;
    let &[prime, degree, ref coefficients @ ..] = numbers.as_slice() else {
        bail!("expected a prime, a degree and coefficients");
    };
    ensure!(
        coefficients.len() == degree as usize + 1 && coefficients.last() == Some(&1),
        "not a monic polynomial of degree {degree}"
    );
    ensure!(
        coefficients.iter().all(|&c| c < prime),
        "a coefficient is not below {prime}"
    );
    let earlier = table.insert((prime, degree), coefficients.to_vec());
    ensure!(earlier.is_none(), "a second entry for {prime}^{degree}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_are_sorted_by_prime_and_then_degree() {
        let table = parse("# credit\n3 2 2 2 1\n2 3 1 1 0 1\n\n2 2 1 1 1\n").unwrap();
        let polynomials: Vec<_> = table.into_values().collect();
        assert_eq!(polynomials, [&[1, 1, 1][..], &[1, 1, 0, 1], &[2, 2, 1]]);
    }

    #[test]
    fn a_malformed_line_is_named() {
        for line in ["2", "2 3 1 1 1", "3 2 1 1 2", "3 2 3 1 1", "2 2 1 1 1", "x"] {
            let error = parse(&format!("2 2 1 1 1\n{line}")).unwrap_err();
            assert!(error.to_string().ends_with("line 2"), "{line}: {error}");
        }
    }
}
