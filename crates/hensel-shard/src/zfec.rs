//! The files that the `zfec` command writes, such as `photo.03_10.fec`.
//!
//! A file starts with n − 1, k − 1, the padding and the shard's number, packed from the highest bit
//! into 2 to 4 bytes. The first takes 8 bits, and each other as many as its largest value needs.

use crate::disk::Disk;
use crate::error::{Error, invalid};
use crate::set::{Member, Set, commonest};
use hensel_code::{Code, Preset};
use std::path::{Path, PathBuf};

/// The data shards take turns after this many bytes.
pub(crate) const STRIPE: usize = 4096;

/// What the headers of all the files of one encoding have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    n: usize,
    k: usize,
    padding: usize,
}

/// The bits that a number below `bound` needs.
fn bits(bound: usize) -> u32 {
    bound.next_power_of_two().ilog2()
}

impl Shape {
    fn header(self, number: usize) -> Vec<u8> {
        let Self { n, k, padding } = self;
        let (mut value, mut used) = (0u64, 0);
        for (field, width) in [
            (n - 1, 8),
            (k - 1, bits(n)),
            (padding, bits(k)),
            (number, bits(n)),
        ] {
            used += width;
            value |= (field as u64) << (u64::BITS - used);
        }
        value.to_be_bytes()[..used.div_ceil(8).max(2) as usize].to_vec()
    }

    /// The shape and the shard's number, if the file starts with a valid header.
    fn read(disk: &Disk, member: &Member) -> Option<(Self, usize)> {
        let mut bytes = [0; 4];
        let readable = member
            .read(disk, 0, &mut bytes)
            .first()
            .map_or(4, |hole| hole.start);
        let mut rest = u64::from(u32::from_be_bytes(bytes));
        let mut take = |width: u32| {
            rest = (rest & u64::from(u32::MAX)) << width;
            (rest >> u32::BITS) as usize
        };
        let n = take(8) + 1;
        let k = take(bits(n)) + 1;
        let (padding, number) = (take(bits(k)), take(bits(n)));
        let shape = Self { n, k, padding };
        let is_valid = k <= n && padding < k && number < n;
        (is_valid && shape.header(number).len() <= readable).then_some((shape, number))
    }
}

/// A name such as `photo.03_10.fec`, around the shard's number.
struct Name<'a> {
    prefix: &'a str,
    digits: &'a str,
    suffix: &'a str,
}

impl<'a> Name<'a> {
    fn of(path: &'a Path, n: usize) -> Option<Self> {
        let name = path.file_name()?.to_str()?;
        let (before, suffix) = name.split_at(name.rfind(&format!("_{n}"))?);
        let (prefix, digits) = before.rsplit_once('.')?;
        Some(Self {
            prefix,
            digits,
            suffix,
        })
        .filter(|name| name.number().is_some_and(|number| number < n))
    }

    fn number(&self) -> Option<usize> {
        self.digits.parse().ok()
    }

    fn with_number(&self, number: usize) -> String {
        format!(
            "{}.{number:02$}{}",
            self.prefix,
            self.suffix,
            self.digits.len()
        )
    }
}

/// Whether the names of all these files end as zfec's do.
pub(crate) fn have_its_names(paths: &[PathBuf]) -> bool {
    paths
        .iter()
        .all(|path| path.extension().is_some_and(|extension| extension == "fec"))
}

/// Puts the files in order by their headers. The name decides for a file whose header is damaged.
pub(crate) fn arrange(disk: &Disk, given: Vec<Member>) -> Result<Set, Error> {
    let headers = Vec::from_iter(given.iter().map(|member| Shape::read(disk, member)));
    let shape = common_shape(&given, &headers)?;
    let in_header = |index: usize| Some(headers[index].filter(|header| header.0 == shape)?.1);
    let in_name = |member: &Member| Name::of(member.path.as_ref()?, shape.n)?.number();
    let claims = Vec::from_iter(
        given
            .iter()
            .enumerate()
            .map(|(index, member)| (in_header(index), in_name(member))),
    );
    let conflicts = claims
        .iter()
        .filter(|claim| matches!(claim, (Some(a), Some(b)) if a != b));
    let conflicts = conflicts.count();
    let present = given.iter().filter(|member| member.file.is_some()).count();
    if conflicts == 1 && present <= shape.k {
        return invalid(
            "the name and the header of a file give different numbers, and with only k files it \
             cannot be told which is right; find another file, or correct the name",
        );
    }
    // A single conflict is more likely a damaged header, and several are renamed files.
    let choices = |(header, name)| {
        if conflicts == 1 {
            [name, header]
        } else {
            [header, name]
        }
    };
    let mut waiting = Vec::from_iter(given.into_iter().zip(claims));
    waiting.sort_by_key(|(_, (header, name))| (header.is_none(), name.is_some() && name != header));
    let mut members = Vec::from_iter((0..shape.n).map(|_| Member::default()));
    let mut warnings = Vec::new();
    for (member, claim) in waiting {
        let mut numbers = choices(claim).into_iter().flatten();
        match numbers.find(|&number| members[number].path.is_none()) {
            Some(number) => members[number] = member,
            None => warnings.push(format!(
                "{} is left out, since it has no number of its own among these shards",
                member.name()
            )),
        }
    }
    name_the_missing(&mut members, &mut warnings);
    for (number, member) in members.iter_mut().enumerate() {
        member.header = shape.header(number);
    }
    Ok(Set {
        code: Code::preset(Preset::ZFEC, shape.n, shape.k)?,
        members,
        zfec_padding: Some(shape.padding as u64),
        warnings,
    })
}

/// The shape that most headers give, if they are those of different shards.
fn common_shape(given: &[Member], headers: &[Option<(Shape, usize)>]) -> Result<Shape, Error> {
    let shapes = Vec::from_iter(headers.iter().flatten().map(|header| header.0));
    let present = given.iter().filter(|member| member.file.is_some()).count();
    if present == 0 {
        return invalid("none of the files exists");
    }
    if !shapes.is_empty()
        && let Ok(shape) = commonest(shapes)
    {
        let alike = headers.iter().flatten().filter(|header| header.0 == shape);
        let mut numbers = Vec::from_iter(alike.map(|header| header.1));
        numbers.sort_unstable();
        numbers.dedup();
        if numbers.len() >= present.min(2) && 3 * numbers.len() >= present {
            return Ok(shape);
        }
    }
    invalid(
        "these files do not start with the headers of one zfec encoding; for bare shards, give \
         their preset and k, such as --preset backblaze -k 10",
    )
}

/// Names the shards that were not given, as zfec would have.
fn name_the_missing(members: &mut [Member], warnings: &mut Vec<String>) {
    let n = members.len();
    let is_model = |(number, path): &(usize, PathBuf)| {
        Name::of(path, n).and_then(|name| name.number()) == Some(*number)
    };
    let mut paths = members
        .iter()
        .enumerate()
        .filter_map(|(number, member)| Some((number, member.path.clone()?)));
    let model = paths.find(is_model).map(|(_, path)| path);
    for (number, member) in members
        .iter_mut()
        .enumerate()
        .filter(|(_, member)| member.path.is_none())
    {
        let name =
            |model: &PathBuf| Some(model.with_file_name(Name::of(model, n)?.with_number(number)));
        match model.as_ref().and_then(name) {
            Some(path) if path.symlink_metadata().is_err() => member.path = Some(path),
            Some(path) => warnings.push(format!(
                "{} exists, but was not among the shards, so it is neither read nor written",
                path.display()
            )),
            None => warnings.push(format!(
                "shard {number} is missing, and its name does not follow from the others; to have it written, add a name such as data.{number}_{n}.fec"
            )),
        }
    }
}

/// Overwrites `data` with what some data shards hold. They start at a stripe.
pub(crate) fn weave(shards: &[&[u8]], data: &mut Vec<u8>) {
    data.clear();
    let len = shards[0].len();
    for start in (0..len).step_by(STRIPE) {
        for shard in shards {
            data.extend_from_slice(&shard[start..len.min(start + STRIPE)]);
        }
    }
}
